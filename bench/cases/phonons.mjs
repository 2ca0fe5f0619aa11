import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurns, requireSame, timeNode, timePython } from '../support/measure.mjs';

const MESH = [20, 20, 20];

// Springs between all pairs within 4.6 Å give the forces.
const MODEL = `
import numpy as np, phonopy
from ase import Atoms
from ase.build import bulk
from ase.neighborlist import neighbor_list
from ase.spacegroup import crystal
from phonopy.structure.atoms import PhonopyAtoms
atoms = eval(data['atoms'])
unit = PhonopyAtoms(symbols=atoms.get_chemical_symbols(), cell=atoms.cell[:], positions=atoms.positions, masses=atoms.get_masses())
unsolved = lambda: phonopy.Phonopy(unit, np.diag(data['repeats']), primitive_matrix=data['centring'])
first = unsolved()
first.generate_displacements(distance=0.01)
cell = first.supercell
i, j, bonds = neighbor_list('ijD', Atoms(cell.symbols, cell.positions, cell=cell.cell, pbc=True), 4.6)
lengths = np.linalg.norm(bonds, axis=1)
def forces_in(moved):
    shifts, total = moved.positions - cell.positions, np.zeros((len(cell), 3))
    pulls = 40 * np.exp(-1.2 * lengths) * ((shifts[j] - shifts[i]) * bonds).sum(1) / lengths**2
    np.add.at(total, i, pulls[:, None] * bonds)
    return total
runs = [dict(positions=each.positions, forces=forces_in(each)) for each in first.supercells_with_displacements]
first.forces = [run['forces'] for run in runs]`;

const RUNS = `${MODEL}
def work():
    return dict(symbols=cell.symbols, cell=cell.cell, runs=runs)`;

const PEER = `${MODEL}
def work():
    ph = unsolved()
    ph.dataset = first.dataset
    ph.produce_force_constants(calculate_full_force_constants=False)
    ph.run_mesh(data['mesh'], is_gamma_center=True)
    ph.run_thermal_properties(temperatures=[300], cutoff_frequency=0.01)
    return [ph.get_thermal_properties_dict()[key][0] for key in ('entropy', 'heat_capacity')]`;

async function thermal(dist, { path, mesh }) {
  const { symbols, cell, runs } = JSON.parse(await (await import('node:fs/promises')).readFile(path, 'utf8'));
  const { Cell, meshModes, Phonons, recogniseDisplacements, Structure, thermalProperties } = await import(
    `${dist}index.js`
  );
  const { fromUnit } = await import(`${dist}domain/units.js`);
  const { JOULE_PER_MOLE_PER_HARTREE } = await import(`${dist}domain/phonons/units.js`);
  const inBohr = (vector) => vector.map((value) => fromUnit(value, 'ANGSTROM'));
  const given = runs.map(({ positions, forces }, at) => ({
    id: String(at),
    name: String(at),
    structure: Structure.of(
      positions.map((position, row) => [symbols[row], inBohr(position)]),
      new Cell(cell.map(inBohr)),
    ).with({ forces: Float64Array.from(forces.flat(), (force) => fromUnit(force, 'EV_PER_ANGSTROM')) }),
  }));
  return () => {
    const { entropy, heatCapacity } = thermalProperties(
      meshModes(new Phonons(recogniseDisplacements(given)), mesh),
      300,
    );
    return [entropy, heatCapacity].map((value) => value * JOULE_PER_MOLE_PER_HARTREE);
  };
}

const CRYSTALS = {
  'silicon, 64 atoms': { atoms: "bulk('Si', cubic=True)", repeats: [2, 2, 2], centring: 'F' },
  'rutile, 72 atoms': {
    atoms:
      "crystal(['Ti', 'O'], [[0, 0, 0], [0.305, 0.305, 0]], spacegroup=136, cellpar=[4.59, 4.59, 2.96, 90, 90, 90])",
    repeats: [2, 2, 3],
    centring: 'P',
  },
  'a monoclinic crystal, 96 atoms': {
    atoms:
      "crystal(['Zr', 'O', 'O'], [[0.275, 0.04, 0.208], [0.07, 0.332, 0.345], [0.45, 0.757, 0.479]], spacegroup=14, cellpar=[5.15, 5.21, 5.32, 90, 99.2, 90])",
    repeats: [2, 2, 2],
    centring: 'P',
  },
};

export default function* phonons(scratch) {
  const path = join(scratch, 'runs.json');
  for (const [name, crystal] of Object.entries(CRYSTALS)) {
    writeFileSync(path, JSON.stringify(timePython(RUNS, crystal, 1).answer));
    const { ours, peer } = inTurns({
      peer: () => timePython(PEER, { ...crystal, mesh: MESH }),
      ours: () => timeNode(thermal, { path, mesh: MESH }),
    });
    requireSame(ours.answer, peer.answer, 1e-4);
    yield { name: `From forces to phonons on a 20³ mesh: ${name}`, ours, peerName: 'phonopy', peer };
  }
}
