import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GridGeometry } from '../../src/domain/grid/geometry.js';
import { fitOrbitals } from '../../src/domain/models/fit.js';
import { OrbitalFunction } from '../../src/domain/models/orbital-function.js';
import { OrbitalModel } from '../../src/domain/models/orbital-model.js';
import { ORBITAL_SHAPES } from '../../src/domain/models/orbital.js';
import { gaussian, hydrogenLike, reachOf } from '../../src/domain/models/radial.js';
import { Cell } from '../../src/domain/structure/cell.js';

const cell = new Cell([
  [6, 0, 0],
  [1.5, 6, 0],
  [0.5, -1, 7],
]);
const geometry = new GridGeometry({ shape: [18, 20, 21], cell, origin: [-1, 0.2, 0] });
const centre = [0.1, 0.3, 6.4] as const;
const model = (orbitals, more = {}) => new OrbitalModel({ orbitals, ...more });
const gridOf = (orbitals, more = {}) => model(orbitals, more).toGrid(geometry);
const valuesOf = (fit) => fit.parameters.map(({ value }) => value);
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe('orbitals', () => {
  it('have normalised radial parts, with the mean radius of hydrogen', () => {
    const moment = (radial, power) => {
      const step = reachOf(radial, 2) / 5000;
      let sum = 0;
      for (let r = step / 2; r < 5000 * step; r += step)
        sum += radial.at(r) ** 2 * r ** (2 * radial.l + 2 + power) * step;
      return sum;
    };
    for (let l = 0; l <= 2; l++) {
      expect(moment(gaussian(l, 0.7), 0)).toBeCloseTo(1, 7);
      expect(moment(gaussian(l, 0.7), 2)).toBeCloseTo((2 * l + 3) * 0.49, 6);
      for (let n = l + 1; n <= 7; n++) {
        expect(moment(hydrogenLike(n, l, 2.5), 0)).toBeCloseTo(1, 6);
        expect(moment(hydrogenLike(n, l, 2.5), 1)).toBeCloseTo((3 * n * n - l * (l + 1)) / 5, 5);
      }
    }
  });

  it('hold their amplitude in any shape and orientation, across the boundary', async () => {
    const angle = fc.double({ min: -3, max: 3, noNaN: true });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...ORBITAL_SHAPES), fc.tuple(angle, angle, angle), async (shape, rotation) => {
        const grid = gridOf([{ centre, shape, rotation, width: 0.6, amplitude: 2.5, spin: 'DOWN' }]);
        expect(await grid.integral()).toBeCloseTo(-2.5, 7);
      }),
      { numRuns: 30 },
    );
  });

  it('point where they are told to', () => {
    const at = (orbital, ...point) => new OrbitalFunction({ effectiveCharge: 3, ...orbital }).real(...point);
    const lobe = at({ shape: 'PZ' }, 0, 0, 1);
    expect(lobe).toBeCloseTo((3 ** 2.5 * Math.exp(-1.5)) / Math.sqrt(32 * Math.PI), 12);
    expect(at({ shape: 'PZ', rotation: [0, Math.PI / 2, 0] }, 1, 0, 0)).toBeCloseTo(lobe, 12);
    expect(at({ shape: 'PX', rotation: [Math.PI / 2, 0, Math.PI / 2] }, 0, 0, 1)).toBeCloseTo(lobe, 12);
    expect(at({ shape: 'PY', zAxis: [2, 0, 0], xAxis: [1, 1, 0] }, 0, 0, 1)).toBeCloseTo(lobe, 12);
    expect(at({ shape: 'DX2_Y2', rotation: [0, 0, Math.PI / 4] }, 1, 2, 3)).toBeCloseTo(
      at({ shape: 'DXY' }, 1, 2, 3),
      12,
    );
    expect(at({ shape: 'SP3' }, 0, 0, 2)).toBeGreaterThan(2 * Math.abs(at({ shape: 'SP3' }, 0, 0, -2)));
  });

  it('sum every image, or none', async () => {
    const wide = [{ centre, width: 6.5 }];
    const { min, max } = await gridOf(wide).summary();
    expect([min! * cell.volume, max! * cell.volume]).toEqual(near([1, 1]));
    const onFace = [{ centre: geometry.positionAt([9, 10, -0.5]), width: 0.5 }];
    expect(await gridOf(onFace, { periodic: false }).integral()).toBeCloseTo(0.5, 6);
  });

  it('overlap as wavefunctions, and may be complex', async () => {
    const wave = (orbital) => gridOf([{ width: 0.4, centre, ...orbital }], { kind: 'WAVEFUNCTION' });
    const other = await wave({ shift: [0.8, 0, 0] }).values();
    const overlap = (await wave({}).values()).reduce((sum, value, at) => sum + value * other[at], 0);
    expect(overlap * geometry.voxelVolume).toBeCloseTo(Math.exp(-0.64 / (8 * 0.16)), 7);
    const circular = wave({
      mix: [
        { shape: 'PX', coefficient: 1 },
        { shape: 'PY', coefficient: 1, phase: Math.PI / 2 },
      ],
    });
    const py = await wave({ shape: 'PY', amplitude: Math.SQRT1_2 }).values();
    expect(Array.from((await circular.imaginaryValues())!)).toEqual(near(Array.from(py), 12));
  });

  it.each([
    [{ width: 1 }, 'Orbital 1: Give `atoms` or `centre`'],
    [{ centre }, '`effectiveCharge` for a hydrogen-like'],
    [{ centre, shape: 'DXY', n: 2, effectiveCharge: 1 }, 'from 3 to 7 for a d orbital'],
    [{ centre, width: 1, mix: [] }, 'not 0'],
    [{ centre, width: 1, zAxis: [0, 0, 0] }, 'two different directions'],
    [{ centre, effectiveCharge: 1e-4 }, 'too many images'],
    [{ centre, width: 1e-200 }, 'too small'],
  ])('refuse %j', (orbital, message) => {
    expect(() => gridOf([orbital])).toThrow(message);
  });
});

