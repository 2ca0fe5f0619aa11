import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testDatabase } from '../support/database.js';
import { fileOf, gridOf, wave } from '../support/grids.js';
import { scratchFolder, writeFiles } from '../support/scratch.js';
import { stateRun } from '../support/states.js';

const folder = writeFiles(scratchFolder(), {
  'wave.cube': await fileOf(gridOf(wave), 'CUBE'),
  'small.cube': await fileOf(gridOf(wave, { shape: [5, 5, 5] }), 'CUBE'),
});
const { refusal } = await testDatabase(
  [join(folder, 'wave.cube'), join(folder, 'small.cube'), writeFiles(join(folder, 'states'), stateRun({}))],
  { limits: { queryCost: 500 } },
);
const ORBITALS = 'orbitals: [{ centre: [1, 1, 1], width: 1 }]';

test.each([
  ['wave.cube', 'grids { planarAverage(axis: A) { values } }'],
  ['wave.cube', 'grids { scale(factor: 2) { integral } }'],
  ['wave.cube', `grids { model(${ORBITALS}) { max } }`],
  ['small.cube', 'grids { resample(shape: [9, 9, 9]) { max } }'],
  ['small.cube', 'grids { fourier(padding: 2) { export(format: CUBE) { text } } }'],
  ['small.cube', `grids { fit(${ORBITALS}) { rSquared } }`],
  ['states', `structure { model(${ORBITALS}, shape: [9, 9, 9]) { max } }`],
  ['states', 'bandDensity(band: 4) { max }'],
  ['states', 'wavefunctions { density(bands: [4]) { max } }'],
  ['states', 'stm(bias: -1) { grid { max } }'],
  ['states', 'stm(bias: -1) { constantHeight(z: 1, resolution: 40) { shape } }'],
  ['states', 'stm(bias: -1) { constantCurrent(isovalue: 1e-4) { shape } }'],
])('%s: %s is charged for its points', async (run, selection) => {
  expect(await refusal(run, selection)).toMatch(/^LIMIT_EXCEEDED.*\(queryCost\)/);
});

test('what reads few points or none is free', async () => {
  expect(await refusal('wave.cube', 'grids { shape integral valueAt(fractional: [0, 0, 0]) }')).toBe('no error');
  expect(await refusal('small.cube', 'grids { planarAverage(axis: A) { values } }')).toBe('no error');
});
