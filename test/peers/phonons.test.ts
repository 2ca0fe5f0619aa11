import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scale } from '../../src/domain/math/vector.js';
import { fewestDisplacements } from '../../src/domain/phonons/directions.js';
import { phononDos } from '../../src/domain/phonons/dos.js';
import { meshModes } from '../../src/domain/phonons/mesh.js';
import { thermalProperties } from '../../src/domain/phonons/thermal.js';
import { JOULE_PER_MOLE_PER_HARTREE } from '../../src/domain/phonons/units.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { ANGSTROM_PER_BOHR, fromUnit } from '../../src/domain/units.js';
import { phonopyFiles } from '../../src/formats/phonons/phonopy.js';
import { inTerahertz, largestGap, phononsOf } from '../support/phonons.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

// The model is a spring between each pair within 4.6 Å, anharmonic and slightly taut, so residual forces are left.
const PEER = `
import contextlib, numpy as np, phonopy
from ase import Atoms
from ase.build import bulk
from ase.neighborlist import neighbor_list
from ase.spacegroup import crystal
from phonopy.structure.atoms import PhonopyAtoms

def model(cell):
    rest = Atoms(cell.symbols, cell.positions, cell=cell.cell, pbc=True)
    i, j, bonds = neighbor_list('ijD', rest, 4.6)
    lengths = np.linalg.norm(bonds, axis=1)
    stiffness = 40 * np.exp(-1.2 * lengths) * (1 + (rest.numbers[i] + rest.numbers[j]) / 100)
    def forces(shifts):
        now = bonds + shifts[j] - shifts[i]
        distances = np.linalg.norm(now, axis=1)
        stretch = distances - lengths
        total = np.zeros_like(shifts)
        np.add.at(total, i, (stiffness * (0.02 + stretch - 2 * stretch**2) / distances)[:, None] * now)
        return total
    return forces

pair = lambda z: [np.diag(z), -np.diag(z)]
low = [[0.11, 0.2, 0.3], [0.62, 0.13, 0.08]]
CASES = {
    'diamond': (bulk('Si', cubic=True), [2, 2, 2], None),
    'rock salt': (bulk('NaCl', 'rocksalt', 5.6, cubic=True), [2, 2, 2], (pair([1.1] * 3), [2.4] * 3)),
    'bcc': (bulk('Fe', cubic=True), [3, 3, 3], None),
    'wurtzite': (bulk('ZnO', 'wurtzite', 3.25, c=5.2, u=0.382), [3, 3, 2], (pair([2, 2, 2.2]) * 2, [3.7, 3.7, 4])),
    'hcp in a right-angled cell': (bulk('Mg', orthorhombic=True), [3, 2, 2], None),
    'rutile': (crystal(['Ti', 'O'], [[0, 0, 0], [0.305, 0.305, 0]], spacegroup=136, cellpar=[4.59, 4.59, 2.96, 90, 90, 90]), [2, 2, 3], None),
    'trigonal': (crystal('Se', [[0.22, 0, 1 / 3]], spacegroup=152, cellpar=[4.37, 4.37, 4.96, 90, 90, 120]), [2, 2, 2], None),
    'monoclinic': (crystal(['Zr', 'O'], low, spacegroup=14, cellpar=[5.1, 5.2, 5.3, 90, 99, 90]), [2, 2, 1], None),
    'triclinic': (crystal(['Ga', 'N'], low, spacegroup=1, cellpar=[3.1, 3.4, 3.7, 80, 99, 105]), [3, 2, 2],
        ([sign * np.array([[2, 0.3, 0], [-0.2, 1.8, 0.4], [0.1, 0, 2.3]]) for sign in (1, -1)], [4, 5, 6])),
}
qs = np.random.default_rng(1).uniform(-1.2, 1.2, (6, 3))
result = {}
for name, (atoms, repeats, polar) in CASES.items():
    unit = PhonopyAtoms(symbols=atoms.get_chemical_symbols(), cell=atoms.cell[:], positions=atoms.positions, masses=atoms.get_masses())
    centring = {'diamond': 'F', 'rock salt': 'F', 'bcc': 'I', 'hcp in a right-angled cell': 'C'}.get(name, 'P')
    with contextlib.redirect_stdout(None):
        ph = phonopy.Phonopy(unit, np.diag(repeats), primitive_matrix=centring)
    ph.generate_displacements(distance=0.01)
    cell, forces = ph.supercell, model(ph.supercell)
    shifts = [np.zeros((len(cell), 3))] + [each.positions - cell.positions for each in ph.supercells_with_displacements]
    runs = [forces(each) for each in shifts]
    ph.forces = np.array(runs[1:]) - runs[0]
    ph.produce_force_constants()
    def at(qs, **options):
        ph.run_qpoints(np.array(qs) @ ph.primitive.cell.T / (2 * np.pi), **options)
        return ph.get_qpoints_dict()['frequencies']
    case = result[name] = dict(symbols=cell.symbols, cell=cell.cell, qs=qs, frequencies=at(qs),
        runs=[dict(positions=cell.positions + each, forces=force) for each, force in zip(shifts, runs)])
    if name in ('rock salt', 'rutile'):
        case['mesh'] = [7, 7, 7]
        ph.run_mesh(case['mesh'], is_gamma_center=True, with_eigenvectors=True, is_mesh_symmetry=False)
        ph.run_thermal_properties(temperatures=[300], cutoff_frequency=0.1)
        thermal = ph.get_thermal_properties_dict()
        case['thermal'] = [thermal[key][0] for key in ('free_energy', 'entropy', 'heat_capacity')]
        ph.run_projected_dos(sigma=0.2, freq_min=2, freq_max=8.01, freq_pitch=0.05, use_tetrahedron_method=False)
        case['dos'] = ph.get_projected_dos_dict()['projected_dos'][np.array(ph.primitive.symbols) == cell.symbols[0]].sum(0)
    if polar:
        ph.nac_params = dict(born=np.array(polar[0], float), dielectric=np.diag(polar[1]).astype(float), factor=14.399652)
        case['polar'] = dict(dielectric=polar[1], frequencies=at(np.vstack([qs, qs / 20])),
            gamma=at([[0, 0, 0]], nac_q_direction=ph.primitive.cell @ [1, 2, 3])[0],
            born=[dict(atom=str(row + 1), charge=charge.ravel()) for row, charge in zip(ph.primitive.p2s_map, polar[0])])
`;

