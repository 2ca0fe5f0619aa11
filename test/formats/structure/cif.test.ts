import { expect, test } from 'vitest';
import { parseOperation } from '../../../src/formats/structure/cif/operations.js';
import { cif, fractionsOf, read, rounded } from './samples.js';

const CUBE = '5.43(1) 5.43 5.43 90 90 90';
const named = (symbol: string) => `_symmetry_space_group_name_H-M '${symbol}'`;
const listed = (...operations: string[]) =>
  `loop_\n_space_group_symop.operation_xyz\n${operations.map((each) => `'${each}'`).join('\n')}`;

test('operations are read in every spelling', () => {
  expect(parseOperation(' 1/2-Y, +x-y ,z+0.25')).toEqual({
    rotation: [
      [0, 1, 0],
      [-1, -1, 0],
      [0, 0, 1],
    ],
    translation: [0.5, 0, 0.25],
    reversesTime: false,
  });
  expect(['x,y', 'x,x,z', 'x,y,z+', 'a,b,c', 'x,y,z+1/0'].map(parseOperation)).toEqual(Array(5).fill(null));
});

test('listed operations outrank a name that would make atoms overlap, and images in one place count once', () => {
  const { structure } = read(
    cif(`${named('F m -3 m')}\n${listed('x,y,z', '-x,-y,-z')}`, CUBE, 'Na1 0.5 0.5 0.5\nCl1 0.1 0.2 0.3'),
  );
  expect(rounded(fractionsOf(structure))).toEqual([0.5, 0.5, 0.5, 0.1, 0.2, 0.3, 0.9, 0.8, 0.7]);
});

test.each([
  [named('Fm3m'), CUBE, 'Na 0 0 0', 4],
  ['_space_group_IT_number 229', CUBE, 'Fe 0 0 0', 2],
  ["_space_group_name_Hall '-F 4 2 3'", CUBE, 'Ca .25 .25 .25', 8],
  [named('P 63/m m c'), '3.2 3.2 5.2 90 90 120', 'Mg 0.333 0.667 0.25', 2],
  [named('R -3 m'), '4.5 4.5 11.8 90 90 120', 'Bi 0 0 0.234', 6],
  [named('R -3 m'), '4.7 4.7 4.7 57 57 57', 'Bi .234 .234 .234', 2],
  [named('C m c a'), '4.5 7.6 4.6 90 90 90', 'Ga 0 0.155 0.081', 8],
  [named('F d -3 m :2'), CUBE, 'Si .125 .125 .125', 8],
  [named('F d -3 m S'), CUBE, 'Si 0 0 0', 8],
  [`${named('F d -3 m')}\n_chemical_formula_sum Si\n_cell_formula_units_Z 8`, CUBE, 'Si .125 .125 .125', 8],
  ['_symmetry_space_group_name_H-M P 21/n', '5 6 7 90 100 90', 'S .1 .2 .3', 4],
])('a group that is only named: %s', (symmetry, cell, sites, atomCount) => {
  expect(read(cif(symmetry, cell, sites))).toMatchObject({ structure: { atomCount }, codes: ['ASSUMED_SYMMETRY'] });
});

test('the cell tells the unique axis of a monoclinic group', () => {
  const image = (cell: string) =>
    rounded(fractionsOf(read(cif(named('P 21'), cell, 'S .1 .2 .3')).structure).subarray(3));
  expect([image('5 6 7 90 100 90'), image('5 6 7 90 90 100')]).toEqual([
    [0.9, 0.7, 0.7],
    [0.9, 0.8, 0.8],
  ]);
});

test('contents that contradict the formula are reported', () => {
  const text = cif(`${listed('x,y,z')}\n_chemical_formula_sum 'Ti O2'`, CUBE, 'Ti 0 0 0\nO .3 .3 0');
  expect(read(text).codes).toEqual(['DOUBTFUL_CONTENTS']);
});

test('text fields, comments, blocks without atoms and empty sites are passed over', () => {
  const opening = "data_global\n_title\n;\ndata_not\n_cell_length_a 1\n;\n_name 'O'Neil # x' # remark\n";
  const { structure, codes } = read(
    opening + cif(named('P 1'), CUBE, 'Si1 0 0 0 .\nGe1 .5 .5 .5 0', '_atom_site_occupancy\n'),
  );
  expect([structure.formula, codes]).toEqual(['Si', ['SITES_LEFT_OUT']]);
});

test('a magnetic CIF gives moments', () => {
  const symmetry =
    'loop_\n_space_group_symop_magn_operation.xyz\nx,y,z,+1\nloop_\n_space_group_symop_magn_centering.xyz\nx,y,z,+1\nx+1/2,y+1/2,z+1/2,-1';
  const moments = `loop_\n_atom_site_moment.label\n${['x', 'y', 'z'].map((axis) => `_atom_site_moment.crystalaxis_${axis}\n`).join('')}Cr1 0 0 0.6\n`;
  expect(rounded(read(cif(symmetry, CUBE, 'Cr1 0 0 0') + moments).structure.moments)).toEqual([0.6, -0.6]);
});

test.each([
  [cif(named('F d -3 m'), CUBE, 'Si 0 0 0'), 'two choices of origin'],
  [cif(named('F m -3 m'), '4 4 6 90 90 90', 'Si 0 0 0'), 'the cell does not have the symmetry'],
  [cif(named('Q 7'), CUBE, 'Si 0 0 0'), 'file:2: the file lists no symmetry operations, and "Q 7"'],
  [cif(`${named('P 1')}\n_space_group_IT_number 225`, CUBE, 'Si 0 0 0'), '225 is not the number of P 1'],
  [
    cif(named('P 1'), CUBE, 'Fe1 0 0 0 0.75(2)', '_atom_site_occupancy\n'),
    'file:15: the site Fe1 has a partial occupancy, 0.75',
  ],
  [cif(named('P -1'), CUBE, 'Fe1 .1 0 0\nNi1 .9 0 0'), 'two elements in one place'],
  [cif(named('P 1'), CUBE, 'Si 0 0 0\nSi 0.5 0.5'), 'its last row has 3 values'],
  [cif(named('P 1'), CUBE, 'Si 0 0 0\nSi 0 ? 0'), 'expected a number for _atom_site_fract_y'],
  [cif(named('P 1'), '4 4 4 120 120 120', 'Si 0 0 0'), 'No cell has the angles'],
  [cif(named('P 1'), '4 4 4', 'Si 0 0 0'), '_cell_angle_alpha is not given'],
])('refusal %#', (text, message) => expect(() => read(text)).toThrow(message));
