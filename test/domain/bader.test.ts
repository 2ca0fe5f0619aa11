import fc from 'fast-check';
import { expect, test } from 'vitest';
import { baderPartition } from '../../src/domain/bader/partition.js';
import { voronoiFacets } from '../../src/domain/bader/voronoi.js';
import { GridGeometry, wrapIndex } from '../../src/domain/grid/geometry.js';
import { add, dot, norm, subtract, vectorAt, vectorOf, type Vector } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { gridOf, largestDifference, positionOfPoint, SKEWED } from '../support/grids.js';

const between = (min: number, max: number) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => n / 1000);
const cells = fc.tuple(between(4, 9), between(4, 9), between(4, 9), between(-9, 9), between(-9, 9), between(-9, 9)).map(
  ([a, b, c, ba, ca, cb]) =>
    new Cell([
      [a, 0, 0],
      [ba, b, 0],
      [ca, cb, c],
    ]),
);
const triples = (item: fc.Arbitrary<number>) => fc.tuple(item, item, item);
const shapes = triples(fc.integer({ min: 2, max: 10 }));

function atomsGrid(cell: Cell, shape: Vector, places: Vector[], radial: (r: number, atom: number) => number) {
  const structure = Structure.of(
    places.map((place) => ['Na', place]),
    cell,
  );
  const field = (at: Vector) =>
    places.reduce((sum, place, atom) => sum + radial(norm(cell.minimumImage(subtract(at, place))), atom), 0);
  return gridOf(field, { cell, shape, structure });
}

/** The densities end at 3 bohr, so that some cells have a flat vacuum. */
const densities = fc
  .tuple(cells, shapes, fc.array(triples(between(0, 1)), { minLength: 1, maxLength: 3 }))
  .map(([cell, shape, places]) =>
    atomsGrid(
      cell,
      shape,
      places.map((place) => cell.toCartesian(place)),
      (r, atom) => (atom + 1) * Math.max(0, 3 - r) ** 2,
    ),
  );
const sum = (values: Float64Array) => values.reduce((a, b) => a + b, 0);
const indicesOf = ([, rows, columns]: Vector, at: number): Vector => [
  Math.floor(at / (rows * columns)),
  Math.floor(at / columns) % rows,
  at % columns,
];
const placeOf = (shape: Vector, indices: Vector) =>
  indices.reduce((at, index, axis) => at * shape[axis] + wrapIndex(index, shape[axis]), 0);
const RUNS = { numRuns: 15 };

test('the faces of a Voronoi cell close it: Σ area × normal ⊗ step is twice its volume', () => {
  fc.assert(
    fc.property(cells, shapes, (cell, shape) => {
      const grid = new GridGeometry({ cell, shape });
      const facets = voronoiFacets(grid).map(
        ({ offset, conductance }) => [grid.positionAt(offset), conductance] as const,
      );
      const moment = (i: number, j: number) =>
        facets.reduce((total, [step, conductance]) => total + conductance * step[i] * step[j], 0) / grid.voxelVolume;
      const moments = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => moment(i, j)));
      expect(largestDifference(moments, [2, 0, 0, 0, 2, 0, 0, 0, 2])).toBeLessThan(1e-3);
    }),
  );
});

test('the integrals are those of the weights that the paper defines', async () => {
  await fc.assert(
    fc.asyncProperty(densities, async (grid) => {
      const [values, facets] = [await grid.values(), voronoiFacets(grid)];
      const { positions, atomCount } = grid.structure!;
      const weights: number[][] = [];
      for (const at of [...values.keys()].sort((a, b) => values[b] - values[a])) {
        const higher = facets
          .map(({ offset, conductance }) => {
            const other = placeOf(grid.shape, add(indicesOf(grid.shape, at), offset));
            return { other, flux: conductance * (values[other] - values[at]) };
          })
          .filter(({ flux }) => flux > 0);
        const distances = Array.from({ length: atomCount }, (_, atom) =>
          norm(grid.cell.minimumImage(subtract(positionOfPoint(grid, at), vectorAt(positions, atom)))),
        );
        const shares = distances.map((distance, atom) =>
          higher.length > 0
            ? higher.reduce((total, { other, flux }) => total + flux * weights[other][atom], 0)
            : Number(distance < Math.min(...distances) + 1e-4),
        );
        weights[at] = shares.map((share) => share / shares.reduce((a, b) => a + b));
      }
      const over = (field: Float64Array) =>
        weights[0].map((_, atom) => grid.voxelVolume * sum(field.map((value, at) => value * weights[at][atom])));
      const { integrals, volumes } = await baderPartition([grid]);
      expect(largestDifference(integrals[0], over(values))).toBeLessThan(1e-9);
      expect(largestDifference(volumes, over(values.map(() => 1)))).toBeLessThan(1e-9);
    }),
    RUNS,
  );
});

