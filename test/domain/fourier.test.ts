import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FourierTransform } from '../../src/domain/fourier/fourier-transform.js';
import { ChargeGrid } from '../../src/domain/grid/charge-grid.js';
import { GridGeometry } from '../../src/domain/grid/geometry.js';
import { apply } from '../../src/domain/math/matrix.js';
import { add, dot, norm, scale, subtract } from '../../src/domain/math/vector.js';
import { OrbitalModel } from '../../src/domain/models/orbital-model.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { ANGSTROM_PER_BOHR } from '../../src/domain/units.js';

const SKEWED = new Cell([
  [9, 0.5, 0],
  [2, 10, 1],
  [-1, 1.5, -11],
]);
const REAL = { quantity: 'REAL', normalisation: 'NONE' } as const;
const IMAGINARY = { quantity: 'IMAGINARY', normalisation: 'NONE' } as const;

function noisyGrid(shape, isComplex = false) {
  const noise = (seed) =>
    Float64Array.from({ length: shape[0] * shape[1] * shape[2] }, (_, at) => Math.sin(seed + at * at));
  return new ChargeGrid({
    name: 'noise',
    shape,
    cell: SKEWED,
    origin: [1, -2, 0.7],
    real: noise(1),
    imaginary: isComplex ? noise(2) : null,
  });
}

/** The definition, point by point. With a centre, each point stands at its image in the cell around it. */
async function bruteForce(grid: ChargeGrid, q, centre) {
  const [re, im] = [await grid.values(), await grid.imaginaryValues()];
  const [, rows, columns] = grid.shape;
  const sum = [0, 0];
  re.forEach((value, at) => {
    let r = grid.positionAt([Math.floor(at / rows / columns), Math.floor(at / columns) % rows, at % columns]);
    if (centre) r = grid.cell.toCartesian(grid.cell.toFractional(subtract(r, centre)).map((x) => x - Math.round(x)));
    const [cosine, sine] = [Math.cos(dot(q, r)), -Math.sin(dot(q, r))];
    sum[0] += (value * cosine - (im?.[at] ?? 0) * sine) * grid.voxelVolume;
    sum[1] += (value * sine + (im?.[at] ?? 0) * cosine) * grid.voxelVolume;
  });
  return sum;
}

const side = fc.integer({ min: 3, max: 7 });
const cases = fc.record({
  shape: fc.tuple(side, side, side),
  isComplex: fc.boolean(),
  padding: fc.integer({ min: 1, max: 3 }),
  centre: fc.constantFrom(null, [0.31, 7.7, -23.1]),
  axis: fc.constantFrom(0, 1, 2),
  pick: fc.nat(),
});

