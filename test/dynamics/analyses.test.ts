import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffusionOf } from '../../src/domain/dynamics/diffusion.js';
import { averageHeatFlux } from '../../src/domain/dynamics/heat-flux.js';
import { historiesOf } from '../../src/domain/dynamics/histories.js';
import { rdfOf } from '../../src/domain/dynamics/rdf.js';
import { Series } from '../../src/domain/dynamics/series.js';
import { WATT_PER_METRE_KELVIN } from '../../src/domain/dynamics/units.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { between } from '../support/arbitraries.js';
import {
  cube,
  fluxRow,
  mdRun,
  NVE_HEADER,
  oscillator,
  range,
  read,
  seeded,
  statsRow,
  wrap,
  type Rows,
} from './files.js';

const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
const seriesOf = (values: number[]) =>
  new Series(
    Int32Array.from(range(values.length)),
    Float64Array.from(range(values.length, 0, 2)),
    Float64Array.from(values),
  );
const trajectoryOf = async (...args: Parameters<typeof mdRun>) => (await read(mdRun(...args))).trajectory;
const wrapped = (rows: Rows) => rows.map((row) => row.map((value) => wrap(value, 10)));

describe('a series', () => {
  it('has the MSER curve of its definition', () => {
    fc.assert(
      fc.property(fc.array(between(-1, 1), { minLength: 2, maxLength: 40, size: 'max' }), (noise) => {
        const { values } = seriesOf(noise.map((value) => value - 1e5)).mser;
        expect(values).toHaveLength(Math.floor(noise.length / 2));
        values.forEach((value, start) => {
          const rest = noise.slice(start);
          expect(value).toBeCloseTo(sum(rest.map((x) => (x - sum(rest) / rest.length) ** 2)) / rest.length ** 2, 8);
        });
      }),
    );
  });

  it('has the error of the mean that its correlation implies', () => {
    const { normal } = seeded(5);
    let last = 0;
    const { standardError, notes } = seriesOf(range(65_536).map(() => (last = 0.9 * last + normal()))).summary;
    expect(Math.abs(standardError! / (1 / (1 - 0.9) / 256) - 1)).toBeLessThan(0.15);
    expect(notes).toEqual([]);
    expect(seriesOf([9, 1, 1, 3, 3]).blockError(2)).toBe(1);
  });

  it('owns up to a ramp, whose drift is its slope', () => {
    expect(seriesOf(range(100, 0, 3)).summary).toMatchObject({
      drift: 1.5,
      notes: [expect.stringContaining('lower bound'), expect.stringContaining('not have equilibrated')],
    });
  });

  it('keeps its ends and extremes when thinned', () => {
    fc.assert(
      fc.property(
        fc.array(between(-1, 1), { minLength: 1, maxLength: 300, size: 'max' }),
        fc.integer({ min: 4, max: 40 }),
        (all, points) => {
          const { steps, values } = seriesOf(all).thinned(points);
          expect(steps.length).toBeLessThanOrEqual(points);
          expect([...steps]).toEqual([...new Set([0, ...steps, all.length - 1])].sort((a, b) => a - b));
          expect([Math.min(...values), Math.max(...values)]).toEqual([Math.min(...all), Math.max(...all)]);
        },
      ),
    );
  });
});

describe('the radial distribution', () => {
  it('counts the shells of a perfect lattice, far beyond its cell', () => {
    const lattice = Structure.of(
      [
        ['Cs', [0, 0, 0]],
        ['Cl', [2, 2, 2]],
      ],
      Cell.orthorhombic(4, 4, 4),
    );
    const shells = (pair?: string[]) => [...new Set(rdfOf(lattice, { cutoff: 8, bins: 160, pair }).coordination)];
    expect(shells()).toEqual([0, 8, 14, 26, 50, 58]);
    expect(shells(['Cs', 'Cs'])).toEqual([0, 6, 18, 26]);
    expect(shells(['Cs', 'Cl'])).toEqual([0, 8, 32]);
  });

  it('is 1 for an ideal gas in a changing cell, between unequal sets of atoms', async () => {
    const { uniform } = seeded(3);
    const frames = range(40).map((step) => {
      const side = step % 2 ? 10 : 14;
      return { step, cell: cube(side), positions: range(100).map(() => range(3).map(() => side * uniform())) };
    });
    const [atoms, neighbours] = [{ numbers: range(30, 1) }, { numbers: range(70, 31) }];
    const { values } = await (await trajectoryOf(frames)).rdf({ cutoff: 16, bins: 4, atoms, neighbours });
    for (const value of values) expect(Math.abs(value - 1)).toBeLessThan(0.025);
  });
});

