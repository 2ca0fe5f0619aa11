import { setImmediate } from 'node:timers/promises';
import * as v from 'valibot';
import {
  finalStateOf,
  hasSettings,
  usesVanDerWaals,
  withComparedEnergy,
  type ComparedRun,
  type FinalState,
} from '../../domain/comparison/compared-run.js';
import { Parameters } from '../../domain/run/parameters.js';
import { Cell } from '../../domain/structure/cell.js';
import { Composition } from '../../domain/structure/composition.js';
import { Species } from '../../domain/structure/species.js';
import { inBatches } from '../../store/batches.js';
import { logResultsOf } from '../../store/runs/log-results.js';
import type { OutlineRecord, ParameterEntries } from '../../store/runs/records.js';
import { defineOperation, RUN, runRecipe, runsOf, type Kind, type OperationContext } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import type { ComparedRow } from './compared-row.js';

export const COMPARED_RUNS: Kind<readonly ComparedRun[]> = { name: 'compared runs' };

/** SQLite is read on the server's own thread, which one statement should not hold for long. */
const RUNS_AT_ONCE = 1000;

function getOrMake<T>(known: Map<string, T>, key: string, make: () => T): T {
  return known.get(key) ?? known.set(key, make()).get(key)!;
}

/** Runs with the same settings, atoms or cell share the objects for them. No atom is loaded. */
class SharedParts {
  readonly #defaults = new Map<string, Parameters>();
  readonly #parameters = new Map<string, Parameters>();
  readonly #compositions = new Map<string, Composition>();
  readonly #finals = new Map<string, FinalState>();

  /** Call it before `parametersOf`. The sets that are new are read together. */
  async loadDefaults(rows: readonly ComparedRow[], context: OperationContext): Promise<void> {
    const runBySet = new Map(rows.map(({ defaultSetId, id }) => [defaultSetId, id]));
    const missing = [...runBySet].filter(([set]) => !this.#defaults.has(set));
    await Promise.all(
      missing.map(async ([set, id]) =>
        this.#defaults.set(set, await (await context.evaluate(runRecipe(id))).defaults()),
      ),
    );
  }

  parametersOf({ givenSetId, defaultSetId, given }: ComparedRow): Parameters {
    return getOrMake(this.#parameters, givenSetId + defaultSetId, () => {
      const own = (JSON.parse(given) as ParameterEntries).map(([key, value]) => ({ key, value, isDefault: false }));
      return new Parameters(own, this.#defaults.get(defaultSetId));
    });
  }

  finalOf({ outline, finalEnergy }: ComparedRow): FinalState | null {
    if (outline === null) return null;
    const { composition, volume, lengths } = getOrMake(this.#finals, outline, () => {
      const { cell, species, counts } = JSON.parse(outline) as OutlineRecord;
      const make = (): Composition =>
        new Composition(
          species.map((data) => new Species(data)),
          counts,
        );
      return finalStateOf({
        composition: getOrMake(this.#compositions, JSON.stringify([species, counts]), make),
        cell: cell && Cell.fromRecord(cell),
        energy: null,
      });
    });
    return { composition, volume, lengths, energy: finalEnergy };
  }
}

/** Field by field: spreading this many takes longer than all the rest. */
function comparedRunOf(row: ComparedRow, shared: SharedParts): ComparedRun {
  return {
    id: row.id,
    name: row.name,
    kind: row.kind,
    status: row.status,
    statusReason: row.statusReason,
    conquestVersion: row.conquestVersion,
    functional: row.functional,
    kMesh: row.kMesh,
    spinPolarised: row.spinPolarised,
    energy: row.energy,
    energyPerAtom: row.energyPerAtom,
    maxForce: row.maxForce,
    totalMoment: row.totalMoment,
    reducedFormula: row.reducedFormula,
    bandGap: row.bandGap,
    bandGapKPoints: row.bandGapKPoints,
    parameters: shared.parametersOf(row),
    final: shared.finalOf(row),
  };
}

async function loadRuns(ids: readonly string[], context: OperationContext): Promise<ComparedRun[]> {
  const shared = new SharedParts();
  const [runs, projects]: [ComparedRun[], string[]] = [[], []];
  const batches = [...inBatches(ids, RUNS_AT_ONCE)];
  let next: Promise<ComparedRow[]> | undefined;
  for (const [at, batch] of batches.entries()) {
    const rows = await (next ?? context.catalogue.comparedRows(batch));
    // In a worker, the server's thread reads the next batch meanwhile. Its fault is thrown when its turn comes.
    if (batches[at + 1]) (next = context.catalogue.comparedRows(batches[at + 1])).catch(() => {});
    await setImmediate();
    await shared.loadDefaults(rows, context);
    for (const row of rows) {
      const run = comparedRunOf(row, shared);
      const needsLog = !row.hasLogDetails && (usesVanDerWaals(run) || !hasSettings(run));
      const corrected = needsLog
        ? (await logResultsOf(await context.evaluate(runRecipe(row.id)))).energies?.vanDerWaalsCorrected
        : row.correctedEnergy;
      runs.push(withComparedEnergy(run, corrected));
      projects.push(row.project);
    }
  }
  return new Set(projects).size > 1 ? runs.map((run, at) => ({ ...run, name: `${projects[at]}:${run.name}` })) : runs;
}

export const comparedRunsOf = defineOperation<readonly RunReader[], v.NullSchema<undefined>, readonly ComparedRun[]>({
  name: 'comparison',
  inputs: { each: RUN },
  opensRuns: true,
  args: v.null(),
  output: COMPARED_RUNS,
  run: (_, __, context, recipe) => loadRuns(recipe.inputs.flatMap(runsOf), context),
});
