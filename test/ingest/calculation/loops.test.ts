import { describe, expect, test } from 'vitest';
import { codesOf, hydrogen, read } from './folders.js';

test.each([
  ['quench', 'RELAXATION', null],
  ['quench-short', 'RELAXATION', 'RELAXATION_NOT_CONVERGED'],
  ['md-ase', 'MD', null],
  ['blips-ok', 'STATIC', null],
  ['blips-0', 'STATIC', 'BASIS_NOT_CONVERGED'],
  ['pao-ok', 'STATIC', null],
  ['pao-0', 'STATIC', 'BASIS_NOT_CONVERGED'],
  ['pao-pulay', 'STATIC', 'BASIS_NOT_CONVERGED'],
  ['lfd-ok', 'RELAXATION', null],
  ['lfd-cg', 'RELAXATION', 'BASIS_NOT_CONVERGED'],
  ['ms-scf', 'STATIC', 'SCF_NOT_CONVERGED'],
  ['dscf-fail', 'STATIC', 'SCF_NOT_CONVERGED'],
])('%s is a run of kind %s, whose failed loop is %s', (name, kind, code) => {
  const run = read(hydrogen(name));
  expect(run).toMatchObject({ kind, status: code ? 'NOT_CONVERGED' : 'COMPLETED' });
  expect(codesOf(run).filter((each) => each.endsWith('NOT_CONVERGED'))).toEqual(code ? [code] : []);
});

test('a multi-site loop that failed only at an earlier step is a warning', () => {
  const files = hydrogen('lfd-cg');
  const [start, rest] = files.Conquest_out.split('Iter:    0');
  const run = read({ ...files, Conquest_out: `${start}Iter:    0${rest.replace(/.*Not converged.*\n/g, '')}` });
  expect(run.status).toBe('COMPLETED');
  expect(codesOf(run)).toContain('BASIS_NOT_CONVERGED');
});

test('the log alone shows a DeltaSCF run, and that one of its cycles failed', () => {
  const run = read({ Conquest_out: hydrogen('dscf-fail').Conquest_out });
  expect(run.status).toBe('NOT_CONVERGED');
  expect(codesOf(run)).toContain('EXCITED_STATE');
});

describe('quenched MD', () => {
  const quench = hydrogen('quench');

  test('lists every step, with the structures that md.frames has', () => {
    const { steps } = read(quench);
    expect(steps.map(({ energy }) => energy)).toEqual(
      [...quench.Conquest_out.matchAll(/IntEnergy:\s*(\S+)/g)].map((match) => Number(match[1])),
    );
    expect(steps.flatMap(({ structure }, at) => (structure?.forces ? [at] : []))).toEqual([0, 2, 4, 6, 8]);
    expect(steps[0].structure!.forces![2]).toBeCloseTo(-0.0559151, 7);
  });

  test('is known from the log alone once it meets its tolerance', () => {
    expect(read({ Conquest_out: quench.Conquest_out })).toMatchObject({ kind: 'RELAXATION', status: 'COMPLETED' });
  });

  test('as FIRE needs several steps in a row within the tolerance', () => {
    const withKeys = (keys: string) => read({ ...quench, Conquest_input: `${keys}\n${quench.Conquest_input}` });
    expect(withKeys('AtomMove.FIRE T').statusReason).toMatch('1 of the 4 steps');
    expect(withKeys('AtomMove.FIRE T\nAtomMove.FireNBelowThresh 0').status).toBe('COMPLETED');
  });
});