describe('the mean squared displacement', () => {
  const flight = (steps: number[], speed: number) =>
    steps.map((step) => ({
      step,
      positions: wrapped([
        [speed * step, 0, 0],
        [5, 5, 5],
      ]),
    }));

  it('grows as t² in free flight through many cells, and less the motion of the centre of mass', async () => {
    const trajectory = await trajectoryOf(flight(range(50), 2));
    const [plain, centred] = [
      await trajectory.msd(),
      await trajectory.msd({ removeDrift: true, atoms: { numbers: [2] } }),
    ];
    plain.values.forEach((value, lag) => expect(value).toBeCloseTo((2 * lag) ** 2 / 2, 7));
    centred.values.forEach((value, lag) => expect(value).toBeCloseTo(lag ** 2, 7));
    expect(plain.notes).toEqual([]);
    expect(diffusionOf(plain).notes).toEqual([expect.stringContaining('t^2.00')]);
    expect((await trajectory.msd({ window: { stride: 3 } })).notes).toEqual([expect.stringContaining('too far apart')]);
  });

  it('gives the diffusion coefficient of a random walk', async () => {
    const { normal } = seeded(11);
    let positions = range(150).map(() => [5, 5, 5]);
    const frames = range(200).map((step) => ({
      step,
      positions: wrapped((positions = positions.map((row) => row.map((x) => x + 0.4 * normal())))),
    }));
    const fit = diffusionOf(await (await trajectoryOf(frames, 'AtomMove.Timestep 2')).msd(), { min: 2, max: 20 });
    expect(Math.abs(fit.coefficient / (0.4 ** 2 / (2 * 2)) - 1)).toBeLessThan(0.05);
    expect(fit).toMatchObject({ fitFrom: 2, fitTo: 20, notes: [] });
  });

  it('says so where the atoms have only rattled, however straight the MSD', () => {
    const times = Float64Array.from(range(20));
    const { notes } = diffusionOf({ times, values: times.map((time) => 0.01 * time), notes: [] } as never);
    expect(notes).toEqual([expect.stringContaining('only 0.23 Å')]);
  });

  it('is, with the VACF, the mean over just the pairs of frames at each lag, however they are spaced', async () => {
    const record = fc.tuple(fc.constantFrom(2, 4, 10), between(-1, 1));
    await fc.assert(
      fc.asyncProperty(
        fc.array(record, { minLength: 1, maxLength: 20 }),
        fc.option(fc.integer({ min: 1, max: 40 })),
        async (moves, maxLag) => {
          let [step, x] = [0, 0];
          const path = moves.map(([gap, move]) => ({ step: (step += gap), x: (x += move), v: move }));
          const trajectory = await trajectoryOf(
            path.map(({ step, x, v }) => ({ step, positions: wrapped([[x, 0, 0]]), velocities: [[0, v, 0]] })),
          );
          const pairs = path.flatMap((a, at) => path.slice(at).map((b) => ({ lag: b.step - a.step, a, b })));
          const lags = [...new Set(pairs.map(({ lag }) => lag))]
            .filter((lag) => lag <= (maxLag ?? Infinity))
            .sort((a, b) => a - b);
          const [msd, vacf] = [await trajectory.msd({ maxLag }), (await trajectory.vacf({ maxLag }))!];
          expect([...msd.times!]).toEqual(lags);
          lags.forEach((lag, at) => {
            const found = pairs.filter((pair) => pair.lag === lag);
            expect(msd.originCounts[at]).toBe(found.length);
            expect(msd.values[at]).toBeCloseTo(sum(found.map(({ a, b }) => (b.x - a.x) ** 2)) / found.length, 6);
            expect(vacf.values[at]).toBeCloseTo(sum(found.map(({ a, b }) => a.v * b.v)) / found.length, 8);
          });
        },
      ),
      { numRuns: 50 },
    );
  });

  it('can leave out the breathing of the cell, for atoms at rest in it and for those that cross it', async () => {
    const side = (step: number) => 10 + Math.sin((Math.PI * step) / 5);
    const cellAt = (step: number) => cube(side(step)).with(1, [0.3 * side(step), side(step), 0]);
    const trajectory = await trajectoryOf(
      range(40).map((step) => ({
        step,
        cell: cellAt(step),
        positions: [
          [0.9, 0.8, 0.7],
          [wrap(0.13 * step, 1), 0.5, 0.5],
        ].map((row) => row.map((x) => x * side(step))),
      })),
    );
    const of = (atom: number, removeCellMotion: boolean) =>
      trajectory.msd({ atoms: { numbers: [atom] }, removeCellMotion });
    const [plain, resting, crossing] = [await of(1, false), await of(1, true), await of(2, true)];
    expect(plain.values[5]).toBeGreaterThan(1);
    expect([plain.notes, resting.notes]).toEqual([[expect.stringContaining('removeCellMotion')], []]);
    for (const value of resting.values) expect(value).toBeCloseTo(0, 9);
    crossing.values.forEach((value, lag) => expect(Math.sqrt(value)).toBeCloseTo(1.3 * lag, 4));
  });

  it('follows each atom when only a few fit in memory at once', async () => {
    const { frames } = await trajectoryOf(
      range(3).map((step) => ({ step, positions: range(150).map((atom) => [atom, step, 0]) })),
    );
    const [atoms, seen] = [Int32Array.from(range(50, 0, 3)), [] as number[][]];
    for await (const { atom, axes } of historiesOf(frames!, 'positions', Int32Array.of(0, 2), atoms, 30))
      seen.push([atom, ...axes[0], ...axes[1]]);
    expect(seen).toEqual([...atoms].map((atom) => [atom, atom, atom, 0, 2]));
  });
});

