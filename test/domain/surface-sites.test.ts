import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ColumnIndex } from '../../src/domain/geometry/column.js';
import { atomsUnderPoint } from '../../src/domain/grid/slice-atoms.js';
import { add, cross, dot, norm, normalise, scale, subtract } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { surfaceSites } from '../../src/domain/structure/surface-sites.js';

const [A, ROOT2, ROOT3] = [6.82, Math.SQRT2, Math.sqrt(3)];
const D = A / ROOT2;

/** Atoms are a symbol, two fractions and a depth. */
function slab(a, b, atoms) {
  const cell = new Cell([
    [...a, 0],
    [...b, 0],
    [0, 0, 50],
  ] as any);
  return Structure.of(
    atoms.map(([symbol, u, v, depth]) => [symbol, cell.toCartesian([u, v, 0.5 - depth / 50])]),
    cell,
  );
}
const stacked = (a, b, shift, spacing) =>
  slab(
    a,
    b,
    [0, 1, 2, 3].map((n) => ['Cu', n * shift, n * shift, n * spacing]),
  );

const SURFACES = {
  'fcc 100': [stacked([D, 0], [0, D], 0.5, A / 2), { TOP1: 1, BRIDGE2: 2, HOLLOW4: 1 }],
  'fcc 110': [stacked([A, 0], [0, D], 0.5, D / 2), { TOP1: 1, BRIDGE2: 2, HOLLOW4: 1 }],
  'fcc 111': [
    stacked([D, 0], [D / 2, (D * ROOT3) / 2], 1 / 3, A / ROOT3),
    { TOP1: 1, BRIDGE2: 3, HOLLOW3FCC: 1, HOLLOW3HCP: 1 },
  ],
  'bcc 100': [stacked([5.4, 0], [0, 5.4], 0.5, 2.7), { TOP1: 1, BRIDGE2: 2, HOLLOW4: 1 }],
  'bcc 110': [stacked([2.7, 2.7 * ROOT2], [2.7, -2.7 * ROOT2], 0.5, 5.4 / ROOT2), { TOP1: 1, BRIDGE2: 3, HOLLOW3: 2 }],
  graphene: [
    slab(
      [4.65, 0],
      [4.65 / 2, (4.65 * ROOT3) / 2],
      [
        ['C', 0, 0, 0],
        ['C', 1 / 3, 1 / 3, 0],
      ],
    ),
    { TOP1: 2, BRIDGE2: 3, HOLLOW6: 1 },
  ],
  'MgO 100': [
    slab(
      [5.6, 0],
      [0, 5.6],
      [
        ['O', 0, 0, 0],
        ['Mg', 0.5, 0.5, 0.1],
        ['Mg', 0, 0, 4],
        ['O', 0.5, 0.5, 4],
      ],
    ),
    { TOP1: 2, BRIDGE2: 4, HOLLOW4: 2 },
  ],
} as Record<string, [Structure, Record<string, number>]>;

function census(structure, options?) {
  const counts = {};
  for (const { kind, atoms, stacking } of surfaceSites(structure, options).sites) {
    const key = `${kind}${atoms.length}${stacking ?? ''}`;
    counts[key] = (counts[key] ?? 0) + 1;
  }
  return counts;
}

const near = (values) => values.map((value) => expect.closeTo(value, 8));
const real = (min, max) => fc.integer({ min: min * 997, max: max * 997 }).map((value) => value / 997);
const vector = (size) => fc.tuple(real(-size, size), real(-size, size), real(-size, size));

