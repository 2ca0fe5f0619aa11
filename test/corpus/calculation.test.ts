import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Run } from '../../src/domain/run/run.js';
import { toUnit } from '../../src/domain/units.js';
import { parseRadialTables } from '../../src/formats/conquest/ion.js';
import { Diagnostics } from '../../src/formats/diagnostics.js';
import { diskFile } from '../../src/formats/disk-file.js';
import { isRunFolder, readCalculation } from '../../src/ingest/calculation/index.js';
import { DiskFolder } from '../../src/ingest/disk-folder.js';
import { MemoryFolder, type RunFolder } from '../../src/ingest/run-folder.js';

const CORPUS = '../shared/corpus';
const RUNS = join(CORPUS, 'runs');
const names = readdirSync(RUNS, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('Conquest_input'))
  .map(dirname);

function read(source: string | RunFolder): Run {
  const diagnostics = new Diagnostics();
  const folder = typeof source === 'string' ? new DiskFolder(join(RUNS, source)) : source;
  return new Run({ ...readCalculation(folder, {}, diagnostics).run, diagnostics: diagnostics.all });
}

const TROUBLED: Record<string, string> = {
  'troubled/bad-species': 'FAILED',
  'troubled/scf-not-converged': 'FAILED',
  'troubled/scf-continued': 'NOT_CONVERGED',
  'troubled/killed-md': 'INCOMPLETE',
  'troubled/never-ran': 'NOT_STARTED',
};

test.each(names)('%s has its status, and no false alarm', (name) => {
  const run = read(name);
  expect(isRunFolder(new DiskFolder(join(RUNS, name)))).toBe(true);
  expect(run.status).toBe(TROUBLED[name] ?? 'COMPLETED');
  const alarms = run.diagnostics.filter(
    ({ severity, code }) => severity === 'ERROR' || /EDITED|STALE|LOST|DOUBTFUL|CLOSE|UNMATCHED|STEPS/.test(code),
  );
  expect(alarms).toEqual([]);
});

test.each(['si-md-nvt', 'si-md-npt', 'v1.0/si-md'])('%s ends with the energy of the last row of md.stats', (name) => {
  const lastRow = readFileSync(join(RUNS, name, 'md.stats'), 'utf8')
    .trim()
    .split('\n')
    .at(-1)!;
  expect(read(name).structure()!.energy).toBeCloseTo(Number(lastRow.trim().split(/\s+/)[1]), 5);
});

test("version 1.0's stress is its printed value over the volume", () => {
  const run = read('v1.0/si-relax');
  expect(run.stress![0][0]).toBeCloseTo(-0.37768998 / 10.26 ** 3, 10);
  expect(run.steps.map(({ structure }) => structure?.atomCount)).toEqual([8, 8, 8, 8, 8, 8]);
});

test("the ion files give the orbital counts of the log's table", () => {
  const { species } = read('mno-afm').structure()!;
  expect(species.map(({ shells }) => shells!.reduce((sum, { l }) => sum + 2 * l + 1, 0))).toEqual([13, 13, 9]);
  expect(species.map(({ orbitalCount }) => orbitalCount)).toEqual([13, 13, 9]);
});

test('every radial function of an ion file is normalised', () => {
  const norms = parseRadialTables(diskFile(join(RUNS, 'water-relax/O_DZP.ion'))).map(({ l, step, values }) =>
    values.reduce((sum, value, at) => sum + value ** 2 * (at * step) ** (2 * l + 2) * step, 0),
  );
  expect(norms).toEqual(Array.from({ length: 5 }, () => expect.closeTo(1, 4)));
});

test("a user's log and coordinates need no input and no species map", () => {
  const wild = (name: string) => readFileSync(join(CORPUS, 'wild/conquest2a', name));
  const run = read(new MemoryFolder({ 'o.txt': wild('test_output.txt'), 'c.in': wild('test_output_input_coords.in') }));
  expect(run).toMatchObject({ status: 'COMPLETED', processes: 8, wallTime: 1395.037, diagnostics: [] });
  expect(run.structure()!.formula).toBe('Bi2Mn14O24');
  expect(run.totalMoment).toBeCloseTo(-8, 4);
  expect(toUnit(run.stress![2][2], 'GPA')).toBeCloseTo(0.46505454, 8);
});
