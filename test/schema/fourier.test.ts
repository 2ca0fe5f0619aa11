import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ANGSTROM_PER_BOHR } from '../../src/domain/units.js';
import { packagePath } from '../../src/package.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder } from '../support/scratch.js';

const db = await testDatabase([packagePath('examples/mno-afm')]);
const onSpin = async (selection: string) =>
  (await db.select('mno-afm', `density(spin: DIFFERENCE) { ${selection} }`)).density;
const onGrid = async (id: string, selection: string) => (await db.query(`{ grid(id: "${id}") { ${selection} } }`)).grid;
const modelId = async (args: string) =>
  (await db.select('mno-afm', `structure { model(${args}) { id } }`)).structure.model.id;
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));

const BLOB = await modelId('orbitals: [{ atoms: [1], width: 0.3, amplitude: 2 }], shape: [30, 32, 36]');
const blobAt = (q: number) => 2 * Math.exp(-((0.3 * q) ** 2) / 2);
const C = 8.46 * ANGSTROM_PER_BOHR;

describe('the transform of a grid', () => {
  it('gives the magnetic reflection of MnO, and no ferromagnetic one', async () => {
    const { fourier } = await onSpin('fourier { at(hkl: [[0, 0, 1], [0, 0, 2]]) { re q } }');
    expect(fourier.at).toEqual([
      { re: expect.closeTo(16.2357, 3), q: expect.closeTo((2 * Math.PI) / C, 8) },
      { re: expect.closeTo(0, 2), q: expect.closeTo((4 * Math.PI) / C, 8) },
    ]);
  });

  it('takes and gives wavenumbers in 1/Å', async () => {
    const { fourier } = await onGrid(
      BLOB,
      `fourier(atom: 1, padding: 3) {
        plane(k: 1.7, qMax: 4) { shape origin u v values }
        byIndex: plane(index: -2, axis: A) { millerIndex }
        cut(from: [1, 0, 0], to: [1, 3, 4], coordinates: CARTESIAN, points: 3, quantity: REAL) { positions q values }
        formFactor(qMax: 6, points: 3) { q values }
      }`,
    );
    const { shape, origin, u, v, values } = fourier.plane;
    expect(origin[2]).toBeCloseTo(1.7, 10);
    expect(values[5 * shape[1] + 7]).toBeCloseTo(
      blobAt(Math.hypot(origin[0] + 5 * u[0], origin[1] + 7 * v[1], 1.7)) ** 2,
      6,
    );
    expect(fourier.byIndex.millerIndex).toBeCloseTo(-2 / 3, 12);
    expect(fourier.cut.positions).toEqual(near([0, 2.5, 5]));
    expect(fourier.cut.values).toEqual(near([1, 7.25, 26].map(Math.sqrt).map(blobAt)));
    expect(fourier.formFactor).toEqual({ q: near([0, 3, 6]), values: near([0, 3, 6].map((q) => blobAt(q) / 2)) });
  });

  it('is exported as a cube that reads in 1/Å', async () => {
    const { fourier } = await onGrid(BLOB, 'fourier(atom: 1, padding: 2) { export(qMax: 2) { name text } }');
    const rows = fourier.export.text
      .trim()
      .split('\n')
      .slice(2)
      .map((line) => line.trim().split(/\s+/).map(Number));
    const corner = Math.hypot(...rows[0].slice(1, 4)) * ANGSTROM_PER_BOHR;
    expect(fourier.export.name).toBe('mno-afm-model-fourier.cube');
    expect(rows[3][3] * ANGSTROM_PER_BOHR).toBeCloseTo(Math.PI / C, 5);
    expect(rows[4][0]).toBeCloseTo(blobAt(corner) ** 2, 4);
  });

  it('draws a map with its cuts, and notes when the cell cuts through an atom', async () => {
    const figure =
      'plane { figure(cuts: [{ from: [0, 0], to: [3, 4] }], coordinates: CARTESIAN) { spec export { notes } } }';
    const { whole, split } = await onGrid(
      BLOB,
      `whole: fourier(atom: 1, padding: 2) { ${figure} } split: fourier(padding: 2) { ${figure} }`,
    );
    const [map, cuts] = JSON.parse(whole.plane.figure.spec).panels;
    expect(map.paths).toEqual([[near([0, 0]), near([3, 4])]]);
    expect(cuts.series[0].y.at(-1)).toBeCloseTo(blobAt(5) ** 2, 6);
    expect(whole.plane.figure.export.notes).toEqual([]);
    expect(split.plane.figure.export.notes).toEqual([expect.stringContaining('100% of the peak')]);
  });

  it.each([
    ['fourier { at(hkl: [[0, 0, 500]]) { re } }', 'BAD_INPUT: (0, 0, 500) is beyond'],
    ['fourier { at(hkl: [[1, 1]]) { re } }', 'three numbers'],
    ['fourier(padding: 0) { padding }', '`padding`'],
    ['fourier(padding: 64) { export { url } }', 'LIMIT_EXCEEDED'],
    ['fourier { plane(index: 1, k: 1) { shape } }', 'not both'],
    ['fourier { formFactor { q } }', 'an atom or a centre'],
    ['fourier(atom: 1) { formFactor { q } }', 'the two signs cancel'],
    ['model(orbitals: [{ atoms: [9], width: 1 }]) { id }', 'Orbital 1: '],
    ['model(orbitals: [{ atoms: [1], width: 1, mix: [{ shape: SP }] }]) { id }', 'only single'],
  ])('refuses %s', async (selection, message) => {
    expect(await db.refusal('mno-afm', `density(spin: DIFFERENCE) { ${selection} }`)).toContain(message);
  });

  it('is plotted from the command line', () => {
    const file = join(scratchFolder(), 'cut.csv');
    const flags = ['--grid', BLOB, '--around', '1', '--to', '0,0,2', '--points', '3', '--quantity', 'real'];
    const { stderr, status } = conquestdb([
      'plot',
      'mno-afm',
      'fourier-cut',
      ...flags,
      '--db',
      db.location,
      '-o',
      file,
    ]);
    expect(status, stderr).toBe(0);
    const q = (4 * Math.PI) / C;
    expect(readFileSync(file, 'utf8').trim().split('\n').at(-1)!.split(',').map(Number)).toEqual(
      near([q, blobAt(q)], 5),
    );
  });
});

