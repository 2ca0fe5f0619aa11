import fc from 'fast-check';
import { expect, it } from 'vitest';
import { convexHull } from '../../../src/domain/stability/hull.js';
import { hullFigure } from '../../../src/figures/comparison/hull.js';
import type { MapPanel } from '../../../src/figures/spec.js';
import { codesOf, sketch } from '../comparison/runs.js';

const phase = (formula: string, energy: number, more = {}) => sketch(formula, { formula, energy, ...more });
const LI_O = [phase('Li2', -2), phase('O2', -20), phase('Li4O2', -24.6), phase('LiO', -11.1), phase('Li', -0.9)];

it('gives formation energies, heights and products of a binary', () => {
  const { entries, references } = convexHull(LI_O);
  expect(references.map(({ name }) => name)).toEqual(['Li2', 'O2']);
  expect(entries.map(({ formationEnergyPerAtom }) => formationEnergyPerAtom)).toEqual(
    [0, 0, -0.1, -0.05, 0.1].map((each) => expect.closeTo(each, 12)),
  );
  expect(entries.map(({ energyAboveHull }) => energyAboveHull)).toEqual(
    [0, 0, 0, 0.025, 0.1].map((each) => expect.closeTo(each, 12)),
  );
  expect(entries[3].decomposition).toMatchObject([
    { formula: 'Li2O', fraction: expect.closeTo(0.75, 10) },
    { formula: 'O', fraction: expect.closeTo(0.25, 10) },
  ]);
  expect(entries[4].decomposition).toMatchObject([{ name: 'Li2', fraction: 1 }]);
  expect(entries[2]).toMatchObject({ stable: true, decomposition: [] });
});

it('names the runs that it leaves out, and those that should not be compared', () => {
  const odd = [
    phase('LiO2', -99, { given: { 'General.NetCharge': '-1' } }),
    sketch('killed', { formula: 'Li3O', energy: null }),
    phase('LiO3', -31, { functional: 'LDA' }),
  ];
  const { entries, warnings } = convexHull([...LI_O, ...odd]);
  expect(entries.map(({ name }) => name).slice(5)).toEqual(['LiO3']);
  expect(codesOf(warnings)).toEqual(['RUN_LEFT_OUT', 'RUN_LEFT_OUT', 'DIFFERENT_FUNCTIONAL']);
  expect(warnings[2].message).toContain('LDA (LiO3)');
});

it('asks for a missing element, unless the system does without it', () => {
  const runs = [...LI_O, phase('MgO', -30)];
  expect(() => convexHull(runs)).toThrow('there is none of Mg');
  expect(convexHull(runs, ['O', 'Li']).entries[2].fractions).toEqual([1 / 3, 2 / 3]);
  expect(() => convexHull([])).toThrow('needs runs with energies');
});

it('equals the lowest chord between any two phases, with ties and repeats', () => {
  const compound = fc.tuple(
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: -6, max: 2 }),
  );
  fc.assert(
    fc.property(fc.array(compound, { maxLength: 12 }), (compounds) => {
      const all = [[1, 0, 0], [0, 1, 0], ...compounds];
      const runs = all.map(([a, b, energy]) => phase(`Li${a}O${b}`, energy / 10 - 7 * a - 16 * b));
      const points = all.map(([a, b, energy]) => [b / (a + b), energy / 10 / (a + b)]);
      for (const [at, { energyAboveHull }] of convexHull(runs).entries.entries()) {
        const [x, y] = points[at];
        const chords = points.flatMap(([x0, y0]) =>
          points.flatMap(([x1, y1]) => (x0 <= x && x <= x1 && x0 < x1 ? y0 + ((y1 - y0) * (x - x0)) / (x1 - x0) : [])),
        );
        expect(energyAboveHull).toBeCloseTo(y - Math.min(y, ...chords), 9);
      }
    }),
  );
});

it('ends where many phases lie on one plane, and puts each together from its products', () => {
  const symbols = ['Li', 'Mg', 'O', 'S', 'Zn'];
  const counts = Array.from({ length: 3 ** 5 - 1 }, (_, at) =>
    symbols.map((_symbol, place) => Math.floor((at + 1) / 3 ** place) % 3),
  );
  const runs = counts.map((own, at) =>
    phase(
      own.map((count, place) => symbols[place] + count).join(''),
      -0.1 * (own.filter(Boolean).length - 1) * (1 + (at % 2)),
    ),
  );
  const { entries } = convexHull(runs);
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const unstable = entries.filter(({ stable }) => !stable);
  expect(unstable.length).toBeGreaterThan(100);
  for (const { decomposition, fractions, formationEnergyPerAtom, energyAboveHull } of unstable) {
    const total = (valueOf: (entry: (typeof entries)[number]) => number) =>
      decomposition.reduce((sum, { name, fraction }) => sum + fraction * valueOf(byName.get(name)!), 0);
    expect(fractions).toEqual(
      symbols.map((_, at) =>
        expect.closeTo(
          total((each) => each.fractions[at]),
          9,
        ),
      ),
    );
    expect(total((each) => each.formationEnergyPerAtom)).toBeCloseTo(formationEnergyPerAtom - energyAboveHull, 10);
  }
});

it('draws the tie lines of a ternary, and no others', () => {
  const runs = [
    phase('Li', 0),
    phase('Mg', 0),
    phase('O', 0),
    phase('Li2O', -0.3),
    phase('MgO', -0.4),
    phase('LiMgO', 0),
  ];
  const { paths, markers } = hullFigure(convexHull(runs)).panels[0] as MapPanel;
  const labelAt = (point: readonly number[]) => markers!.find(({ at }) => at.join() === point.join())!.label;
  expect(paths!.map((path) => path.slice(1).map(labelAt).join(' ')).sort()).toEqual([
    'Li₂O Li MgO',
    'Li₂O O MgO',
    'Mg Li MgO',
  ]);
});
