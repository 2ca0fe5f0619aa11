import { expect, test } from 'vitest';
import { FourierTransform } from '../../src/domain/fourier/fourier-transform.js';
import type { Slice } from '../../src/domain/grid/slice.js';
import { add, norm, scale, subtract, type Vector } from '../../src/domain/math/vector.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { readGrids } from '../../src/formats/grid/read.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { fileOf, gridOf, largestDifference, positionOfPoint, SKEWED } from '../support/grids.js';

/** Cubic interpolation is exact for it, and it does not repeat. */
const cubic = ([x, y, z]: Vector) => 1 + x - 0.3 * y * z + 0.05 * z ** 3;
const structure = Structure.of(
  [
    ['O', [1.2, 0, 1]],
    ['H', [5.2, 0.5, 1]],
  ],
  SKEWED,
);
const box = gridOf(cubic, { shape: [8, 10, 12], structure }).bound();
const placesOf = ({ origin, u, v, shape, values }: Slice) =>
  Array.from(values, (_, at) => add(origin, add(scale(u, Math.floor(at / shape[1])), scale(v, at % shape[1]))));

test('values are right up to the faces, and lost past them', async () => {
  for (const indices of [
    [0.3, 8.6, 10.9],
    [7, 0, 0.1],
    [6.5, 9, 5],
  ] as Vector[]) {
    const value = await box.valueAt([indices[0] / 8, indices[1] / 10, indices[2] / 12]);
    expect(value).toBeCloseTo(cubic(box.positionAt(indices)), 10);
  }
  for (const x of [-0.01, 0.9, 1.5]) expect(await box.valueAt([x, 0.5, 0.5])).toBeNaN();
});

test.each([
  [[0, 0, 1], [0, 1, 2], true],
  [[1, 1, 0], [2], true],
  [[1, 1, 1], [0, 1, 2], false],
] as [Vector, number[], boolean][])('the slice (%j), bounded along %j, invents nothing', async (hkl, axes, isWhole) => {
  const grid = gridOf(cubic, { shape: [8, 10, 12] }).bound(axes);
  const slice = await grid.slice({ hkl, offset: isWhole ? 0.5 : 1.4, resolution: 21, closed: true });
  expect(slice.values.some(Number.isNaN)).toBe(!isWhole);
  const isInside = (place: Vector) =>
    grid.indicesAt(place).every((index, axis) => {
      const margin = axes.includes(axis) ? -1e-9 : 1;
      return index >= margin && index <= grid.shape[axis] - 1 - margin;
    });
  const errors = placesOf(slice).flatMap((place, at) => (isInside(place) ? [slice.values[at] - cubic(place)] : []));
  expect(errors.length).toBeGreaterThan(20);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-9);
});

test('resampling keeps the first and the last point', async () => {
  const finer = await box.resample(box.withShape([15, 7, 30]));
  const exact = Array.from({ length: finer.pointCount }, (_, at) => cubic(positionOfPoint(finer, at)));
  expect(largestDifference(await finer.values(), exact)).toBeLessThan(1e-9);
  expect(largestDifference(finer.positionAt([14, 6, 29]), box.positionAt([7, 9, 11]))).toBeLessThan(1e-12);
});

test('atoms and spheres have no images', async () => {
  const values = await box.values();
  for (const [centre, radius] of [
    [[1.2, 0, 1], 3],
    [[-30, 2, 2], 33],
  ] as [Vector, number][]) {
    const kept = values.map((value, at) => (norm(subtract(positionOfPoint(box, at), centre)) <= radius ? value : 0));
    expect(await box.mask([{ centre, radius }]).values()).toEqual(kept);
  }
  expect((await box.lineProfile({ atoms: [1, 2] }, 2)).values[1]).toBeCloseTo(cubic([5.2, 0.5, 1]), 10);
  await expect(box.sphereIntegrals({ atom: 1, radius: 2 }, 5)).rejects.toThrow('The largest that fits');
  expect(() => box.repeat([1, 2, 1])).toThrow('ends along b');
});

test('a surface does not appear between the last plane and the first', async () => {
  const ramp = gridOf((position) => SKEWED.toFractional(position)[2], { origin: [0, 0, 0] });
  expect((await ramp.isosurface(0.51)).area / (await ramp.bound([2]).isosurface(0.51)).area).toBeCloseTo(2, 9);
});

test('a centre moves only the phases of a transform', async () => {
  const reading = { quantity: 'MAGNITUDE', normalisation: 'NONE' } as const;
  const cut = async (centre: Vector | null) =>
    (await (await FourierTransform.of(box, { centre })).cut([0, 0, 0], [1, 2, 1], 8, reading)).values;
  expect(largestDifference(await cut([1.2, 0, 1]), await cut(null))).toBeLessThan(1e-8);
});

test('it stays bounded through other operations, and through XSF', async () => {
  const slab = gridOf(cubic, { shape: [8, 10, 12], structure });
  expect(slab.bound([2]).permute([2, 0, 1]).cell.periodic).toEqual([false, true, true]);
  expect(slab.combine('ADD', slab.bound([1])).cell.periodic).toEqual([true, false, true]);
  const [read] = readGrids(memoryFile('cut.xsf', await fileOf(slab.bound([2]), 'XSF')));
  expect([read.shape, read.cell.periodic]).toEqual([
    [8, 10, 12],
    [true, true, false],
  ]);
  expect(largestDifference(await read.values(), await slab.values())).toBeLessThan(1e-3);
});
