import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';

// The run has 41 frames of 8 atoms, and 81 rows of statistics and of heat flux.
const database = await testDatabase([join(EXAMPLES, 'si-md-npt')], { limits: { queryCost: 60 } });
const refusal = (selection: string) => database.refusal('si-md-npt', `trajectory { ${selection} }`);

it.each([
  'rdf(WINDOW) { values }',
  'msd(WINDOW) { values }',
  'diffusion(removeDrift: true, WINDOW) { coefficient }',
  'vacf(WINDOW) { values }',
  'spectrum(WINDOW) { values }',
  'export(WINDOW) { text }',
  'series(quantity: TEMPERATURE, WINDOW) { mean }',
  'heatFlux(WINDOW) { conductivity }',
])('charges only the window for %s', async (selection) => {
  expect(await refusal(selection.replace('WINDOW', 'window: {}'))).toMatch(/^LIMIT_EXCEEDED.*queryCost/);
  expect(await refusal(selection.replace('WINDOW', 'window: { to: 40, stride: 4 }'))).toBe('no error');
});

it('charges a frame its atoms, and a series of the frames no atoms', async () => {
  const frames = (count: number) =>
    Array.from({ length: count }, (_, at) => `f${at}: frame(step: ${2 * at}) { formula }`).join(' ');
  expect(await refusal(frames(1))).toBe('no error');
  expect(await refusal(frames(9))).toMatch(/queryCost/);
  expect(await refusal('stress(component: [1, 1]) { mean }')).toBe('no error');
});
