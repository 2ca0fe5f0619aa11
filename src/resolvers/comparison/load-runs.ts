import * as v from 'valibot';
import {
  finalStateOf,
  hasSettings,
  usesVanDerWaals,
  withComparedEnergy,
  type ComparedRun,
  type FinalState,
} from '../../domain/comparison/compared-run.js';
import type { Parameters } from '../../domain/run/parameters.js';
import { Cell } from '../../domain/structure/cell.js';
import { Composition } from '../../domain/structure/composition.js';
import { Species } from '../../domain/structure/species.js';
import { logResultsOf } from '../../store/runs/log-results.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { gapKPoints } from '../spectra/stored.js';

export const COMPARED_RUNS: Kind<readonly ComparedRun[]> = { name: 'compared runs' };

/** Runs with the same atoms share a composition, and no atom is loaded. */
async function loadFinalState(reader: RunReader, compositions: Map<string, Composition>): Promise<FinalState> {
  const [outline, energy] = await Promise.all([reader.outline('FINAL'), reader.structureEnergy('FINAL')]);
  const { species, counts } = outline;
  const key = JSON.stringify([species, counts]);
  if (!compositions.has(key))
    compositions.set(
      key,
      new Composition(
        species.map((data) => new Species(data)),
        counts,
      ),
    );
  return finalStateOf({
    composition: compositions.get(key)!,
    cell: outline.cell && Cell.fromRecord(outline.cell),
    energy,
  });
}

/** The stored text of a structure has up to some kilobytes, so this bounds the memory taken. */
const RUNS_AT_ONCE = 1000;

async function loadRuns(readers: readonly RunReader[]): Promise<ComparedRun[]> {
  const spansProjects = new Set(readers.map(({ run }) => run.project)).size > 1;
  const shared = new Map<string, Promise<Parameters>>();
  const compositions = new Map<string, Composition>();
  const load = async (reader: RunReader): Promise<ComparedRun> => {
    const { run } = reader;
    const sets = `${run.givenSetId} ${run.defaultSetId}`;
    if (!shared.has(sets)) shared.set(sets, reader.parameters());
    const [parameters, final, bandGapKPoints] = await Promise.all([
      shared.get(sets)!,
      run.structureKeys.FINAL ? loadFinalState(reader, compositions) : null,
      gapKPoints(reader),
    ]);
    const name = spansProjects ? `${run.project}:${run.name}` : run.name;
    const compared = { ...run, name, parameters, final, bandGapKPoints };
    const needsLog = !run.hasLogDetails && (usesVanDerWaals(compared) || !hasSettings(compared));
    const { energies } = needsLog ? await logResultsOf(reader) : run;
    return withComparedEnergy(compared, energies?.vanDerWaalsCorrected);
  };
  const runs: ComparedRun[] = [];
  for (let start = 0; start < readers.length; start += RUNS_AT_ONCE)
    runs.push(...(await Promise.all(readers.slice(start, start + RUNS_AT_ONCE).map(load))));
  return runs;
}

export const comparedRunsOf = defineOperation({
  name: 'comparison',
  inputs: { each: RUN },
  args: v.null(),
  output: COMPARED_RUNS,
  run: (readers: readonly RunReader[]) => loadRuns(readers),
});
