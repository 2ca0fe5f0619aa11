import { expect, test } from 'vitest';
import { toUnit } from '../../../src/domain/units.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { MemoryFolder } from '../../../src/ingest/run-folder.js';
import { openStructureFile } from '../../../src/ingest/structure/frames.js';
import { angstroms, cif, read, rounded } from './samples.js';

const poscar = (rest: string, names = 'Fe O\n', title = 't') =>
  `${title}\n1\n4 0 0\n0 4 0\n0 0 4\n${names}1 1\nDirect\n0 0 0\n.5 .5 .5${rest}\n`;
const xsf = (rest: string) => `CRYSTAL\nPRIMVEC\n4 0 0\n0 4 0\n0 0 4\nPRIMCOORD\n1 1\nH 0 0 0${rest}\n`;
const castep = (row: string, rest = '') =>
  `%block lattice_abc\n6 6 6\n90 90 90\n%endblock lattice_abc\n%block positions_frac\n${row}\n%endblock positions_frac\n${rest}\n`;
const p1 = (sites: string, more = '') => cif(`_symmetry_space_group_name_H-M 'P 1'\n${more}`, '9 9 9 90 90 90', sites);

test.each([
  [poscar('\n\n0 0 0'), 'VELOCITIES_LEFT_OUT'],
  [poscar('\n\n0 0 0\n0 0 0\n0.5 0 0'), 'TEXT_LEFT_OUT'],
  [poscar('\nDirect configuration= 2\n0 0 0\n.5 .5 .5'), 'TEXT_LEFT_OUT'],
  [poscar(' F F T'), 'COLUMNS_LEFT_OUT'],
  ['1\n\nH 0 0 0\n\nH 1 0 0\n', 'TEXT_LEFT_OUT'],
  ['1\n\nH 0 0 0\nEND\n', 'TEXT_LEFT_OUT'],
  ['1\ncell="4 0 0 0 4 0 0 0 4"\nH 0 0 0\n', 'CELL_LEFT_OUT'],
  ['1\nLattice: 4.0 4.0 4.0\nH 0 0 0\n', 'CELL_LEFT_OUT'],
  ['1\nProperties=species:S:1:pos:R:3 pbc="T T T"\nH 0 0 0\n', 'CELL_LEFT_OUT'],
  ['1\nProperties=species:S:1:pos:R:3 REF_energy=-3\nH 0 0 0\n', 'KEYS_LEFT_OUT'],
  ['1\nProperties=species:S:1:pos:R:3\nH 0.0 0.0 0.0 7\n', 'COLUMNS_LEFT_OUT'],
  [xsf(' 0.3'), 'COLUMNS_LEFT_OUT'],
  [xsf('\nPRIMCORD\n1 1\nH 1 0 0'), 'TEXT_LEFT_OUT'],
  [castep('Fe 0 0 0 O .5 .5 .5'), 'COLUMNS_LEFT_OUT'],
  [castep('Fe 0 0 0', 'O .5 .5 .5'), 'TEXT_LEFT_OUT'],
  [castep('H 0 0 0', '%block species_mass\nH 2.014\n%endblock species_mass'), 'TEXT_LEFT_OUT'],
  [castep('Fe 0 0 0', 'FIX_ALL_IONS : true'), 'CONSTRAINT_LEFT_OUT'],
  [p1('O 0 0 0', "_chemical_formula_sum 'H2 O'"), 'DOUBTFUL_CONTENTS'],
])('what is not read is reported: %j', (text, code) => expect(read(text).codes).toEqual([code]));

test.each([
  [poscar('\n0.5 0.5 0'), 'more positions follow'],
  [poscar('\n# one more\n0 0 1'), 'more positions follow'],
  ['1\nLattice=""\nH 0 0 0\n', 'Lattice has to be 9 numbers'],
  ['1\n\nH 0 0 0\n>\n1\n\nH 1 0 0\n', 'expected the end of the file'],
  [xsf('\nHydrogen 1 0 0'), 'more atoms follow'],
  [p1('Fe 0 0 0\nNi 1 0 0'), 'partial occupancy'],
  [p1('Fe/Ni 0 0 0'), 'partial occupancy'],
])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

test('velocities with a plain 0 are read', () => {
  const { structure, codes } = read(poscar('\n\n0 0 0\n0.01 0 0'));
  expect([rounded(angstroms(structure.velocities!)), codes]).toEqual([[0, 0, 0, 0.01, 0, 0], []]);
});

test("each row's own name is its element", () => {
  expect(read('t\n1\n4 0 0\n0 4 0\n0 0 4\n2\nDirect\n0 0 0 Na\n.5 .5 .5 Cl\n').structure.formula).toBe('ClNa');
});

test.each([
  'Lattice=""4 0 0 0 4 0 0 0 4"" energy=-2',
  '"Lattice=""4 0 0 0 4 0 0 0 4"" pbc=""T T T"" energy=-2"',
  String.raw`Lattice=\"4 0 0 0 4 0 0 0 4\" energy=-2`,
  `name="" Lattice=""4 0 0 0 4 0 0 0 4"" other="" energy=""-2""`,
])('the comment %s', (comment) => {
  const { cell, energy } = read(`1\n${comment}\nH 0 0 0\n`).structure;
  expect(rounded([...angstroms(cell!.lengths), toUnit(energy!, 'EV')])).toEqual([4, 4, 4, -2]);
});

test('the POTCAR beside a POSCAR outranks its title, but not its line of elements', async () => {
  const formula = async (text: string) => {
    const POTCAR = ' TITEL  = PAW_PBE Na_pv 19Sep2006\n 1.0 2.0\n TITEL  = PAW_PBE Cl 06Sep2000\n';
    const folder = new MemoryFolder({ POSCAR: text, POTCAR });
    const diagnostics = new Diagnostics();
    const [structure] = (await openStructureFile(folder.file('POSCAR')!, folder, {}))!(diagnostics);
    return [structure.formula, ...diagnostics.all.map(({ severity }) => severity)].join(' ');
  };
  const texts = [poscar('', ''), poscar('', '', 'K Br'), poscar('')];
  expect(await Promise.all(texts.map(formula))).toEqual(['ClNa INFO', 'ClNa WARNING', 'FeO']);
});
