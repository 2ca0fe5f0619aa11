import { describe, expect, test } from 'vitest';
import { isRunFolder } from '../../../src/ingest/calculation/index.js';
import { BANNER, ionText } from '../../formats/conquest/texts.js';
import { before, codesOf, example, folderOf, prepared, read } from './folders.js';

const [mno, water] = [example('mno-forces'), example('water-relax')];

describe('status', () => {
  test("an abort gives CONQUEST's reason, and is no error of reading", () => {
    const run = read(example('scf-not-converged'));
    expect(run).toMatchObject({ status: 'FAILED', statusReason: 'lateSC: too many iterations: 2 2', energy: null });
    expect(run.diagnostics).toMatchObject([{ severity: 'WARNING', file: 'Conquest_out', line: 63 }]);
  });

  test.each([
    ['COMPLETED', mno],
    ['INCOMPLETE', { ...mno, Conquest_out: before(mno.Conquest_out, 'Total run') }],
    ['INCOMPLETE', { ...mno, Conquest_out: '' }],
    ['UNKNOWN', { ...mno, Conquest_out: undefined }],
    ['NOT_STARTED', prepared(['1 28.086 Si'])],
    ['NOT_CONVERGED', { ...mno, Conquest_out: mno.Conquest_out.replace(/.*Reached SCF.*\n/, '') }],
    ['NOT_CONVERGED', { ...water, 'relax.log': water['relax.log'].replace(/.*(converged in|below thresh).*\n/g, '') }],
  ])('%s (%#)', (status, files) => {
    expect(read(files).status).toBe(status);
  });

  test('where no iteration is printed, the settings decide what a missing line of success means', () => {
    const Conquest_out = mno.Conquest_out.replace(/.*PulayMixSC.*\n/g, '');
    const withKeys = (keys: string) =>
      read({ ...mno, Conquest_out, 'input.log': undefined, Conquest_input: `${keys}\n${mno.Conquest_input}` }).status;
    expect(withKeys('SC.ContinueOnSCFail')).toBe('NOT_CONVERGED');
    expect(withKeys('SC.ContinueOnSCFail T\nminE.SelfConsistent F')).toBe('COMPLETED');
    expect(codesOf(read({ Conquest_out }))).toContain('SCF_UNCONFIRMED');
  });
});

describe('the log', () => {
  const older = mno.Conquest_out.replace(/run on {2}2026/, 'run on  2020').replaceAll('-501.', '-400.');

  test('that the settings name outranks any other', () => {
    const run = read({ ...water, Conquest_out: mno.Conquest_out });
    expect(run.title).toBe('water');
    expect(codesOf(run)).toContain('SEVERAL_LOGS');
  });

  test('on standard output is the newest', () => {
    const files = { 'slurm-9.out': older, 'slurm-8.out': mno.Conquest_out, Conquest_out: older };
    expect(read({ ...files, Conquest_input: 'IO.WriteOutToFile F\n' }).energy).toBe(-501.7613088198417);
  });
});

describe('parameters', () => {
  test('have the first value, in the spelling of the input, and the defaults', () => {
    const run = read(water);
    expect(run.parameter('grid_gridcutoff')).toEqual({ key: 'Grid.GridCutoff', value: '60', isDefault: false });
    expect(run.parameter('SC.MaxIters')).toMatchObject({ value: '50', isDefault: true });
    expect(run.parameter('AtomMove.WriteExtXYZ')?.value).toBe('T');
    expect(codesOf(run)).not.toContain('INPUT_EDITED');
  });

  test('are those that ran, after the input was edited', () => {
    const edited = water.Conquest_input.replace('Cutoff 60', 'Cutoff 90').replace('Angstrom\n', 'bohr\n');
    const run = read({ ...water, Conquest_input: `${edited}SC.MaxIter 9\n` });
    expect(run.parameters.number('Grid.GridCutoff')).toBe(60);
    expect(run.parameter('SC.MaxIter')).toBeNull();
    expect(run.structure('INITIAL')).toEqual(read(water).structure('INITIAL'));
    expect(run.diagnostics).toContainEqual(expect.objectContaining({ code: 'INPUT_EDITED', line: 9 }));
    expect(codesOf(run)).toContain('UNUSED_KEY');
  });

  test('come from the input after PostProcessCQ has overwritten input.log', () => {
    const list =
      'fdf-debug   0   # Default value\nGrid.GridCutoff   50.0   # Default value\nIO.FractionalAtomicCoords   T\n';
    const run = read({ ...water, 'input.log': list });
    expect([run.parameters.number('Grid.GridCutoff'), run.parameter('SC.MaxIters')]).toEqual([60, null]);
    expect(codesOf(run)).toContain('INPUT_LOG_OVERWRITTEN');
  });

  test('leave a key that differs between species in their blocks', () => {
    const run = read(mno);
    expect(run.parameter('Atom.SpinNeUp')).toBeNull();
    expect(run.parameter('Mn_SpinDown')?.value).toBe('Atom.SpinNeUp 5.0\nAtom.SpinNeDn 10.0');
  });
});

test.each([
  [true, { Conquest_input: '' }],
  [true, { 'job.o123': BANNER }],
  [true, { 'eigenvalues.dat': mno['eigenvalues.dat'] }],
  [true, { 'Atom00000002DOS_lm.dat': '' }],
  [true, { 'DOS.dat': '# Spin 1\n# Original Fermi-level:     -5.03447 eV\n' }],
  [true, { 'trajectory.xsf': water['trajectory.xsf'] }],
  [false, { 'input.log': 'This is pdfTeX\n', 'DOS.dat': '0 1\n', 'trajectory.xyz': '1\n\nH 0 0 0\n', notes: 'a' }],
  [false, { 'Si.ion': ionText('Si', 14, 4), 'coords.dat': mno['MnO.coords'] }],
])('isRunFolder is %s (%#)', (expected, files) => {
  expect(isRunFolder(folderOf(files))).toBe(expected);
});
