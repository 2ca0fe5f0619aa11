// The log of a calculation is kept verbatim, but some of its structures, forces and charges came from other files.

import type { Run, RunData } from '../../domain/run/run.js';
import { PROPERTY_NAMES } from '../../domain/structure/atom-columns.js';
import { Structure, type StructureRecord } from '../../domain/structure/structure.js';
import { unpackRecord } from '../arrays/record-codec.js';
import type { OutlineRecord, OwnDatasets } from '../runs/records.js';
import type { Rereading } from './keep-results.js';

export function dataOf(run: Run): RunData {
  return Object.assign({ initial: run.structure('INITIAL'), final: run.structure('FINAL') }, run);
}

function hasSamePositions(a: Structure, b: Structure): boolean {
  return a.positions.length === b.positions.length && a.positions.every((value, at) => value === b.positions[at]);
}

/** The stored structure, with the elements as they are read now. Where both have a value, `preferred`'s stands. */
function joined(now: Structure | null, before: Structure | null, prefersNow: boolean): Structure | null {
  if (!now || !before || now.atomCount !== before.atomCount) return now ?? before;
  const base = now.species.length === before.species.length ? before.with({ species: now.species }) : before;
  if (!hasSamePositions(now, before)) return base;
  const [first, second] = prefersNow ? [now, before] : [before, now];
  const names = [...PROPERTY_NAMES, 'energy', 'stress'] as const;
  return base.with(Object.fromEntries(names.map((name) => [name, first[name] ?? second[name]])));
}

/** The new reading of a calculation whose side files are gone, filled in from the stored run. */
export async function withStoredStructures(
  fresh: Run,
  { stored, chunks, isSameReader, wentOn }: Rereading,
): Promise<RunData> {
  const { run: before, structures, datasets } = stored;
  const rows = new Map(structures.map((row) => [row.key, row]));
  const load = async (key: string | null | undefined): Promise<Structure | null> => {
    const row = key ? rows.get(key) : undefined;
    if (!row) return null;
    const { cell, species } = JSON.parse(row.outline) as OutlineRecord;
    return Structure.fromRecord({ ...(await unpackRecord<StructureRecord>(row.record, chunks)), cell, species });
  };
  // A structure that stands in several places has to stay one object, so that it is stored once.
  const made = new Map<string, { now: Structure | null; result: Structure | null }[]>();
  const join = async (now: Structure | null, key: string | null | undefined): Promise<Structure | null> => {
    if (!key) return now;
    const earlier = made.get(key) ?? [];
    const twin = earlier.find((each) => each.now === now || now === null);
    if (twin) return twin.result;
    const result = joined(now, await load(key), !isSameReader);
    made.set(key, [...earlier, { now, result }]);
    return result;
  };

  const stepsRow = datasets.find(({ kind }) => kind === 'steps');
  const storedSteps = stepsRow ? (JSON.parse(stepsRow.record) as OwnDatasets['steps']).steps : [];
  const final = wentOn ? fresh.structure('FINAL') : await join(fresh.structure('FINAL'), before.structureKeys.FINAL);
  const initial = await join(fresh.structure('INITIAL'), before.structureKeys.INITIAL);
  const steps = [];
  for (const [at, step] of fresh.steps.entries()) {
    const old = storedSteps.at(at);
    const isKept = old?.energy === step.energy && !(wentOn && step.structure);
    steps.push(isKept ? { ...step, structure: await join(step.structure, old.structureKey) } : step);
  }
  const data = { ...dataOf(fresh), initial, final, steps };
  if (wentOn) return data;
  // The reason for an abort may have been in a file that is gone.
  const wasAborted = before.status === 'FAILED' && fresh.status === 'INCOMPLETE';
  return {
    ...data,
    ...(wasAborted && { status: before.status, statusReason: before.statusReason }),
    maxForce: fresh.maxForce ?? before.maxForce,
    stress: fresh.stress ?? before.stress,
    totalMoment: fresh.totalMoment ?? before.totalMoment,
  };
}
