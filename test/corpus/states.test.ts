import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { bandDensities, gridsOfSums, partialDensity } from '../../src/domain/states/densities.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { weighStates } from '../../src/domain/states/weights.js';
import { readRun } from '../../src/ingest/read-run.js';
import { SHARED } from '../support/scratch.js';

async function read(name: string) {
  const run = await readRun(join(SHARED, 'corpus/runs', name));
  return { states: run.datasetsOf(Wavefunctions)[0], densities: run.datasetsOf(StoredGrid) };
}

const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const misfit = (ours: Float64Array, stored: Float64Array) =>
  largest(ours.map((value, at) => value - stored[at])) / largest(stored);

const [silicon, oxide] = [await read('si-static'), await read('mno-afm')];

describe("CONQUEST's own wavefunctions", () => {
  it('give bands that integrate to 1', async () => {
    const bands = Array.from({ length: oxide.states.bandCount }, (_, at) => at + 1);
    for (const grid of bandDensities(oxide.states, bands, { spin: 'DOWN' }))
      expect(await grid.integral()).toBeCloseTo(1, 3);
  });

  it('add up to the stored density of an insulator', async () => {
    const occupied = partialDensity(silicon.states, { max: silicon.states.fermiEnergy });
    expect(misfit(await occupied.values(), await silicon.densities[0].values())).toBeLessThan(5e-5);
  });

  it('add up to the stored density of a spin, with its occupations', async () => {
    const { states, densities } = oxide;
    const occupation = (energy: number) => 1 / (1 + Math.exp((energy - states.fermiEnergy) / 0.005));
    const terms = states.states
      .filter(({ spin }) => spin === 1)
      .map((state) => ({ state, factor: states.kWeight(state) * occupation(state.energy) }));
    const [grid] = gridsOfSums(states, [{ name: 'down', terms }]);
    const stored = densities.find(({ name }) => name === 'chden_dn')!;
    expect(misfit(await grid.values(), await stored.values())).toBeLessThan(1e-4);
  });

  it('have weights that sum to 1 over l', async () => {
    const parts = await Promise.all([0, 1, 2].map(async (l) => (await weighStates(oxide.states, { l }))[1].weights));
    expect(largest(parts[0].map((s, at) => s + parts[1][at] + parts[2][at] - 1))).toBeLessThan(1e-8);
  });
});