describe('surface sites', () => {
  it.each(Object.keys(SURFACES))('of %s are those of the textbook', (name) => {
    expect(census(SURFACES[name][0])).toEqual(SURFACES[name][1]);
  });

  it('puts the hcp hollow over the second layer, and the fcc hollow over the third', () => {
    const { sites } = surfaceSites(SURFACES['fcc 111'][0], { height: 2 });
    const [hcp, fcc] = ['HCP', 'FCC'].map((wanted) => sites.find(({ stacking }) => stacking === wanted)!);
    expect(hcp.position).toEqual(near([D / 2, D / (2 * ROOT3), 27]));
    expect(fcc.position).toEqual(near([D, D / ROOT3, 27]));
    expect([hcp.below!.number, hcp.below!.depth, fcc.below!.number]).toEqual(near([2, A / ROOT3, 3]));
  });

  it('tells the short bridge of fcc 110 from the long one, and leaves out what is too wide', () => {
    const [structure] = SURFACES['fcc 110'];
    const bridges = surfaceSites(structure).sites.filter(({ kind }) => kind === 'BRIDGE');
    expect(bridges.map(({ span }) => span!).sort((x, y) => x - y)).toEqual(near([D, A]));
    expect(surfaceSites(structure, { maxSpan: 5 }).omitted).toBe(2);
  });

  it('finds the other side', () => {
    const { normal, sites } = surfaceSites(SURFACES['fcc 100'][0], { side: 'BOTTOM', height: 1 });
    expect([normal[2], ...sites[0].atoms, ...sites[0].position]).toEqual(near([-1, 4, D / 2, D / 2, 24 - 1.5 * A]));
  });

  it('refuses a crystal and a molecule', () => {
    expect(() => surfaceSites(Structure.of([['Po', [0, 0, 0]]], Cell.orthorhombic(6, 6, 6)))).toThrow(/not a slab/);
    expect(() => surfaceSites(Structure.of([['H', [0, 0, 0]]]))).toThrow(/periodic/);
  });

  it('are the same in any supercell, shifted, shaken, and with the vacuum along any axis', () => {
    const count = fc.integer({ min: 1, max: 3 });
    const noise = fc.array(real(-1, 1), { minLength: 37, maxLength: 37 });
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.values(SURFACES)),
        count,
        count,
        vector(60),
        noise,
        fc.nat(2),
        ([unit, counts], m, n, shift, shake, turn) => {
          const large = unit.supercell([m, n, 1]).translate(shift);
          const [a, b, c] = [0, 1, 2].map((axis) => large.cell!.vectors[(axis + turn) % 3]);
          const positions = large.positions.map((value, at) => value + 0.04 * shake[at % 37]);
          expect(census(large.with({ positions, cell: new Cell([a, b, c]) }).wrapped())).toEqual(
            Object.fromEntries(Object.entries(counts).map(([key, each]) => [key, each * m * n])),
          );
        },
      ),
      { numRuns: 80 },
    );
  });

  it("of any layer meet Euler's formula for a torus", () => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(real(0, 1), real(0, 1)), { minLength: 1, maxLength: 12 }),
        real(-9, 9),
        (places, shear) => {
          const layer = slab(
            [12, 0],
            [shear, 9],
            places.map(([u, v]) => ['C', u, v, 0]),
          );
          const { sites } = surfaceSites(layer.with({ cell: new Cell(layer.cell!.vectors, [true, true, false]) }), {
            maxSpan: 99,
          });
          expect(sites.reduce((sum, { kind }) => sum + (kind === 'BRIDGE' ? -1 : 1), 0)).toBe(0);
        },
      ),
    );
  });
});

describe('the column index', () => {
  const structures = fc
    .tuple(vector(3), vector(3), vector(3), fc.array(vector(9), { minLength: 1, maxLength: 10 }))
    .map(([a, b, c, places]) =>
      Structure.of(
        places.map((place) => ['Si', place]),
        new Cell([add(a, [10, 0, 0]), add(b, [0, 10, 0]), add(c, [0, 0, 10])]),
      ),
    );

  it('is built once for a structure', () => {
    const [structure] = SURFACES.graphene;
    expect(ColumnIndex.of(structure)).toBe(ColumnIndex.of(structure));
  });

  it('gives the atoms under a point of any plane that a search of all images gives', () => {
    const steps = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6];
    fc.assert(
      fc.property(
        structures,
        vector(5),
        vector(1).filter((each) => norm(each) > 0.1),
        real(1, 5),
        (structure, point, normal, radius) => {
          const expected: number[] = [];
          for (const { position, number } of structure.atoms())
            for (const i of steps)
              for (const j of steps)
                for (const k of steps) {
                  const offset = subtract(add(position, structure.cell!.toCartesian([i, j, k])), point);
                  const depth = dot(offset, scale(normalise(normal), -1));
                  if (
                    depth >= -0.9448630627 &&
                    depth <= 9 + 1e-6 &&
                    norm(cross(offset, normalise(normal))) <= radius + 1e-6
                  )
                    expected.push(number);
                }
          const found = atomsUnderPoint(structure, { point, normal, radius, depth: 9 });
          expect(found.map(({ number }) => number).sort((x, y) => x - y)).toEqual(expected);
          expect(found.every(({ depth }, at) => at === 0 || depth > found[at - 1].depth - 1e-5)).toBe(true);
        },
      ),
      { numRuns: 25 },
    );
  });
});
