import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { align } from '../../src/domain/structure/operations/deform.js';
import { loadMoyo } from '../../src/formats/structure/moyo.js';
import { findSpaceGroup } from '../../src/domain/structure/symmetry.js';
import { angstroms, elementsOf, read, rounded, textOf } from '../formats/structure/samples.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

const ROWS = '0 0 0\n0.5 0.25 0.5\n';
const poscar = (title: string, rest: string, scale = '1.5') => `${title}\n${scale}\n4 0 0\n1 4 0\n0 0 4\n${rest}`;
const ATOMS = 'Na 0.0 0.0 0.0\nCl 2.4 0.0 0.5\n';
const LATTICE = '4 0 0 1 4 0 0 0 4';
const XSF_CELL = 'PRIMVEC\n4 0 0\n1 4 0\n0 0 4\n';
const block = (name: string, rows: string) => `%BLOCK ${name}\n${rows}\n%ENDBLOCK ${name}\n`;
const CART = block('LATTICE_CART', '4 0 0\n1 4 0\n0 0 4');
const FRAC = block('POSITIONS_FRAC', 'Na 0 0 0\nCl .5 .25 .5');
const loop = (tags: string) => `loop_\n${tags.replace(/\S+ ?/g, (tag) => `_atom_site_${tag}\n`)}`;
const CUBE =
  ['a', 'b', 'c'].map((axis) => `_cell_length_${axis} 5.43\n`).join('') +
  ['alpha', 'beta', 'gamma'].map((angle) => `_cell_angle_${angle} 90\n`).join('');

/** By ASE's name for the format. */
const VARIANTS = Object.entries({
  vasp: [
    ...['# Mn1 O1', 'Mn O relaxed', 'Mn-O', 'Mn, O', 'MnO bulk', 'Mn2 O2 half'].map((title) =>
      poscar(title, `1 1\nDirect\n${ROWS}`),
    ),
    ...['', '2', '1 2 3', 'ATOMS', 'data_x', '! note'].map((title) => poscar(title, `Na Cl\n1 1\nDirect\n${ROWS}`)),
    ...['', 'd', 'Kartesian', 'cart', 'Reduced', 'Direct(2) [A1B1]', 'Selective\n'].map((mode) =>
      poscar('t', `Na Cl\n1 1\n${mode}\n${ROWS.replaceAll('\n', mode.startsWith('S') ? ' T T F\n' : '\n')}`),
    ),
    poscar('t', `Na Cl\n1 1 ! counts\nDirect\n0 0 0 Na+\n.5 .25 5e-1 Cl-\n\nmade by me\n`, '1.5 ! scale'),
    poscar('t', `Na K Cl\n1 0 1\nDirect\n${ROWS}\n\n\n`),
    poscar('t', `Na Cl\n1 1\nDirect\n${ROWS}\n0 0 0\n0 0 0\n`),
    poscar('t', `Na Cl Na\n1 1 1\nCartesian\n${ROWS}1 2 3`),
  ],
  extxyz: [
    `2\n\n${ATOMS}\nNotes\n 1 Na 0.0 0.0 0.0\n`,
    `2\n# title\n${ATOMS}\n\n`,
    `2\n2\n${ATOMS}`,
    `2\nenergy=-3.5 step=2\n${ATOMS}`,
    `2\n\nNA 0 0 0 0.8 x\ncl 2.4 0 0 -0.8 y\n`,
    `2\n\n${ATOMS}VEC1 4 0 0\nVEC2 1 4 0\nVEC3 0 0 4\n`.repeat(2),
    ...[
      `"${LATTICE}"`,
      `'${LATTICE}'`,
      `{${LATTICE}}`,
      `[${LATTICE.replaceAll(' ', ', ')}]`,
      LATTICE.replaceAll(' ', ','),
      ` "${LATTICE}"`,
    ].map((value) => `2\nLattice=${value} flag note="it's" energy=None\n${ATOMS}`),
    `2\nLattice="${LATTICE}" Properties=species:S:1:pos:R:3\n${ATOMS.replaceAll('\n', ' 0.5\n')}`,
    `2\nProperties=id:I:1:pos:R:3:Z:I:1\n1 0 0 0 11\n2 2.4 0 0 17\n`,
    `2\nProperties=species:S:1:pos:R:3:Z:I:1\nH 0 0 0 11\nHe 2.4 0 0 17\n`,
  ],
  xsf: [
    `# title\n\nCRYSTAL\n${XSF_CELL}# note\nCONVVEC\n8 0 0\n0 8 0\n0 0 8\nPRIMCOORD\n2\n11 0 0 0\nCL 2.4 0 0\n`,
    `SLAB\n${XSF_CELL}PRIMCOORD\n2 1\n${ATOMS}that is all\n`,
    `ATOMS\n${ATOMS}`,
    `ANIMSTEPS 2\nATOMS 1\n${ATOMS}ATOMS 2\n${ATOMS.replace('2.4', '2.5')}`,
  ],
  'castep-cell': [
    `# title\n${FRAC}${CART}kpoint_mp_grid 2 2 2\n`,
    CART + block('POSITIONS_ABS', 'pm\nNa 0 0 0\nCl 240 0 0'),
    block('LATTICE_ABC', '5 6 7\n80 95 100') + block('POSITIONS_ABS', ATOMS.trim()),
    CART + block('LATTICE_ABC', '5 6 7\n90 90 90') + FRAC + block('POSITIONS_ABS', ATOMS.trim()),
  ],
  cif: [
    `data_a\n${loop('type_symbol Cartn_x Cartn_y Cartn_z')}${ATOMS}`,
    `# title\ndata_a\n${CUBE}${loop('label fract_x fract_y fract_z')}1Na 0 0 0\nClA .5 .5 .5\n`,
    `data_a\n${CUBE}_space_group_IT_number 227\n_symmetry_space_group_setting 2\n${loop('label fract_x fract_y fract_z')}Si .125 .125 .125\n`,
  ],
}).flatMap(([format, texts]) => texts.map((text) => [format, text] as const));