describe('a harmonic oscillator', () => {
  const swinging = (frequency: number, steps = range(400)) =>
    trajectoryOf(
      steps.map((step) => oscillator(step, 2 * step, 2 * Math.PI * frequency)),
      'AtomMove.Timestep 2',
    );

  it('has one peak, at its frequency and of area 1', async () => {
    const { frequencies, values, notes } = (await (await swinging(0.015)).spectrum())!;
    expect(Math.abs(frequencies[values.indexOf(Math.max(...values))] - 0.015)).toBeLessThan(frequencies[1]);
    expect(sum(values) * frequencies[1]).toBeCloseTo(1, 4);
    expect(notes).toEqual([]);
  });

  it('warns of frames too sparse for it, and refuses lags with holes', async () => {
    expect((await (await swinging(0.27)).spectrum())!.notes).toEqual([expect.stringContaining('false, lower')]);
    await expect((await swinging(0.015, [0, 2, 4, 7, 10, 13, 16])).spectrum()).rejects.toThrow('evenly spaced');
  });
});

describe('the heat flux', () => {
  const circling = async (size: number) => {
    const steps = range(2001);
    const { trajectory } = await read({
      ...mdRun([oscillator(0, 0, 0)], 'AtomMove.Timestep 0.5'),
      'make_prt.dat': '    1    1    1\n',
      'md.stats': NVE_HEADER + steps.map((step) => statsRow(step, 400)).join(''),
      'md.heatflux': steps
        .map((step) => fluxRow(step, [size * Math.cos(step / 100), size * Math.sin(step / 100), 0]))
        .join(''),
    });
    return (await trajectory.heatFlux({ maxLag: 50 }))!;
  };

  it('gives the Green-Kubo integral, as worked out in SI units', async () => {
    const [joule, metre, second] = [4.35974465e-18, 5.2917721067e-11, 1e-15];
    const integral = (((0.001 * joule * metre) / second) ** 2 / 3) * 50 * second * Math.sin(1);
    const expected = integral / (1000 * metre ** 3 * 1.38064852e-23 * 400 ** 2);
    const { conductivity, notes } = await circling(0.001);
    expect((conductivity.MEAN.at(-1)! * WATT_PER_METRE_KELVIN) / expected).toBeCloseTo(1, 4);
    expect(notes).toEqual([expect.stringContaining('not converged')]);
  });

  it('is averaged over runs, with the error of that mean', async () => {
    const [weak, strong] = [await circling(1), await circling(2)];
    const [mean, unit] = [averageHeatFlux([weak, strong]), weak.conductivity.MEAN.at(-1)!];
    expect(mean.conductivity.MEAN.at(-1)! / unit).toBeCloseTo(2.5, 8);
    expect(mean.standardError! / unit).toBeCloseTo(1.5, 8);
  });
});
