import type { Structure } from '../structure/structure.js';
import type { ComparedRun } from './compared-run.js';

/** Gives the final structure of a run that has one, so that a study need not hold them all in memory. */
export type StructureSource = (run: ComparedRun) => Structure | Promise<Structure>;

const [RUNS_AT_ONCE, ATOMS_AT_ONCE] = [500, 200_000];

/** Each run with its final structure. Small ones are asked for together, which a database answers much faster. */
export async function* withStructures(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
): AsyncGenerator<[ComparedRun, Structure]> {
  for (let start = 0; start < runs.length;) {
    const batch: ComparedRun[] = [];
    for (let atoms = 0; start < runs.length && batch.length < RUNS_AT_ONCE && atoms < ATOMS_AT_ONCE; start++) {
      batch.push(runs[start]);
      atoms += runs[start].final?.composition.atomCount ?? 0;
    }
    yield* await Promise.all(
      batch.map(async (run): Promise<[ComparedRun, Structure]> => [run, await structureOf(run)]),
    );
  }
}
