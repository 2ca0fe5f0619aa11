import * as v from 'valibot';
import { finalStateOf, type ComparedRun } from '../../domain/comparison/compared-run.js';
import type { Parameters } from '../../domain/run/parameters.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { gapKPoints } from '../spectra/stored.js';

export const COMPARED_RUNS: Kind<readonly ComparedRun[]> = { name: 'compared runs' };

/** Structures are loaded for their energies and then dropped, so this bounds the memory taken. */
const ATOMS_AT_ONCE = 100_000;

function* batchesOf(readers: readonly RunReader[]): Generator<RunReader[]> {
  let batch: RunReader[] = [];
  let atoms = 0;
  for (const reader of readers) {
    batch.push(reader);
    atoms += reader.run.atomCount ?? 0;
    if (atoms < ATOMS_AT_ONCE) continue;
    yield batch;
    [batch, atoms] = [[], 0];
  }
  yield batch;
}

async function loadRuns(readers: readonly RunReader[]): Promise<ComparedRun[]> {
  const spansProjects = new Set(readers.map(({ run }) => run.project)).size > 1;
  const shared = new Map<string, Promise<Parameters>>();
  const load = async (reader: RunReader): Promise<ComparedRun> => {
    const { run } = reader;
    const sets = `${run.givenSetId} ${run.defaultSetId}`;
    if (!shared.has(sets)) shared.set(sets, reader.parameters());
    const [parameters, final, bandGapKPoints] = await Promise.all([
      shared.get(sets)!,
      run.structureKeys.FINAL ? reader.structure('FINAL').then(finalStateOf) : null,
      gapKPoints(reader),
    ]);
    return { ...run, name: spansProjects ? `${run.project}:${run.name}` : run.name, parameters, final, bandGapKPoints };
  };
  const runs: ComparedRun[] = [];
  for (const batch of batchesOf(readers)) runs.push(...(await Promise.all(batch.map(load))));
  return runs;
}

export const comparedRunsOf = defineOperation({
  name: 'comparison',
  inputs: { each: RUN },
  args: v.null(),
  output: COMPARED_RUNS,
  run: (readers: readonly RunReader[]) => loadRuns(readers),
});