const NAMES: Record<string, string> = {
  vasp: 'POSCAR',
  extxyz: 'a.xyz',
  xsf: 'a.xsf',
  'castep-cell': 'a.cell',
  cif: 'a.cif',
};

const READ = `
import contextlib, warnings, ase.io
warnings.simplefilter('ignore')
result = {}
with contextlib.redirect_stdout(sys.stderr):
    for format, text in data['variants']:
        open(data['path'], 'w').write(text)
        atoms = ase.io.read(data['path'], format=format)
        result[text] = dict(elements=atoms.get_chemical_symbols(), positions=atoms.positions, cell=atoms.cell[:])`;

/** For each group: a CIF with ASE's operations, about another origin if its number is odd, and a POSCAR of the same crystal in a left-handed cell. */
const GROUPS = `
import io, numpy, ase.io
from ase.spacegroup import Spacegroup, crystal
result = []
for number in range(1, 231):
    par = [[11, 12, 13, 80, 85, 100], [11, 12, 13, 90, 100, 90], [11, 12, 13, 90, 90, 90], [11, 11, 13, 90, 90, 90], [11, 11, 13, 90, 90, 120], [19, 19, 19, 90, 90, 90]][sum(number > last for last in (2, 15, 74, 142, 194))]
    group = Spacegroup(number)
    origin = numpy.array([.013, .027, .041]) * (number % 2)
    ops = [(turn, shift + origin - turn @ origin) for turn, shift in group.get_symop()]
    rows = [','.join(''.join('%+d*%s' % term for term in zip(row, 'xyz') if term[0]) + '%+.4f' % shift for row, shift in zip(*op)) for op in ops]
    tags = ['length_a', 'length_b', 'length_c', 'angle_alpha', 'angle_beta', 'angle_gamma']
    cif = 'data_a\\n' + ''.join('_cell_%s %g\\n' % each for each in zip(tags, par))
    cif += "_space_group_IT_number %d\\n_space_group_name_H-M_alt '%s'\\nloop_\\n_space_group_symop_operation_xyz\\n%s\\n" % (number, group.symbol, '\\n'.join(rows))
    left = io.StringIO()
    if number in data:
        atoms = crystal('CNO', [(.07, .19, .31), (.43, .03, .16), (.29, .39, .04)], spacegroup=number, cellpar=par)
        atoms.set_cell(atoms.cell[[1, 0, 2]])
        ase.io.write(left, atoms, format='vasp')
    result.append(dict(cif=cif, order=len(rows), left=left.getvalue()))`;

/** The eleven pairs of groups that are each other's mirror image. */
const CHIRAL = [76, 78, 91, 95, 92, 96, 144, 145, 151, 153, 152, 154, 169, 170, 171, 172, 178, 179, 180, 181, 212, 213];

let ase: any;
let groups: { cif: string; order: number; left: string }[];
beforeAll(() => {
  ase = python(READ, { variants: VARIANTS, path: join(scratchFolder(), 'file') });
  groups = python(GROUPS, CHIRAL);
}, 120_000);

test.each(VARIANTS)('what ASE reads as %s, we read: %j', (format, text) => {
  const { structure } = read(text, {}, NAMES[format]);
  const { elements, positions, cell } = ase[text];
  const atoms = (names: unknown[], flat: number[]) =>
    names.map((name, at) => [name, ...flat.slice(3 * at, 3 * at + 3)].join()).toSorted();
  expect(atoms(elementsOf(structure), rounded(angstroms(structure.positions), 4)!)).toEqual(
    atoms(elements, rounded(positions, 4)!),
  );
  expect(rounded(angstroms(structure.cell?.vectors.flat() ?? Array(9).fill(0)), 4)).toEqual(rounded(cell, 4));
});

test("ASE's operations of each space group pass as that group", () => {
  const outcomes = groups.map(({ cif }) => {
    const { structure, codes } = read(`${cif}${loop('label fract_x fract_y fract_z')}C .07 .2 .34\n`);
    return [structure.atomCount, codes];
  });
  expect(outcomes).toEqual(groups.map(({ order }) => [order, []]));
});

test.each(CHIRAL)('a left-handed cell keeps group %d, in its primitive cell and in each file', (number) => {
  const { structure } = read(groups[number - 1].left);
  const written = (['CIF', 'VESTA', 'POSCAR', 'XSF'] as const).map(
    (format) => read(textOf(structure, format)).structure,
  );
  const all = [structure, structure.supercell([1, 1, 2]).primitive(), align(structure), ...written];
  expect(all.map((each) => findSpaceGroup(each, {}, loadMoyo())!.number)).toEqual(all.map(() => number));
});
