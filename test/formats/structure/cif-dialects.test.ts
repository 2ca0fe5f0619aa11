import { expect, test } from 'vitest';
import { toUnit } from '../../../src/domain/units.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { memoryFile } from '../../../src/formats/input-file.js';
import { readStructure } from '../../../src/formats/structure/read.js';

// Wurtzite ZnO, with a = 3.25 Å, c = 5.2 Å and u = 0.38, as each program lays it out.
const cell = (error: string, point = '') => `_cell_length_a 3.25${error}
_cell_length_b 3.25${error}
_cell_length_c 5.2${error}
_cell_angle_alpha 90${point}
_cell_angle_beta 90${point}
_cell_angle_gamma 120${point}`;
const OPERATIONS = ['x,y', '-y,x-y', '-x+y,-x', '-y,-x', '-x+y,y', 'x,x-y']
  .map((plane) => `${plane},z`)
  .concat(['-x,-y', 'y,-x+y', 'x-y,x', 'y,x', 'x-y,-y', '-x,-x+y'].map((plane) => `${plane},1/2+z`));
const spaced = OPERATIONS.map((text) => `'${text.replace('1/2+z', 'z+1/2').replaceAll(',', ', ')}'`);
const loop = (prefix: string, tags: string, rows: string[]) =>
  ['loop_', ...tags.split(' ').map((tag) => `_${prefix}_${tag}`), ...rows].join('\n');

const DIALECTS = {
  COD: `#$Date: 2020-01-01 $
data_0000000
${loop('publ_author', 'name', ["'O'Neill, A.'", '"d\'Or, B."'])}
_publ_section_title
;
 On loop_ and _cell_length_a 9
;
_chemical_formula_sum 'O Zn'
_space_group_IT_number 186
_symmetry_space_group_name_Hall 'P 6c -2c'
_symmetry_space_group_name_H-M 'P 63 m c'
${cell('')}
${loop('space_group_symop', 'operation_xyz', OPERATIONS)}
${loop('atom_site_aniso', 'label U_11', ['Zn 0.007', 'O 0.006'])}
${loop('atom_site', 'label fract_x fract_y fract_z', ['Zn 0.33333 0.66667 0.00000', 'O 0.33333 0.66667 0.38000'])}`,
  ICSD: `data_0-ICSD
_chemical_formula_sum 'O1 Zn1'
${cell('(1)', '.')}
_cell_formula_units_Z 2
_space_group_name_H-M_alt 'P 63 m c'
${loop('space_group_symop', 'id operation_xyz', spaced.map((text, at) => `${at + 1} ${text}`).toReversed())}
${loop('atom_type', 'symbol oxidation_number', ['Zn2+ 2', 'O2- -2'])}
${loop('atom_site', 'label type_symbol symmetry_multiplicity Wyckoff_symbol fract_x fract_y fract_z B_iso_or_equiv occupancy', ['Zn1 Zn2+ 2 b 0.3333 0.6667 0 . 1.', 'O1 O2- 2 b 0.3333 0.6667 0.38(1) 0.5(1) 1.'])}
#End of data_0-ICSD`,
  'Materials Project': `data_ZnO
_symmetry_space_group_name_H-M 'P 1'
${cell('000000', '.00000000')}
_symmetry_Int_Tables_number 1
_chemical_formula_structural ZnO
_chemical_formula_sum 'Zn2 O2'
_cell_formula_units_Z 2
${loop('symmetry_equiv_pos', 'site_id as_xyz', ["  1  'x, y, z'"])}
${loop('atom_site', 'type_symbol label symmetry_multiplicity fract_x fract_y fract_z occupancy', [
  'Zn Zn0 1 0.33333333 0.66666667 0.00000000 1',
  'Zn Zn1 1 0.66666667 0.33333333 0.50000000 1',
  'O O2 1 0.33333333 0.66666667 0.38000000 1',
  'O O3 1 0.66666667 0.33333333 0.88000000 1',
])}`,
  VESTA: `#======
data_VESTA_phase_1
_chemical_name_common 'Zn O          '
${cell('0000', '.000000')}
_space_group_name_H-M_alt 'P 63 m c'
${loop('space_group_symop', 'operation_xyz', spaced)}
${loop('atom_site', 'label occupancy fract_x fract_y fract_z adp_type B_iso_or_equiv type_symbol', ['Zn1 1.0 0.333333 0.666667 0.000000 Biso ? Zn', 'O1 1.0 0.333333 0.666667 0.380000 Biso 1.000000 O'])}`,
};

test.each(Object.entries(DIALECTS))('a CIF in the manner of %s', (_, text) => {
  const diagnostics = new Diagnostics();
  const structure = readStructure(memoryFile('ZnO.cif', `${text}\n`), { diagnostics });
  const [{ count, min, max }] = structure.bondStatistics({ cutoff: 4 });
  expect([structure.formula, count, diagnostics.all]).toEqual(['O2Zn2', 8, []]);
  expect(toUnit(max, 'ANGSTROM')).toBeCloseTo(Math.hypot(3.25 / Math.sqrt(3), 0.12 * 5.2), 3);
  expect(toUnit(min, 'ANGSTROM')).toBeCloseTo(0.38 * 5.2, 3);
});
