import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Run } from '../../src/domain/run/run.js';
import { readRun } from '../../src/ingest/read-run.js';

const CORPUS = '../shared/corpus';
const read = (name: string) => readRun(join(CORPUS, name));
const textOf = (path: string) => readFileSync(join(CORPUS, path), 'utf8');
const messageOf = (run: Run, code: string) => run.diagnostics.find((each) => each.code === code)?.message;

const methods = readdirSync(join(CORPUS, 'methods'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('Conquest_out'))
  .map(dirname);

/** The first uses up its three variations of the blips, and the second its three steps. */
const UNCONVERGED = ['blips-h2', 'vdw-h2-relax'];
const ENERGY = /(?:\|\* Harris-Foulkes energy +=|IntEnergy:|GeomOpt - Iter.*? E:) +(\S+)( eV)?/g;

test.each(methods)('methods/%s has its status, the last energy of its log, and no false alarm', async (name) => {
  const run = await read(`methods/${name}`);
  const last = [...textOf(`methods/${name}/Conquest_out`).matchAll(ENERGY)].at(-1);
  const printed = last && Number(last[1]) / (last[2] ? 27.21138602 : 1);
  expect(run.status).toBe(UNCONVERGED.includes(name) ? 'NOT_CONVERGED' : 'COMPLETED');
  expect(run.energy === null).toBe(printed === undefined);
  expect(run.energy ?? 0).toBeCloseTo(printed ?? 0, 5);
  expect(run.structure()!.energy).toBe(run.energy);
  const alarms = run.diagnostics.filter(
    ({ severity, code }) => severity === 'ERROR' || /EDITED|STALE|LOST|DOUBTFUL|CLOSE|UNMATCHED/.test(code),
  );
  expect(alarms).toEqual([]);
});

test('the dispersion energy alone is told, and is no total energy', async () => {
  const run = await read('methods/only-disp');
  expect(run.energy).toBeNull();
  expect(messageOf(run, 'DISPERSION_ONLY')).toContain('-0.000188390293792 Ha');
});

test('DeltaSCF gives the excited state, and says so', async () => {
  const [water, triplet] = [await read('methods/dscf-water'), await read('methods/dscf-triplet')];
  expect(messageOf(water, 'EXCITED_STATE')).toContain('7.8400 eV');
  expect(water.structure()!.forces![2]).toBe(-0.2682368126);
  expect(messageOf(triplet, 'EXCITED_STATE')).toBeDefined();
  expect(triplet.totalMoment).toBeCloseTo(3 - 5, 4);
});

test('constrained DFT says that its state is constrained', async () => {
  expect(messageOf(await read('methods/cdft-n2'), 'CONSTRAINED_STATE')).toBeDefined();
});

test('the last step of MD has its forces', async () => {
  const { forces } = (await read('methods/md-nve')).structure()!;
  expect([...forces!.subarray(0, 3)]).toEqual([-0.06824571906, 0.02129784726, 0.009621984343]);
});

describe('faults', () => {
  test.each([
    ['methods/relax-fire', { kind: 'RELAXATION', status: 'COMPLETED' }],
    ['faults/fire-short', { kind: 'RELAXATION', status: 'NOT_CONVERGED' }],
    ['faults/ms-unconv', { kind: 'STATIC', status: 'NOT_CONVERGED' }],
    ['faults/abort-on-other-rank', { status: 'FAILED', statusReason: 'Fail in opening Lmatrix file in Binary.' }],
    ['faults/testforces', { status: 'COMPLETED', energy: -1.122593333216 }],
  ])('%s', async (name, facts) => {
    expect(await read(name)).toMatchObject(facts);
  });

  test('srun-label is mno-forces', async () => {
    const [labelled, plain] = [await read('faults/srun-label'), await read('runs/mno-forces')];
    const { energy, stress, scfCycles, totalMoment, status } = plain;
    expect(labelled).toMatchObject({ energy, stress, scfCycles, totalMoment, status });
    expect(labelled.structure()!.forces).toEqual(plain.structure()!.forces);
  });

  test('200 atoms have the forces of Conquest_out_ase', async () => {
    const rows = textOf('faults/forces-200-atoms/Conquest_out_ase').matchAll(/force: +\d+ +(\S+) +(\S+) +(\S+)/g);
    const { forces } = (await read('faults/forces-200-atoms')).structure()!;
    expect([...forces!]).toEqual([...rows].flatMap((row) => row.slice(1).map(Number)));
  });

  test('a test of the forces has the first table', async () => {
    const { forces } = (await read('faults/testforces')).structure()!;
    expect([forces![2], forces![5]]).toEqual([-0.0506089226, 0.0506089226]);
  });

  test('a cell that is not right-angled is left out, with a warning', async () => {
    const run = await read('faults/skew-cell-from-log');
    expect(run.structure()).toMatchObject({ cell: null, formula: 'Si2' });
    expect(run.volume! * 0.52917721067 ** 3).toBeCloseTo(40.01, 2);
    expect(messageOf(run, 'CELL_UNKNOWN')).toBeDefined();
  });

  test('other columns before the forces in trajectory.xyz change nothing', async () => {
    const [extra, plain] = [await read('faults/extra-xyz-columns'), await read('runs/water-relax')];
    expect(extra.structure()!.forces).toHaveLength(9);
    expect(extra.structure()!.forces).toEqual(plain.structure()!.forces);
  });
});
