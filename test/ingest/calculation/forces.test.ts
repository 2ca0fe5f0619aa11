import { describe, expect, test } from 'vitest';
import type { Run } from '../../../src/domain/run/run.js';
import { before, codesOf, example, hydrogen, read } from './folders.js';

const forcesOf = (run: Run) => run.structure()!.forces;
const near = (values: ArrayLike<number>, digits: number) =>
  Array.from(values, (value) => expect.closeTo(value, digits));
const missing = (run: Run) => run.diagnostics.find(({ code }) => code === 'FORCES_NOT_WRITTEN');

describe('forces that the log leaves out', () => {
  test("of a relaxation come from Conquest_out_ase, in the log's units, for the last step alone", () => {
    const run = read(hydrogen('cg-ase'));
    expect([...forcesOf(run)!]).toEqual(near(forcesOf(read(hydrogen('cg-table')))!, 8));
    expect(run.steps.map(({ structure }) => Boolean(structure!.forces))).toEqual([false, false, true]);
  });

  test('of a static run come from trajectory.xyz', () => {
    expect([...forcesOf(read(hydrogen('static-xyz')))!]).toEqual(near([0, 0, -0.0559151, 0, 0, 0.0559151], 7));
  });

  test.each(['spin-ase', 'md-ase', 'md-xyz', 'quench'])("of %s have the log's largest force", (name) => {
    const run = read(hydrogen(name));
    expect(Math.max(...forcesOf(run)!.map(Math.abs))).toBeCloseTo(run.maxForce!, 7);
    expect(missing(run)).toBeUndefined();
  });

  test('of MD are not those of an earlier frame', () => {
    const run = read(hydrogen('md-sparse'));
    expect(forcesOf(run)).toBeNull();
    expect(missing(run)?.severity).toBe('INFO');
  });

  test('of MD are found at the end of a long md.frames, whatever comes before', () => {
    const files = hydrogen('quench');
    const long = hydrogen('md-sparse')['md.frames'].repeat(200) + files['md.frames'];
    expect(forcesOf(read({ ...files, 'md.frames': long }))).toEqual(forcesOf(read(files)));
  });

  test("are never another run's", () => {
    const [none, spin] = [hydrogen('static-none'), hydrogen('spin-ase')];
    const moved = hydrogen('static-xyz')['trajectory.xyz'].replace(/( H +)2\.1/, '$12.2');
    const others = [
      { ...none, Conquest_out_ase: spin.Conquest_out_ase, 'trajectory.xyz': moved },
      { ...spin, Conquest_out_ase: hydrogen('cg-ase').Conquest_out_ase },
      { ...spin, Conquest_input: spin.Conquest_input.replace('ASEFile T', 'ASEFile F') },
      { ...spin, Conquest_out_ase: before(spin.Conquest_out_ase, 'end of force') },
    ];
    for (const files of others) {
      const run = read(files);
      expect(forcesOf(run)).toBeNull();
      expect(missing(run)).toMatchObject({
        severity: 'WARNING',
        message: expect.stringContaining('AtomOutputThreshold'),
      });
    }
  });
});

test('other columns of trajectory.xyz shift no force', () => {
  const water = example('water-relax');
  const text = water['trajectory.xyz']
    .replaceAll('pos:R:3:forces:R:3', 'pos:R:3:tag:S:1:q:R:2:forces:R:3:Z:I:1')
    .replace(/^(\s+[a-z_]+(?:\s+\S+){3})(.*)$/gim, '$1 core 0.5 -0.5$2 8');
  const forces = (files: typeof water) => read(files).steps.map(({ structure }) => structure?.forces);
  expect(text).toContain('core');
  expect(forces({ ...water, 'trajectory.xyz': text })).toEqual(forces(water));
  expect(forces({ ...water, 'trajectory.xyz': '' })).not.toEqual(forces(water));
});

describe('a test of the forces', () => {
  const all = hydrogen('tf-all');

  test('has the results of a static run of its input', () => {
    const [run, plain] = [read(all), read(hydrogen('static-xyz'))];
    expect(run.energy).toBeCloseTo(plain.energy!, 11);
    expect([...forcesOf(run)!]).toEqual(near(forcesOf(plain)!, 8));
    expect(run.stress![2][2]).toBeCloseTo(plain.stress![2][2]!, 10);
    expect(codesOf(run)).toContain('FORCE_TEST');
  });

  test('is static whatever type of run the input names', () => {
    const Conquest_out = all.Conquest_out.replace('static calculation', 'CG atomic relaxation');
    expect(read({ ...all, Conquest_out })).toMatchObject({ kind: 'STATIC', status: 'COMPLETED' });
  });

  test('of one term has no results', () => {
    expect(read(hydrogen('tf-2'))).toMatchObject({ status: 'COMPLETED', energy: null, maxForce: null });
  });
});

describe('the volume in the log', () => {
  const files = hydrogen('pao-ok');
  const withVolume = (text: string) =>
    files.Conquest_out.replace(/Simulation cell dim.*\n/, `$&\n    Simulation cell volume: ${text}\n`);

  test.each(['512.0000 a0**3', '************ a0**3', '75.8705 A **3'])('of %s leaves the cell as it is', (text) => {
    expect(read({ Conquest_out: withVolume(text) }).structure()!.cell!.volume).toBeCloseTo(512, 9);
  });

  test('of a cell with other angles leaves the atoms with no cell, unless a file has that volume', () => {
    const Conquest_out = withVolume('443.4050 a0**3');
    const alone = read({ Conquest_out });
    expect(alone.structure()).toMatchObject({ cell: null, formula: 'H2', energy: alone.energy });
    expect(codesOf(alone)).toContain('CELL_UNKNOWN');
    expect(read({ ...files, Conquest_out }).structure()!.cell).toBeNull();
    const hexagonal = '8 0 0\n4 6.92820323 0\n0 0 8\n2\n4 4 3.2 1 T T T\n4 4 4.8 1 T T T\n';
    expect(read({ Conquest_out, 'c.dat': hexagonal }).structure()!.cell!.volume).toBeCloseTo(443.405, 3);
  });
});