test('the atoms have all of the integral and the volume, also where the grid is bounded', async () => {
  await fc.assert(
    fc.asyncProperty(densities, fc.subarray([0, 1, 2]), async (grid, axes) => {
      const { integrals, volumes } = await baderPartition([grid.bound(axes)]);
      expect(sum(integrals[0])).toBeCloseTo(await grid.integral(), 8);
      expect(sum(volumes)).toBeCloseTo(grid.cell.volume, 8);
    }),
    RUNS,
  );
});

test('a translation changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(densities, triples(fc.integer({ min: -12, max: 12 })), async (grid, shift) => {
      const values = await grid.values();
      const moved = grid.with({
        real: values.map((_, at) => values[placeOf(grid.shape, subtract(indicesOf(grid.shape, at), shift))]),
        structure: grid.structure!.translate(subtract(grid.positionAt(shift), grid.origin)),
      });
      const [before, after] = [await baderPartition([grid]), await baderPartition([moved])];
      expect(largestDifference(after.integrals[0], before.integrals[0])).toBeLessThan(1e-9);
      expect(largestDifference(after.volumes, before.volumes)).toBeLessThan(1e-9);
    }),
    RUNS,
  );
});

test('each copy of an atom in a supercell has the same', async () => {
  await fc.assert(
    fc.asyncProperty(densities, triples(fc.integer({ min: 1, max: 2 })), async (grid, repeats) => {
      const [one, many] = [await baderPartition([grid]), await baderPartition([grid.repeat(repeats)])];
      const tiled = (own: Float64Array) => many.volumes.map((_, atom) => own[atom % own.length]);
      expect(largestDifference(many.integrals[0], tiled(one.integrals[0]))).toBeLessThan(1e-9);
      expect(largestDifference(many.volumes, tiled(one.volumes))).toBeLessThan(1e-9);
    }),
    RUNS,
  );
});

const PLACES: Vector[] = [[1, 1, 1], add([1, 1, 1], SKEWED.toCartesian([0.5, 0.5, 0.5]))];

test('Gaussians that lie apart keep their analytic charges, and a reference gives its basins to another grid', async () => {
  const gaussians = (charges: number[]) =>
    atomsGrid(SKEWED, [24, 28, 32], PLACES, (r, atom) => charges[atom] * (3 / Math.PI) ** 1.5 * Math.exp(-3 * r * r));
  const { integrals, notes } = await baderPartition([gaussians([1, 3])]);
  expect(largestDifference(integrals[0], [1, 3])).toBeLessThan(1e-5);
  expect(notes).toEqual([]);
  const spin = gaussians([2, -1]);
  expect((await baderPartition([spin])).notes.join()).toContain('negative values');
  expect(largestDifference((await baderPartition([spin], gaussians([1, 3]))).integrals[0], [2, -1])).toBeLessThan(1e-5);
});

test('a maximum in the middle of a bond is shared, and warned of, as is a coarse grid', async () => {
  const cell = Cell.orthorhombic(12, 12, 12);
  const structure = Structure.of(
    [4, 8].map((x) => ['Si', [x, 6, 6]]),
    cell,
  );
  const bond = (at: Vector) => Math.exp(-dot(subtract(at, [6, 6, 6]), subtract(at, [6, 6, 6])));
  const { integrals, notes } = await baderPartition([
    gridOf(bond, { cell, structure, shape: vectorOf(() => 20), origin: [0, 0, 0] }),
  ]);
  expect(largestDifference(integrals[0], [Math.PI ** 1.5 / 2, Math.PI ** 1.5 / 2])).toBeLessThan(1e-6);
  expect(notes).toEqual([
    expect.stringContaining('no maximum at atoms 1 (Si), 2 (Si)'),
    expect.stringContaining('0.318 Å'),
  ]);
});

test('lost values, other points and no atoms are refused', async () => {
  const grid = atomsGrid(SKEWED, [2, 2, 2], PLACES, () => 1);
  await expect(baderPartition([grid.with({ real: new Float64Array(8).fill(NaN, 7) })])).rejects.toThrow('lost');
  await expect(baderPartition([grid], grid.thin([2, 1, 1]))).rejects.toThrow('points');
  await expect(baderPartition([grid.with({ structure: null })])).rejects.toThrow('atoms');
});
