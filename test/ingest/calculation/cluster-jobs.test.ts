import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Run } from '../../../src/domain/run/run.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { isRunFolder, readCalculation } from '../../../src/ingest/calculation/index.js';
import type { RunFolder } from '../../../src/ingest/run-folder.js';
import { before, codesOf, example, folderOf, prepared, read, type Files } from './folders.js';

const mno = example('mno-forces');
const killed = { ...mno, Conquest_out: before(mno.Conquest_out, 'PulayMixSC').replace('1 process', '4 processes') };
const ABORT = '  Error in process    2\n  Out of memory\n';
const TIME_LIMIT = 'slurmstepd: error: *** JOB 10 ON n1 CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***\n';

/** `ages` are in seconds, and 0 for the files that it does not name. */
function readAged(files: Files, ages: Record<string, number>): Run {
  const plain = folderOf(files);
  const folder: RunFolder = {
    fileNames: plain.fileNames,
    keep: () => {},
    file(name) {
      const file = plain.file(name);
      return file && { ...file, modifiedAt: 1e12 - 1000 * (ages[name] ?? 0) };
    },
  };
  const diagnostics = new Diagnostics();
  return new Run({ ...readCalculation(folder, {}, diagnostics).run, diagnostics: diagnostics.all });
}

describe('an abort outside the log', () => {
  test.each([
    [{ 'fort.11': ABORT }, {}],
    [{ 'fort.11': ABORT }, { 'fort.11': 2 }],
    [{ 'job.o7': `loading modules\n${ABORT}MPI_ABORT was invoked\n`, 'job.e7': '' }, {}],
    [{ 'slurm-9.out': TIME_LIMIT, 'slurm-10.out': ABORT, 'fort.11': ABORT }, {}],
    [{ 'slurm-9.out': ABORT, 'slurm-10.out': 'a later job that plots\n' }, { 'slurm-10.out': -3600 }],
    [{ 'slurm-9.out': ' 1:   Error in process    2\n12: noise\n 1:   Out of memory\n' }, {}],
    [{ 'nohup.out': ABORT.replace('Out of memory', 'An older reason') + ABORT }, {}],
  ])('fails the run (%#)', (files, ages) => {
    expect(readAged({ ...killed, ...files }, ages)).toMatchObject({ status: 'FAILED', statusReason: 'Out of memory' });
  });

  test.each([
    [{ 'fort.11': ABORT }, { 'fort.11': 600 }],
    [{ 'fort.11': ABORT.replace('   2', '9999') }, {}],
    [{ 'slurm-9.out': ABORT, 'slurm-10.out': '', 'fort.11': ABORT }, {}],
    [{ 'slurm-10.out': TIME_LIMIT, 'fort.11': ABORT }, {}],
  ])('of an earlier job does not (%#)', (files, ages) => {
    const run = readAged({ ...killed, ...files }, ages);
    expect(run.status).toBe('INCOMPLETE');
    expect(run.diagnostics).toContainEqual(
      expect.objectContaining({ code: 'STALE_FILE', message: expect.stringContaining('Out of memory') }),
    );
  });

  test('never fails a run that finished, and a script that quotes it is none', () => {
    expect(read({ ...mno, 'fort.11': ABORT }).status).toBe('COMPLETED');
    expect(read({ ...mno, Conquest_out: ABORT + mno.Conquest_out }).status).toBe('COMPLETED');
    expect(read({ ...killed, submit: 'grep "Error in process" fort.*\necho done\n' }).status).toBe('INCOMPLETE');
  });

  test('fails a run that has no log, unless the input was changed since', () => {
    const files = { ...prepared(['1 28.086 Si']), 'slurm-1.out': ABORT };
    expect(readAged(files, {}).status).toBe('FAILED');
    expect(readAged(files, { 'slurm-1.out': 600 }).status).toBe('NOT_STARTED');
  });
});

describe('a log with task labels', () => {
  const lines = mno.Conquest_out.trimEnd().split('\n');
  const plain = read({ 'job.out': mno.Conquest_out });
  const labels = fc.oneof(
    fc.tuple(fc.integer({ min: 1, max: 7 }), fc.constantFrom(' ', '0')).map(
      ([width, fill]) =>
        (rank: number) =>
          `${String(rank).padStart(width, fill)}: `,
    ),
    fc.constantFrom(
      (rank: number) => `[${rank}] `,
      (rank: number) => `[1,${rank}]<stdout>:`,
    ),
  );

  test('reads like one without, whatever other processes and the scheduler write between its lines', () => {
    fc.assert(
      fc.property(labels, fc.integer({ min: 1, max: 9 }), (label, every) => {
        const noise = `${label(3)}   |* Harris-Foulkes energy   =  -1.0 Ha\nsrun: a remark\n`;
        const text = lines.map((line, at) => `${label(0)}${line}\n${at > 5 && at % every === 0 ? noise : ''}`).join('');
        const run = read({ 'job.out': text });
        const { status, energies, stress, scfCycles, wallTime, startedAt } = plain;
        expect(run).toMatchObject({ status, energies, stress, scfCycles, wallTime, startedAt });
        expect(run.structure()).toEqual(plain.structure());
        expect(codesOf(run)).toEqual(codesOf(plain));
      }),
      { numRuns: 25 },
    );
  });

  test("gives another process's abort", () => {
    const start = lines.slice(0, 60).map((line) => `  0: ${line}\n`);
    const text = `${start.join('')} 17:   Error in process   18\n  0: going on\n 17:   Out of memory\n`;
    expect(read({ 'job.out': text })).toMatchObject({ status: 'FAILED', statusReason: 'Out of memory' });
  });
});

test('an archive that holds a log unchanged is no log', () => {
  expect(isRunFolder(folderOf({ backup: `Conquest_out${'\0'.repeat(500)}${mno.Conquest_out}` }))).toBe(false);
});
