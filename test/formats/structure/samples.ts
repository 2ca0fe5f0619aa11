import { applyToAll, type Matrix } from '../../../src/domain/math/matrix.js';
import { Cell } from '../../../src/domain/structure/cell.js';
import { Species } from '../../../src/domain/structure/species.js';
import { Structure } from '../../../src/domain/structure/structure.js';
import { listToUnit } from '../../../src/domain/units.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { memoryFile } from '../../../src/formats/input-file.js';
import type { StructureFormat, StructureWriteOptions } from '../../../src/formats/structure/codec.js';
import { readStructureFrames, type ReadStructureOptions } from '../../../src/formats/structure/read.js';
import { writeStructure } from '../../../src/formats/structure/write.js';

export function textOf(structure: Structure, format: StructureFormat, options?: StructureWriteOptions) {
  return Buffer.concat([...writeStructure(structure, format, options)].map((piece) => Buffer.from(piece))).toString();
}

/** With no name to go by, unless one is given. */
export function read(text: string | Uint8Array, options: ReadStructureOptions = {}, name = 'file') {
  const diagnostics = new Diagnostics();
  const frames = [...readStructureFrames(memoryFile(name, text), { ...options, diagnostics })];
  const said = diagnostics.all;
  return {
    frames,
    structure: frames.at(-1)!,
    codes: said.map(({ code }) => code),
    messages: said.map(({ message }) => message),
  };
}

export const speciesMap = (...elements: string[]) => new Map(elements.map((element, index) => [index + 1, element]));
export const elementsOf = ({ species, speciesIndices }: Structure) =>
  Array.from(speciesIndices, (index) => species[index].element);
export const fractionsOf = ({ positions, cell }: Structure) => applyToAll(positions, cell!.inverse);
export const angstroms = (values: ArrayLike<number>) => listToUnit(values, 'ANGSTROM');

/** For `toEqual`: lists of numbers, equal to that many decimals. */
export function rounded(values: ArrayLike<any> | null, decimals = 6): number[] | null {
  return (
    values &&
    Array.from(values)
      .flat(2)
      .map((value) => Number(value.toFixed(decimals)) + 0)
  );
}

const TRICLINIC: Matrix = [
  [8, 0, 0],
  [1, 9, 0],
  [-2, 1.5, 10],
];

/** Has all that a format can hold. */
export const MAGNET = new Structure({
  cell: new Cell(TRICLINIC),
  species: [
    new Species({ label: 'Mn_up', element: 'Mn' }),
    new Species({ label: 'Mn_down', element: 'Mn' }),
    new Species({ label: 'O', element: 'O', mass: 18 }),
  ],
  speciesIndices: Uint16Array.of(0, 1, 2, 2),
  positions: Float64Array.of(0.1, 0.2, 0.3, 4, 4.5, 5, 3.9, 0.4, 1, 0.5, 4.6, 7),
  fixed: Uint8Array.of(1, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0),
  forces: Float64Array.of(0.01, -0.02, 0.03, 0, 0.004, 0, -0.005, 0, 0, 0.002, 0.001, -0.03),
  velocities: Float64Array.of(0, 0, 0, 0.01, 0.02, -0.03, 0.004, 0, 0, 0, -0.005, 0.006),
  moments: Float64Array.of(4.5, -4.25, 0.1, -0.1),
  electrons: Float64Array.of(14.1, 14.2, 6.9, 6.8),
  energy: -250.125,
  stress: [
    [-1e-4, 2e-5, 3e-5],
    [2e-5, 4e-4, -5e-5],
    [3e-5, -5e-5, 6e-4],
  ],
});

export function cif(symmetry: string, cell: string, sites: string, columns = '') {
  const tags = ['length_a', 'length_b', 'length_c', 'angle_alpha', 'angle_beta', 'angle_gamma'];
  const parameters = cell.split(' ').map((value, at) => `_cell_${tags[at]} ${value}\n`);
  const loop = `loop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n${columns}`;
  return `data_sample\n${symmetry}\n${parameters.join('')}${loop}${sites}\n`;
}
