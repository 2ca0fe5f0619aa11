import { expect, it } from 'vitest';
import { canonicalValue, Parameters } from '../../src/domain/run/parameters.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Formula } from '../../src/domain/structure/formula.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { toUnit } from '../../src/domain/units.js';

it('converts pressure as CODATA 2014 does', () => {
  expect(toUnit(1, 'GPA')).toBeCloseTo(4.35974465e-18 / 0.52917721067e-10 ** 3 / 1e9, 4);
});

it('parses, orders and reduces formulas', () => {
  expect(Formula.parse('O4 Mn4').toString()).toBe('Mn4O4');
  expect(Formula.parse('Ca(OH)₂').toString()).toBe('CaH2O2');
  expect(Formula.parse('Bi4Mn4O12').reduced().toString()).toBe('BiMnO3');
  for (const text of ['mno', 'Qq2', 'Ca(OH', 'H)2', '']) expect(() => Formula.parse(text)).toThrow(/not a formula/);
});

it('wraps a fraction that is a rounding under 1 to 0', () => {
  expect(Cell.orthorhombic(10, 10, 10).toWrappedFractional([-1e-15, 12.5, -2.5])).toEqual([0, 0.25, 0.75]);
});

it('refuses a flat cell and a position that is no number', () => {
  expect(() => Cell.orthorhombic(1, 0, 1)).toThrow(/no volume/);
  expect(() => Structure.of([['H', [0, NaN, 0]]])).toThrow(/Atom 1/);
});

it('gives null for a value that one atom lacks', () => {
  const atom = Structure.of([['H', [0, 0, 0]]])
    .with({ forces: Float64Array.of(1, NaN, 0), moments: Float64Array.of(NaN) })
    .atom(1);
  expect([atom.force, atom.moment, atom.electrons, atom.fractional]).toEqual([null, null, null, null]);
});

it('matches keys and values as CONQUEST does', () => {
  const parameters = new Parameters([
    { key: 'Grid.GridCutoff', value: '6d1', isDefault: false },
    { key: 'grid_gridcutoff', value: '200', isDefault: false },
  ]);
  expect(parameters.number('GRID-GRIDCUTOFF')).toBe(60);
  expect(canonicalValue('0.6000000000E+02 .TRUE. SQNM')).toBe(canonicalValue('60 t  sqnm'));
  expect(canonicalValue('60')).not.toBe(canonicalValue('60.001'));
});
