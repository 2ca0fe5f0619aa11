import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import type { Structure } from '../../src/domain/structure/structure.js';
import { listToUnit, toUnit } from '../../src/domain/units.js';
import type { StructureFormat } from '../../src/formats/structure/codec.js';
import {
  angstroms,
  cif,
  elementsOf,
  fractionsOf,
  MAGNET,
  read,
  rounded,
  textOf,
} from '../formats/structure/samples.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

const ASE_NAMES = { POSCAR: 'vasp', XYZ: 'xyz', EXTXYZ: 'extxyz', XSF: 'xsf', CASTEP_CELL: 'castep-cell', CIF: 'cif' };
const FORMATS = Object.keys(ASE_NAMES) as (StructureFormat & keyof typeof ASE_NAMES)[];

/** For each format: what ASE reads from our file, and its own file of the atoms of our extended XYZ. */
const EXCHANGE = `
import contextlib, warnings, numpy, ase.constraints, ase.io, ase.units
warnings.simplefilter('ignore')
def load(name):
    open(data['path'], 'w').write(data['texts'][name])
    return ase.io.read(data['path'], format=name)
result = {}
with contextlib.redirect_stdout(sys.stderr):
    for name in data['texts']:
        atoms = load(name)
        seen = dict(elements=atoms.get_chemical_symbols(), cell=atoms.cell[:], positions=atoms.positions)
        pushes = numpy.ones((len(atoms), 3))
        for each in atoms.constraints: each.adjust_forces(atoms, pushes)
        seen['fixed'] = (abs(pushes) < 1e-6).astype(int).flatten()
        if name in ('extxyz', 'xsf'): seen['forces'] = atoms.get_forces(apply_constraint=False)
        if name == 'castep-cell': seen['moments'] = atoms.get_initial_magnetic_moments()
        if name == 'extxyz':
            seen.update(energy=atoms.get_potential_energy(), moments=atoms.get_magnetic_moments(), masses=atoms.get_masses())
            seen.update(stress=atoms.get_stress(voigt=False) / ase.units.GPa, velocities=atoms.get_velocities() * ase.units.fs)
        # ASE's CASTEP writer needs the calculator that its reader attaches.
        source = atoms if name == 'castep-cell' else load('extxyz')
        source.set_constraint(ase.constraints.FixAtoms([0]))
        more = dict(columns=['symbols', 'positions', 'move_mask', 'masses', 'momenta']) if name == 'extxyz' else {}
        ase.io.write(data['path'], source, format=name, **more)
        result[name] = dict(seen, text=open(data['path']).read())`;

const INSIDE = MAGNET.wrapped();
let ase: any;
beforeAll(() => {
  const texts = Object.fromEntries(
    FORMATS.map((format) => [ASE_NAMES[format], textOf(INSIDE, format, { vectors: 'FORCES' })]),
  );
  ase = python(EXCHANGE, { texts, path: join(scratchFolder(), 'file') });
});

const geometryOf = (structure: Structure) => ({
  elements: elementsOf(structure),
  cell: rounded(angstroms(structure.cell?.vectors.flat() ?? Array(9).fill(0)), 3),
  positions: rounded(angstroms(structure.positions), 3),
});
const expected = (format: StructureFormat) => geometryOf(format === 'XYZ' ? INSIDE.with({ cell: null }) : INSIDE);

test.each(FORMATS)('ASE reads our %s', (format) => {
  const { elements, cell, positions } = ase[ASE_NAMES[format]];
  expect({ elements, cell: rounded(cell, 3) }).toEqual({
    elements: expected(format).elements,
    cell: expected(format).cell,
  });
  expect(rounded(positions, 9)).toEqual(rounded(angstroms(INSIDE.positions), 9));
});

test.each(FORMATS)("we read ASE's %s", (format) => {
  expect(geometryOf(read(ase[ASE_NAMES[format]].text).structure)).toEqual(expected(format));
});

test('ASE finds the results under its own names, units and signs', () => {
  const { energy, forces, stress, moments, masses, velocities } = ase.extxyz;
  expect(energy).toBeCloseTo(toUnit(MAGNET.energy!, 'EV'), 9);
  for (const theirs of [forces, ase.xsf.forces])
    expect(rounded(theirs)).toEqual(rounded(listToUnit(MAGNET.forces!, 'EV_PER_ANGSTROM')));
  expect(rounded(stress)).toEqual(rounded(listToUnit(MAGNET.stress!.flat() as number[], 'GPA')));
  for (const theirs of [moments, ase['castep-cell'].moments]) expect(theirs).toEqual([...MAGNET.moments!]);
  expect([masses[2], rounded(velocities)]).toEqual([18, rounded(angstroms(MAGNET.velocities!))]);
});

test.each(['extxyz', 'vasp', 'castep-cell'])('ASE holds the same atoms and axes fixed in %s', (name) => {
  expect(ase[name].fixed).toEqual([...MAGNET.fixed!]);
});

test("we find ASE's results and constraints", () => {
  const { structure } = read(ase.extxyz.text);
  expect(structure.energy).toBeCloseTo(MAGNET.energy!, 9);
  expect(rounded(structure.stress, 10)).toEqual(rounded(MAGNET.stress, 10));
  for (const name of ['forces', 'moments', 'velocities'] as const)
    expect(rounded(structure[name])).toEqual(rounded(MAGNET[name]));
  for (const name of ['extxyz', 'vasp', 'castep-cell'])
    expect(read(ase[name].text).structure.fixed!.join('')).toBe('111000000000');
});

test("a general position in each of the 230 groups, by its name alone, has ASE's images", () => {
  const groups: [number, string, string, number[][]][] = python(`
from ase.spacegroup import Spacegroup
result = []
for number in range(1, 231):
    for setting in (1, 2):
        if setting == 2 and (number < 16 or 143 <= number <= 167): continue
        try: group = Spacegroup(number, setting)
        except Exception: continue
        sites = [(rotation @ [0.0731, 0.1913, 0.3617] + shift) % 1 for rotation, shift in group.get_symop()]
        result.append([number, group.symbol, setting, sites])`);
  const places = (sites: ArrayLike<number>[]) => [...new Set(sites.map((site) => rounded(site, 4)!.join()))].sort();
  for (const [number, symbol, setting, sites] of groups) {
    const hasOrigins = groups.filter(([other]) => other === number).length > 1;
    const cell = number < 16 ? '20 21 22 90 100 90' : `20 20 20 90 90 ${number >= 143 && number <= 194 ? 120 : 90}`;
    const symmetry = `_space_group_name_H-M_alt '${symbol}${hasOrigins ? ` :${setting}` : ''}'`;
    const fractions = fractionsOf(read(cif(symmetry, cell, 'C 0.0731 0.1913 0.3617')).structure);
    const ours = Array.from({ length: fractions.length / 3 }, (_, atom) => fractions.subarray(3 * atom, 3 * atom + 3));
    expect.soft(places(ours), `${number} ${symmetry}`).toEqual(places(sites));
  }
  expect(groups.length).toBeGreaterThan(230);
});
