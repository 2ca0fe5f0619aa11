import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memorySink } from '../../src/domain/arrays/array-source.js';
import { GridGeometry } from '../../src/domain/grid/geometry.js';
import type { Slice } from '../../src/domain/grid/slice.js';
import { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { readWindow } from '../../src/domain/grid/window.js';
import { add, cross, dot, norm, scale, subtract, vectorAt, type Vector } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { gridOf, largestDifference, positionOfPoint, SKEWED, wave } from '../support/grids.js';

const structure = Structure.of(
  [
    ['O', [0.2, 0.1, 0.3]],
    ['H', [5.1, 1.4, 0.6]],
    ['H', [1.3, 3.0, 7.2]],
  ],
  SKEWED,
);
const grid = gridOf(wave, { structure });
const triple = (min: number, max: number) =>
  fc.tuple(...[0, 1, 2].map(() => fc.integer({ min, max }))) as fc.Arbitrary<Vector>;
const placeOf = ({ origin, u, v }: Slice, i: number, j: number) => add(origin, add(scale(u, i), scale(v, j)));
const placesOf = (slice: Slice) =>
  Array.from(slice.values, (_, at) => placeOf(slice, Math.floor(at / slice.shape[1]), at % slice.shape[1]));
const gaussian = (centre: Vector) => (position: Vector) =>
  Math.exp(-(norm(SKEWED.minimumImage(subtract(position, centre))) ** 2));

test('bricks give back any window of any shape', async () => {
  await fc.assert(
    fc.asyncProperty(triple(1, 40), triple(-50, 50), triple(1, 20), async (shape, start, size) => {
      let next = 0;
      const stored = await StoredGrid.of(
        gridOf(() => next++, { shape }),
        memorySink,
      );
      const wrap = (axis: number, step: number) => (start[axis] + step + 100 * shape[axis]) % shape[axis];
      const expected = Array.from({ length: size[0] * size[1] * size[2] }, (_, at) => {
        const [i, j, k] = [Math.floor(at / size[2] / size[1]), Math.floor(at / size[2]) % size[1], at % size[2]];
        return (wrap(0, i) * shape[1] + wrap(1, j)) * shape[2] + wrap(2, k);
      });
      expect(largestDifference(await readWindow(stored.real, shape, { start, shape: size }), expected)).toBe(0);
      expect(await stored.summary()).toMatchObject({ min: 0, max: next - 1, sum: (next * (next - 1)) / 2 });
    }),
    { numRuns: 25 },
  );
});

describe('slices', () => {
  test('lie on their plane and hold the field, for any indices', async () => {
    const indices = fc.oneof(
      triple(-3, 3),
      triple(-30, 30).map((hkl) => scale(hkl, 0.137)),
    );
    await fc.assert(
      fc.asyncProperty(
        indices.filter((hkl) => norm(hkl) > 0),
        fc.double({ min: -2, max: 2, noNaN: true }),
        async (hkl, offset) => {
          const slice = await grid.slice({ hkl, offset, resolution: 9 });
          const places = placesOf(slice);
          for (const place of places)
            expect(dot(hkl, SKEWED.toFractional(subtract(place, grid.origin)))).toBeCloseTo(offset, 9);
          expect(largestDifference(slice.values, places.map(wave))).toBeLessThan(3e-4);
        },
      ),
      { numRuns: 40 },
    );
  });

  test('cover one repeat of a lattice plane', async () => {
    const { u, v, shape } = await grid.slice({ hkl: [2, -4, 6] });
    const [a, b, c] = SKEWED.vectors;
    const area = norm(add(add(cross(b, c), scale(cross(c, a), -2)), scale(cross(a, b), 3)));
    expect(norm(cross(u, v)) * shape[0] * shape[1]).toBeCloseTo(area, 8);
  });

  test("are the grid's own points on a plane of two cell vectors", async () => {
    const slice = await grid.slice({ hkl: [0, 1, 0], offset: 3 / 28 });
    expect(slice.shape).toEqual([24, 36]);
    expect(slice.values).toEqual(await grid.real.read({ start: [0, 3, 0], shape: [24, 1, 36] }));
  });

  test('pass through three atoms across the boundary, and place them', async () => {
    const slice = await grid.slice({ atoms: [1, 2, 3] }, 'CUBIC', 1e-6);
    expect(new Set(slice.atoms!.map(({ number }) => number))).toEqual(new Set([1, 2, 3]));
    for (const { number, at } of slice.atoms!)
      expect(norm(SKEWED.minimumImage(subtract(placeOf(slice, ...at), structure.atom(number).position)))).toBeLessThan(
        1e-9,
      );
  });

  test('refuse what fixes no plane', async () => {
    await expect(grid.slice({ hkl: [0, 0, 0] })).rejects.toThrow('does not define a plane');
    await expect(grid.slice({ atoms: [1, 2, 2] })).rejects.toThrow('one line');
    await expect(grid.slice({ hkl: [0, 0, 1], offset: 1e300 })).rejects.toThrow('too many cells away');
  });
});

test('profiles match the field', async () => {
  const flat = gridOf(wave, { origin: [0, 0, 0] });
  const average = await flat.planarAverage(2);
  expect(
    largestDifference(
      average.values,
      average.values.map((_, k) => 2 + 0.25 * Math.cos((2 * Math.PI * k) / 36 + 1)),
    ),
  ).toBeLessThan(1e-12);
  expect(average.positions[1]).toBeCloseTo(SKEWED.lengths[2] / 36, 12);
  const line = await grid.lineProfile({ from: [-9, 0, 1], to: [21, 0, 1] }, 31);
  expect(
    largestDifference(
      line.values,
      line.positions.map((distance) => wave([distance - 9, 0, 1])),
    ),
  ).toBeLessThan(3e-4);
});

describe('spheres', () => {
  test('mask what the nearest image puts inside them, at any radius', async () => {
    const small = gridOf(wave, { shape: [7, 8, 9] });
    const values = await small.values();
    await fc.assert(
      fc.asyncProperty(
        triple(-20, 20),
        fc.integer({ min: 1, max: 70 }),
        fc.boolean(),
        async (centre, tenths, invert) => {
          const radius = tenths / 10 + 0.001;
          const isInside = (at: number) =>
            norm(SKEWED.minimumImage(subtract(positionOfPoint(small, at), centre))) <= radius;
          const expected = values.map((value, at) => (isInside(at) === invert ? 0 : value));
          expect(await small.mask([{ centre, radius }], invert).values()).toEqual(expected);
        },
      ),
      { numRuns: 30 },
    );
  });

  test('hold the charge of a Gaussian, also within a step or two of its centre', async () => {
    const blob = gridOf(gaussian(structure.atom(1).position), { structure });
    const { positions, values } = await blob.sphereIntegrals({ atom: 1, radius: 2.9 }, 29);
    const exact = (r: number) => {
      const shells = Array.from({ length: 2000 }, (_, at) => ((at + 0.5) * r) / 2000);
      return shells.reduce((sum, s) => sum + (4 * Math.PI * s * s * Math.exp(-s * s) * r) / 2000, 0);
    };
    for (const [at, r] of positions.entries()) expect(Math.abs(values[at] / exact(r) - 1)).toBeLessThan(3e-3);
    expect(values[28] / Math.PI ** 1.5).toBeCloseTo(0.99924, 4);
  });

  test('of a constant give their volume, also past the cell', async () => {
    const { positions, values } = await gridOf(() => 1, { shape: [5, 6, 7] }).sphereIntegrals(
      { centre: [1, 2, 3], radius: 11 },
      7,
    );
    expect(
      largestDifference(
        values,
        positions.map((r) => (4 / 3) * Math.PI * r ** 3),
      ),
    ).toBeLessThan(1e-9);
  });
});

describe('arithmetic', () => {
  const constant = (re: number, im?: number) =>
    gridOf(() => re, { shape: [1, 1, 1], imaginary: im === undefined ? null : Float64Array.of(im) });
  const valueOf = async (of: typeof grid) => [(await of.values())[0], (await of.imaginaryValues())?.[0]];

  test('is complex where either grid is', async () => {
    const z = constant(3, 4);
    expect(await valueOf(z.combine('MULTIPLY', constant(1, -2)))).toEqual([11, -2]);
    expect(await valueOf(z.combine('DIVIDE', constant(1, -2)))).toEqual([-1, 2]);
    expect(await valueOf(constant(1).combine('SUBTRACT', z))).toEqual([-2, -4]);
    expect(await valueOf(z.conjugate().scale(2))).toEqual([6, -8]);
    expect(await valueOf(z.square())).toEqual([25, undefined]);
    expect(await valueOf(z.part('MAGNITUDE'))).toEqual([5, undefined]);
  });

  test('loses what is divided by 0, and gives no integral of it', async () => {
    const quotient = constant(1).combine('DIVIDE', constant(0));
    expect(await quotient.summary()).toMatchObject({ lostCount: 1, max: null });
    await expect(quotient.integral()).rejects.toThrow('lost');
  });

  test('refuses other points until they are resampled', async () => {
    const other = gridOf(wave, { shape: [30, 30, 30], origin: [0, 0, 0] });
    expect(() => grid.combine('ADD', other)).toThrow('24×28×36 and 30×30×30');
    expect(() => grid.combine('ADD', grid.with({ origin: [0, 0, 0] }))).toThrow('origins');
    expect(() => grid.combine('ADD', grid.with({ cell: Cell.orthorhombic(6, 7, 8) }))).toThrow('cell vectors a');
    expect(largestDifference(await (await other.resample(grid)).values(), await grid.values())).toBeLessThan(3e-4);
  });
});

test('permuting, thinning and repeating move nothing in space', async () => {
  const changed = grid.permute([2, 0, 1]).thin([3, 2, 4]).repeat([2, 1, 3]);
  expect(changed.shape).toEqual([24, 12, 21]);
  expect(changed.structure!.atomCount).toBe(18);
  const values = await changed.values();
  expect(
    largestDifference(
      values,
      values.map((_, at) => wave(positionOfPoint(changed, at))),
    ),
  ).toBeLessThan(1e-12);
  expect(() => grid.thin([5, 1, 1])).toThrow('does not divide');
  expect(() => grid.permute([0, 0, 1])).toThrow('once');
});

test('indices and positions convert both ways', () => {
  const geometry = new GridGeometry({ shape: [4, 5, 8], cell: Cell.orthorhombic(2, 5, 16), origin: [1, 1, 1] });
  expect(geometry.positionAt([1, -1, 0.5])).toEqual([1.5, 0, 2]);
  expect(largestDifference(grid.indicesAt(grid.positionAt([3.5, -40, 7])), [3.5, -40, 7])).toBeLessThan(1e-12);
});

test.each([
  [1, [0, 1, 2]],
  [-1e-9, [0, 1, 2]],
  [1, [1, 0, 2]],
])('an isosurface of a Gaussian of height %s on axes %s is a closed sphere that faces out', async (height, order) => {
  const centre = add(grid.origin, SKEWED.toCartesian([0.5, 0.5, 0.5]));
  const blob = gridOf(gaussian(centre)).scale(height).permute(order);
  const { vertices, triangles, area } = await blob.isosurface(height * Math.exp(-2.25));
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(vertices, triangles[at + corner]));
    volume += dot(a, cross(b, c)) / 6;
  }
  expect(area / (4 * Math.PI * 1.5 ** 2)).toBeCloseTo(1, 1);
  expect(volume / ((4 / 3) * Math.PI * 1.5 ** 3)).toBeCloseTo(1, 1);
  expect(vertices.length / 3 - triangles.length / 6).toBe(2);
  await expect(blob.isosurface(height / 10, 100)).rejects.toThrow('the limit is 100');
});