const inBohr = (vector: any) => scale(vector, 1 / ANGSTROM_PER_BOHR);
const CASES = Object.entries<any>(python(PEER)).map(([name, peer]) => {
  const cell = new Cell(peer.cell.map(inBohr));
  const structures = peer.runs.map(({ positions, forces }: any) =>
    Structure.of(
      positions.map((position: any, at: number) => [peer.symbols[at], inBohr(position)]),
      cell,
    ).with({ forces: Float64Array.from(forces.flat(), (force: number) => fromUnit(force, 'EV_PER_ANGSTROM')) }),
  );
  return { name, peer, structures, phonons: phononsOf(structures) };
});

const frequenciesAt = (phonons: (typeof CASES)[0]['phonons'], qs: any[]) =>
  qs.flatMap((q) => inTerahertz(phonons.frequencies(scale(q, ANGSTROM_PER_BOHR))));

describe.each(CASES)('$name', ({ peer, structures, phonons }) => {
  it("has phonopy's frequencies, also without the undisplaced run and without the sum rule", () => {
    for (const each of [phonons, phononsOf(structures.slice(1).toReversed(), { sumRule: false })])
      expect(largestGap(frequenciesAt(each, peer.qs), peer.frequencies.flat())).toBeLessThan(0.003);
  });

  it('takes no more displacements than phonopy', () => {
    expect(fewestDisplacements(phonons.set.symmetry).length).toBeLessThan(structures.length);
  });
});

describe.each(CASES.filter(({ peer }) => peer.polar))('$name', ({ peer, structures }) => {
  it("has phonopy's LO-TO splitting", () => {
    const polar = phononsOf(structures, peer.polar);
    const qs = [...peer.qs, ...peer.qs.map((q: any) => scale(q, 1 / 20))];
    expect(largestGap(frequenciesAt(polar, qs), peer.polar.frequencies.flat())).toBeLessThan(0.01);
    const optical = inTerahertz(polar.frequencies([0, 0, 0], [1, 2, 3])).slice(3);
    expect(largestGap(optical, peer.polar.gamma.slice(3))).toBeLessThan(0.003);
  });
});

describe.each(CASES.filter(({ peer }) => peer.mesh))('$name', ({ peer, phonons }) => {
  it("has phonopy's thermal properties and projected DOS", () => {
    const modes = meshModes(phonons, peer.mesh, true);
    const { freeEnergy, entropy, heatCapacity } = thermalProperties(modes, 300);
    const molar = [freeEnergy / 1000, entropy, heatCapacity].map((value) => value * JOULE_PER_MOLE_PER_HARTREE);
    expect(largestGap(molar, peer.thermal)).toBeLessThan(0.005);
    const { frequencies, projections } = phononDos(modes, 'THZ', 0.2);
    const start = frequencies.findIndex((frequency) => frequency > 1.99);
    const ours = peer.dos.map((_: number, at: number) => projections[0].values[start + at] ?? 0);
    expect(largestGap(ours, peer.dos)).toBeLessThan(0.002);
  });
});

it('writes files from which phonopy gets the same frequencies', () => {
  const folder = scratchFolder();
  for (const [at, { phonons }] of CASES.entries()) {
    mkdirSync(join(folder, String(at)));
    for (const file of phonopyFiles(phonons, join(folder, String(at))))
      writeFileSync(file.path, Buffer.concat([...file.content()].map((piece) => Buffer.from(piece))));
  }
  const read = `
import contextlib, os, numpy as np, phonopy
from phonopy.cui.settings import PhonopyConfParser
result = []
for at, qs in enumerate(data['qs']):
    os.chdir(f"{data['folder']}/{at}")
    conf = PhonopyConfParser(filename='phonopy.conf').settings
    with contextlib.redirect_stdout(None):
        ph = phonopy.load(supercell_matrix=conf.supercell_matrix, primitive_matrix=conf.primitive_matrix, unitcell_filename='POSCAR', symprec=conf.symmetry_tolerance)
    ph.masses = conf.masses
    ph.run_qpoints(np.array(qs) @ ph.primitive.cell.T / (2 * np.pi))
    result.append(ph.get_qpoints_dict()['frequencies'].ravel())`;
  const theirs = python(read, { folder, qs: CASES.map(({ peer }) => peer.qs) });
  for (const [at, { phonons, peer }] of CASES.entries())
    expect(largestGap(frequenciesAt(phonons, peer.qs), theirs[at])).toBeLessThan(0.003);
});
