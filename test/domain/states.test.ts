import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { harmonicIndex, solidHarmonics } from '../../src/domain/math/harmonics.js';
import { UniformSpline } from '../../src/domain/math/spline.js';
import { bandDensities } from '../../src/domain/states/densities.js';
import { sumDensities } from '../../src/domain/states/density-sum.js';
import { Stm } from '../../src/domain/states/stm.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { BANDS, bruteDensity, K_POINTS, LABELS, polarHarmonic, stateRun } from '../support/states.js';

const [states] = (await readRun(new MemoryFolder(stateRun({ spins: [0, 1] })))).datasetsOf(Wavefunctions);
const coordinate = fc.integer({ min: -3000, max: 3000 }).map((value) => value / 1000);
const point = fc.tuple(coordinate, coordinate, coordinate);

describe('orbitals', () => {
  it('have the solid harmonics of the polar form', () => {
    fc.assert(
      fc.property(point, (d) => {
        const values = solidHarmonics(3, ...d);
        for (const { l, m } of LABELS) expect(values[harmonicIndex(l, m)]).toBeCloseTo(polarHarmonic(l, m, d), 9);
      }),
    );
  });

  it('are splined to fourth order, and end with their table', () => {
    const spline = new UniformSpline(
      0.05,
      new Float64Array(101).map((_, at) => Math.sin(0.05 * at)),
    );
    for (let x = 1; x < 4; x += 0.0371) expect(spline.at(x)).toBeCloseTo(Math.sin(x), 7);
    expect([spline.at(5), spline.at(80)]).toEqual([0, 0]);
  });
});

describe('densities', () => {
  it('equal the sum over images at any point, for s to f and an atom outside the cell', async () => {
    const written = states.states.filter(({ row }) => row !== null);
    const steps = [
      [0.7, 0.1, 0],
      [0, 0.9, 0.2],
      [0.3, 0, 0.4],
    ] as const;
    await fc.assert(
      fc.asyncProperty(point, fc.constantFrom(...written), async (origin, state) => {
        const [values] = await sumDensities(states, [[{ state, factor: 1 }]], { shape: [5, 2, 3], origin, steps });
        const last = origin.map((value, axis) => value + 4 * steps[0][axis] + steps[1][axis] + 2 * steps[2][axis]);
        expect(values[0]).toBeCloseTo(bruteDensity(state.spin, state.kPoint, state.band, origin), 6);
        expect(values[29]).toBeCloseTo(bruteDensity(state.spin, state.kPoint, state.band, last), 6);
      }),
      { numRuns: 30 },
    );
  });

  it('weigh the k-points, and subtract the spins', async () => {
    const [, grid] = bandDensities(states, [2, 5], { spin: 'DIFFERENCE' });
    const at = [2, 3, 1];
    const expected = K_POINTS.reduce(
      (sum, { weight }, k) => sum + weight * (bruteDensity(0, k + 1, 5, at) - bruteDensity(1, k + 1, 5, at)),
      0,
    );
    expect(Math.abs(expected)).toBeGreaterThan(1e-5);
    expect((await grid.values())[(2 * 7 + 3) * 32 + 2]).toBeCloseTo(expected, 8);
  });

  it('are the same but for rounding when the coefficients come in batches', async () => {
    const { terms } = new Stm(states, { bias: -1 });
    const grid = bandDensities(states, [1])[0];
    const mesh = { shape: grid.shape, origin: grid.origin, steps: grid.steps };
    const [batched] = await sumDensities(states, [terms], mesh, 3 * 16 * BANDS);
    const [whole] = await sumDensities(states, [terms], mesh);
    expect(Math.max(...whole)).toBeGreaterThan(1e-5);
    expect(whole.filter((value, at) => !(Math.abs(value - batched[at]) <= 1e-14 * value))).toHaveLength(0);
  });
});

describe('an STM', () => {
  const stm = new Stm(states, { bias: -0.04 });
  const current = (at: number[]) =>
    [0, 1].reduce((sum, spin) => sum + 0.25 * bruteDensity(spin, 1, 4, at) + 0.75 * bruteDensity(spin, 2, 4, at), 0);

  it('finds the top of a slab that the cell cuts', () => {
    expect(stm.surface).toEqual({ period: 16, top: 0.5, vacuumMiddle: 7.75 });
  });

  it('gives the density between the planes of the grid', async () => {
    const { values } = await stm.constantHeight(2.123);
    expect(values[2 * 7 + 3] / current([2, 3, 2.123])).toBeCloseTo(1, 5);
  });

  it('stops the tip where the density first reaches the isovalue', async () => {
    const { values } = await stm.constantCurrent(1e-7);
    for (const [i, j] of [
      [2, 3],
      [5, 1],
    ]) {
      const z = values[i * 7 + j];
      expect(current([i, j, z]) / 1e-7).toBeCloseTo(1, 2);
      for (let above = z + 0.05; above < 7.75; above += 0.25) expect(current([i, j, above])).toBeLessThan(1e-7);
    }
  });

  it('keeps to a z range, also one beyond the cell', async () => {
    const part = new Stm(states, { bias: -0.04, zMin: 16.9, zMax: 20 });
    expect(part.grid()).toMatchObject({ shape: [6, 7, 7], origin: [0, 0, 17] });
    expect((await part.grid().values())[(2 * 7 + 3) * 7 + 1]).toBeCloseTo(current([2, 3, 1.5]), 8);
    const [whole, inRange] = await Promise.all([stm, part].map((each) => each.constantCurrent(1e-4)));
    expect(inRange.values[17]).toBeCloseTo(whole.values[17] + 16, 3);
    expect(inRange.values.some(Number.isNaN)).toBe(true);
  });

  it('refuses to start inside the surface', async () => {
    await expect(new Stm(states, { bias: -0.04, zMax: 1 }).constantCurrent(1e-7)).rejects.toThrow(/tip starts/);
  });
});