describe('a fit', () => {
  it('recovers amplitudes, sizes, a shift and an orientation', async () => {
    const d = { centre, shape: 'DXY', vary: ['AMPLITUDE', 'EFFECTIVE_CHARGE', 'ROTATION'] };
    const s = { centre: [2, 3, 3], vary: ['AMPLITUDE', 'WIDTH', 'SHIFT'] };
    const data = gridOf([
      { ...d, amplitude: 4.2, effectiveCharge: 9, rotation: [0.2, -0.1, 0.3] },
      { ...s, amplitude: 0.7, spin: 'DOWN', width: 0.6, shift: [0.2, 0, -0.3] },
    ]);
    const fit = await fitOrbitals(
      data,
      model([
        { ...d, effectiveCharge: 12 },
        { ...s, width: 0.4 },
      ]),
    );
    expect(valuesOf(fit)).toEqual(near([4.2, 9, 0.2, -0.1, 0.3, -0.7, 0.6, 0.2, 0, -0.3]));
    expect(fit).toMatchObject({ converged: true, warnings: [], rSquared: expect.closeTo(1, 10) });
  });

  it('recovers the mixing of a hybrid, and a shared width', async () => {
    const pair = (coefficient, width) => [
      {
        centre,
        width,
        mix: [
          { shape: 'S', coefficient: 1 },
          { shape: 'PZ', coefficient },
        ],
      },
      { centre: [2, 3, 3], width },
    ];
    const fit = await fitOrbitals(gridOf(pair(1.7, 0.5)), model(pair(0.5, 0.7)), {
      vary: ['COEFFICIENT', 'WIDTH'],
      shared: ['WIDTH'],
    });
    expect(valuesOf(fit)).toEqual(near([1.7, 0.5]));
    expect(fit.parameters[1].orbitals).toEqual([0, 1]);
  });

  it('gives uncertainties that match the scatter under noise', async () => {
    const clean = gridOf([{ centre, width: 0.6, amplitude: 2 }]);
    const values = await clean.values();
    let seed = 1;
    const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
    const pulls = [];
    for (let trial = 0; trial < 30; trial++) {
      const fit = await fitOrbitals(
        clean.with({ real: values.map((value) => value + 0.02 * noise()) }),
        model([{ centre, width: 0.5 }]),
      );
      expect(fit.converged).toBe(true);
      pulls.push(...fit.parameters.map(({ value, uncertainty }, at) => (value - [2, 0.6][at]) / uncertainty!));
    }
    expect(Math.abs(Math.hypot(...pulls) / Math.sqrt(pulls.length) - 1)).toBeLessThan(0.25);
  });

  it('sees only the points of the mask', async () => {
    const data = gridOf([{ centre, width: 0.6, amplitude: 2 }]);
    const values = await data.values();
    const mask = data.with({ real: values.map((value) => Number(value > 0.05)) });
    const spoiled = data.with({ real: values.map((value) => (value > 0.05 ? value : 9)) });
    const fit = await fitOrbitals(spoiled, model([{ centre, width: 1 }]), { mask });
    expect(valuesOf(fit)).toEqual(near([2, 0.6]));
    expect(fit.pointCount).toBe(values.filter((value) => value > 0.05).length);
  });

  it('says what the data does not determine, and when it stopped early', async () => {
    const pz = { centre, shape: 'PZ', width: 0.6 };
    const data = gridOf([{ ...pz, rotation: [0.3, 0.2, 0] }]);
    const axial = await fitOrbitals(data, model([pz]), { vary: ['ROTATION'] });
    expect(axial.parameters.map(({ uncertainty }) => uncertainty === null)).toEqual([false, false, true]);
    expect(axial.warnings).toEqual([expect.stringContaining('ROTATION Z of orbital 1')]);

    const twins = await fitOrbitals(data, model([pz, pz]), { shared: ['WIDTH'] });
    expect(twins.parameters.map(({ uncertainty }) => uncertainty === null)).toEqual([true, false, true]);

    const early = await fitOrbitals(data, model([{ ...pz, width: 1.5 }]), { maxIterations: 1 });
    expect(early.converged).toBe(false);
    expect(early.warnings[0]).toContain('did not converge');
  });

  it('gives up on an orbital that grows without end', async () => {
    const hollow = gridOf([{ centre, shape: 'P_SHELL', width: 1.2 }]);
    const mask = hollow.with({
      real: (await gridOf([{ centre, width: 0.6 }]).values()).map((value) => Number(value > 0.03)),
    });
    const fit = await fitOrbitals(hollow, model([{ centre, width: 1 }], { periodic: false }), { mask });
    expect(fit.converged).toBe(false);
    expect(fit.iterations).toBeLessThan(20);
  });

  it('refuses to vary what is not there', async () => {
    const orbitals = [{ centre, width: 0.6 }];
    const fit = (options) => fitOrbitals(gridOf(orbitals), model(orbitals), options);
    await expect(fit({ vary: ['EFFECTIVE_CHARGE'] })).rejects.toThrow('No orbital has');
    await expect(fit({ vary: [] })).rejects.toThrow('Nothing is left');
    await expect(fit({ shared: ['SHIFT'] })).rejects.toThrow('no orbital varies it');
  });
});
