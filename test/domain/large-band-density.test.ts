import { afterEach, expect, test } from 'vitest';
import { GridGeometry } from '../../src/domain/grid/geometry.js';
import { setProgressListener } from '../../src/domain/progress.js';
import { gridsOfSums } from '../../src/domain/states/densities.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { stateRun } from '../support/states.js';

afterEach(() => setProgressListener(undefined));

test('a box of a large band density is worked out alone, and agrees with the whole grid', async () => {
  const [states] = (await readRun(new MemoryFolder(stateRun()))).datasetsOf(Wavefunctions);
  const geometry = new GridGeometry({ shape: [60, 70, 128], cell: states.structure.cell!, origin: [0.3, 0, -1] });
  const sums = [1, 3].map((at) => ({ name: 'band', title: 'Band', terms: [{ state: states.states[at], factor: 1 }] }));
  const [, grid] = gridsOfSums(states, sums, geometry);
  let parts = 0;
  setProgressListener(() => parts++);
  const box = { start: [7, 11, 20], shape: [30, 41, 5] } as const;
  const alone = await grid.real.read(box);
  const partsAlone = parts;
  await grid.values();
  expect(parts).toBeGreaterThan(20 * partsAlone);
  const ofWhole = await grid.real.read(box);
  const peak = Math.max(...ofWhole);
  expect(peak).toBeGreaterThan(1e-6);
  expect(Math.max(...alone.map((value, at) => Math.abs(value - ofWhole[at])))).toBeLessThan(1e-12 * peak);
});