describe('models', () => {
  it('multiply to an overlap that can be transformed', async () => {
    const [first, second] = await Promise.all(
      [1, 1.4].map((x) =>
        modelId(`orbitals: [{ centre: [${x}, 1, 1], width: 0.2 }], kind: WAVEFUNCTION, spacing: 0.12`),
      ),
    );
    const { combine } = await onGrid(
      first,
      `combine(operation: MULTIPLY, with: "${second}") { fourier { at(hkl: [[0, 0, 1]]) { magnitude q } } }`,
    );
    const [{ magnitude, q }] = combine.fourier.at;
    expect(magnitude).toBeCloseTo(Math.exp(-0.5 - (0.2 * q) ** 2 / 2), 6);
  });

  it('are fitted in Å and degrees', async () => {
    const id = await modelId('orbitals: [{ atoms: [2], shape: PX, width: 0.3, rotation: [0, 0, 20] }], spacing: 0.2');
    const { fit } = await onGrid(
      id,
      'fit(orbitals: [{ atoms: [2], shape: PX, width: 0.4 }], vary: [WIDTH, ROTATION]) { parameters { value determined } }',
    );
    expect(fit.parameters.slice(2).map(({ value }) => value)).toEqual(near([0, 20], 4));
    expect(fit.parameters[0].value).toBeCloseTo(0.3, 6);
    expect(fit.parameters[1].determined).toBe(false);
  });

  it('give the Mn moment of MnO', async () => {
    const { mask } = await onSpin(`mask(keep: [{ atom: 1, radius: 1.1 }, { atom: 3, radius: 1.1 }]) {
      values absoluteIntegral
      fit(orbitals: [{ atoms: [1], shape: D_SHELL, effectiveCharge: 8 }, { atoms: [3], shape: D_SHELL, effectiveCharge: 8 }]) {
        converged warnings rSquared rmsResidual pointCount parameters { value } residual { id }
      }
    }`);
    const { fit } = mask;
    const [up, charge, down] = fit.parameters.map(({ value }) => value);
    expect(fit).toMatchObject({ converged: true, warnings: [], pointCount: mask.values.filter(Boolean).length });
    expect(fit.rSquared).toBeGreaterThan(0.95);
    expect(up / (mask.absoluteIntegral / 2)).toBeCloseTo(1, 1);
    expect(down).toBeCloseTo(-up, 2);
    // Clementi's effective charge for the 3d shell of a free Mn atom is 10.5.
    expect(Math.abs(charge - 10.5)).toBeLessThan(1);
    const { values } = await onGrid(fit.residual.id, 'values');
    expect(Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / fit.pointCount)).toBeCloseTo(
      fit.rmsResidual,
      10,
    );
  });
});