describe('a Fourier transform', () => {
  it('equals its definition by every route, for any cell, origin, centre and padding', async () => {
    await fc.assert(
      fc.asyncProperty(cases, async ({ shape, isComplex, padding, centre, axis, pick }) => {
        const grid = noisyGrid(shape, isComplex);
        const transform = await FourierTransform.of(grid, { padding, centre });
        const expectAt = async (q, ...parts) => {
          const expected = await bruteForce(grid, q, centre);
          parts.forEach((part, at) => expect(part).toBeCloseTo(expected[at], 8));
        };

        const all = Array.from({ length: 27 }, (_, at) => [
          (at % 3) - 1,
          (Math.floor(at / 3) % 3) - 1,
          Math.floor(at / 9) - 1,
        ]);
        for (const list of [all, all.slice(pick % 20, (pick % 20) + 4)]) {
          for (const { hkl, re, im } of await transform.structureFactors(list))
            await expectAt(apply(hkl, SKEWED.reciprocal), re, im);
        }

        const [plane, planeIm] = [
          await transform.plane(axis, -0.37, REAL),
          await transform.plane(axis, -0.37, IMAGINARY),
        ];
        const at = pick % plane.values.length;
        const q = add(
          plane.origin,
          add(scale(plane.u, Math.floor(at / plane.shape[1])), scale(plane.v, at % plane.shape[1])),
        );
        expect(dot(q, SKEWED.vectors[axis]) / (2 * Math.PI)).toBeCloseTo(-0.37, 10);
        await expectAt(q, plane.values[at], planeIm.values[at]);

        const cut = await transform.cut([-1, 0.2, 0], [1, 1, -1.2], 5, REAL);
        await expectAt(apply([0.5, 0.8, -0.9], SKEWED.reciprocal), cut.values[3]);

        const [volume, volumeIm] = [await transform.toGrid(REAL), await transform.toGrid(IMAGINARY)];
        const [, rows, columns] = volume.shape;
        const point = pick % volume.pointCount;
        const position = volume.positionAt([
          Math.floor(point / rows / columns),
          Math.floor(point / columns) % rows,
          point % columns,
        ]);
        await expectAt(
          scale(position, ANGSTROM_PER_BOHR ** 2),
          (await volume.values())[point],
          (await volumeIm.values())[point],
        );
      }),
      { numRuns: 40 },
    );
  });

  it.each([false, true])(
    'gives a long cut, and many reflections, of several slabs (complex: %s)',
    async (isComplex) => {
      const grid = noisyGrid([41, 9, 12], isComplex);
      const centre = [0.31, 2.2, -1.7] as const;
      const transform = await FourierTransform.of(grid, { centre });
      const [from, to] = [
        [-20, 4, -5.5],
        [20.4, -4.4, 5.9],
      ] as const;
      const { values } = await transform.cut(from, to, 301, IMAGINARY);
      for (const at of [0, 77, 300]) {
        const q = apply(add(from, scale(subtract(to, from), at / 300)), SKEWED.reciprocal);
        expect(values[at]).toBeCloseTo((await bruteForce(grid, q, centre))[1], 9);
      }
      const [{ re, im }] = await transform.structureFactors(Array(13).fill([17, -3, -2]));
      const exact = await bruteForce(grid, apply([17, -3, -2], SKEWED.reciprocal), centre);
      expect([re, im]).toEqual(exact.map((part) => expect.closeTo(part, 9)));
    },
  );

  it('refuses what the grid does not resolve, the ambiguous n/2 included', async () => {
    const transform = await FourierTransform.of(noisyGrid([6, 5, 4]));
    expect(await transform.structureFactors([[-2, 2, 1]])).toHaveLength(1);
    for (const hkl of [
      [3, 0, 0],
      [0, -3, 0],
      [0, 0, 2],
    ])
      await expect(transform.structureFactors([hkl])).rejects.toThrow('beyond what a grid of 6×5×4 points resolves');
    await expect(transform.plane(2, 2.1, REAL)).rejects.toThrow('beyond');
    await expect(transform.cut([0, 0, 0], [0, 2.6, 0], 3, REAL)).rejects.toThrow('beyond');
  });

  it('refuses lost values, and too much padding', async () => {
    const grid = noisyGrid([2, 2, 2]);
    await expect(FourierTransform.of(grid.with({ real: new Float64Array(8).fill(NaN, 7) }))).rejects.toThrow('lost');
    const transform = await FourierTransform.of(grid, { padding: 8, maxPoints: 1000 });
    await expect(transform.toGrid(REAL)).rejects.toThrow('16×16×16');
  });

  it('normalises to the peak of the whole transform', async () => {
    const transform = await FourierTransform.of(noisyGrid([5, 7, 3]));
    const volume = await transform.toGrid({ quantity: 'INTENSITY', normalisation: 'PEAK' });
    expect((await volume.summary()).max).toBeCloseTo(1, 12);
  });
});

describe('form factors', () => {
  const geometry = new GridGeometry({ shape: [54, 60, 64], cell: SKEWED, origin: [0.3, 0, -1] });
  const centre = [0.1, 0.2, -0.9] as const;
  const transformOf = (...orbitals) => FourierTransform.of(new OrbitalModel({ orbitals }).toGrid(geometry), { centre });

  it("is a Gaussian's, for an atom on the corner of the cell", async () => {
    const transform = await transformOf({ centre, width: 0.6, amplitude: 3 });
    const { q, values } = await transform.cut([0, 0, 0], [3.3, -4, 5], 12, REAL);
    values.forEach((value, at) => expect(value).toBeCloseTo(3 * Math.exp(-((0.6 * q[at]) ** 2) / 2), 7));
    expect(q[11]).toBeCloseTo(norm(apply([3.3, -4, 5], SKEWED.reciprocal)), 12);
    expect(await transform.window.edgeRatio()).toBeLessThan(1e-9);
    expect(await (await FourierTransform.of(transform.grid)).window.edgeRatio()).toBeGreaterThan(0.9);
  });

  it('is ⟨j₀⟩ of a 3d electron, whichever way it points', async () => {
    const transform = await transformOf({
      centre,
      shape: 'DXZ',
      effectiveCharge: 10,
      amplitude: 2,
      rotation: [1, 2, 3],
    });
    const { q, values } = await transform.formFactor(6, 13, { quantity: 'REAL', normalisation: 'ORIGIN' });
    values.forEach((value, at) => {
      const x = (q[at] / (20 / 3)) ** 2;
      expect(value).toBeCloseTo(((1 - 3 * x) * (3 - x)) / 3 / (1 + x) ** 6, 4);
    });
    await expect(transform.formFactor(100, 5, REAL)).rejects.toThrow('only up to');
  });

  it('is not divided by an F(0) in which two signs cancel', async () => {
    const transform = await transformOf({ centre, width: 0.6 }, { centre: [3, 3, 3], width: 0.6, spin: 'DOWN' });
    await expect(transform.formFactor(1, 2, { quantity: 'REAL', normalisation: 'ORIGIN' })).rejects.toThrow('cancel');
  });
});
