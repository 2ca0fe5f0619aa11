import { expect, it } from 'vitest';
import { numberRanges, oneOf, perAxis } from '../../src/cli/options.js';

it('takes a choice by its first letters only where they tell it from the others', () => {
  const choose = oneOf(['POTENTIAL', 'PRESSURE', 'K', 'KX', 'NOT_STARTED', 'ANGSTROM']);
  expect(['pr', 'k', 'not-started', 'Å'].map(choose)).toEqual(['PRESSURE', 'K', 'NOT_STARTED', 'ANGSTROM']);
  for (const text of ['p', '', 'volume']) expect(() => choose(text)).toThrow(/Choose from potential, /);
});

it('spells out ranges, within a bound on them all', () => {
  expect(numberRanges('1, 3,5-7')).toEqual([1, 3, 5, 6, 7]);
  expect(() => numberRanges('4-2')).toThrow(/like 1,3,5-8/);
  expect(() => numberRanges('1-9000000,1-9000000')).toThrow(/at most/);
});

it('takes one count for all axes, or one for each', () => {
  expect(['2', '2x3x1', '2, 3, 1'].map(perAxis)).toEqual([
    [2, 2, 2],
    [2, 3, 1],
    [2, 3, 1],
  ]);
  expect(() => perAxis('2,2')).toThrow(/one number, or three/);
});
