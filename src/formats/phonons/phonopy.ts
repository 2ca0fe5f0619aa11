// The files from which phonopy makes its own force constants, in Å and eV/Å as for VASP.

import { vectorAt } from '../../domain/math/vector.js';
import type { Phonons } from '../../domain/phonons/phonons.js';
import { toUnit, type Unit } from '../../domain/units.js';
import type { ArchiveEntry } from '../conquest-input/archive.js';
import { groupByElement } from '../structure/poscar/write.js';
import { writeStructure } from '../structure/write.js';

const lineOf = (vector: readonly number[], unit: Unit): string =>
  `${vector.map((value) => toUnit(value, unit).toFixed(14).padStart(20)).join(' ')}\n`;

/** `order` has the rows of the atoms as POSCAR lists them. */
function* forceSets({ set: { displacements } }: Phonons, order: readonly number[]): Generator<string> {
  yield `${order.length}\n${displacements.length}\n`;
  for (const { row, vector, forces } of displacements) {
    yield `\n${order.indexOf(row) + 1}\n${lineOf(vector, 'ANGSTROM')}`;
    yield order.map((each) => lineOf(vectorAt(forces, each), 'EV_PER_ANGSTROM')).join('');
  }
}

function settings({ set: { symmetry }, masses }: Phonons, order: readonly number[]): string {
  const { supercell, lattice, siteOf, cellCount, tolerance } = symmetry;
  const fractions = lattice.vectors.map((vector) => supercell.cell!.toFractional(vector));
  const axes = [0, 1, 2].flatMap((axis) =>
    fractions.map((each) => `${Math.round(each[axis] * cellCount)}/${cellCount}`),
  );
  const species = order.map((row) => supercell.speciesIndices[row]);
  const sharesElements = new Set(species.map((at) => supercell.species[at].symbol)).size < new Set(species).size;
  const lines = [
    'DIM = 1 1 1',
    `PRIMITIVE_AXES = ${axes.join(' ')}`,
    `MASS = ${[...new Set(order.map((row) => siteOf[row]))].map((site) => masses[site]).join(' ')}`,
    `SYMMETRY_TOLERANCE = ${Number(toUnit(tolerance, 'ANGSTROM').toPrecision(6))}`,
    ...(sharesElements
      ? [
          '# These are no moments. They tell the species of one element apart.',
          `MAGMOM = ${species.map((at) => at + 1).join(' ')}`,
        ]
      : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** POSCAR has the undisplaced supercell. */
export function phonopyFiles(phonons: Phonons, folder: string): ArchiveEntry[] {
  const { supercell } = phonons.set.symmetry;
  const order = [...groupByElement(supercell).order];
  return [
    { path: `${folder}/POSCAR`, content: () => writeStructure(supercell, 'POSCAR') },
    { path: `${folder}/FORCE_SETS`, content: () => forceSets(phonons, order) },
    { path: `${folder}/phonopy.conf`, content: () => [settings(phonons, order)] },
  ];
}
