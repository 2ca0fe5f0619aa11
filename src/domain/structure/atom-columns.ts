import { badInput } from '../errors.js';
import type { Cell } from './cell.js';
import type { Species } from './species.js';

/** What every structure has. */
export interface AtomColumns {
  /** Null for a molecule that was given none. */
  readonly cell: Cell | null;
  readonly species: readonly Species[];
  /** Each atom's place in `species`, from 0. */
  readonly speciesIndices: Uint16Array;
  /** Cartesian x, y, z in bohr. They need not lie in the cell. */
  readonly positions: Float64Array;
}

/** What a structure may have for each atom. NaN marks a value that one atom lacks. */
export interface AtomProperties {
  /** x, y, z for each atom: 1 where it is held fixed. */
  readonly fixed: Uint8Array | null;
  /** x, y, z in Ha/bohr. */
  readonly forces: Float64Array | null;
  /** x, y, z in bohr/fs. */
  readonly velocities: Float64Array | null;
  /** Valence electrons. */
  readonly electrons: Float64Array | null;
  /** Up minus down, in μB. */
  readonly moments: Float64Array | null;
  /** x, y, z in μB, where a file gave the moments directions. */
  readonly momentVectors: Float64Array | null;
}

/** How many numbers each property has for one atom. */
export const PROPERTY_WIDTHS: Readonly<Record<keyof AtomProperties, number>> = {
  fixed: 3,
  forces: 3,
  velocities: 3,
  electrons: 1,
  moments: 1,
  momentVectors: 3,
};

export const PROPERTY_NAMES = Object.keys(PROPERTY_WIDTHS) as readonly (keyof AtomProperties)[];

/** No real position is farther out, in bohr; past it, wrapping into a cell would lose the digits that matter. */
export const FARTHEST = 1e9;

export function checkColumns(columns: AtomColumns & Partial<AtomProperties>): void {
  const { species, speciesIndices, positions } = columns;
  const count = speciesIndices.length;
  for (const [name, width] of Object.entries({ positions: 3, ...PROPERTY_WIDTHS })) {
    const length = columns[name as keyof AtomProperties]?.length ?? count * width;
    if (length !== count * width)
      throw badInput(`${count} atoms need ${count * width} numbers in ${name}, not ${length}.`);
  }
  for (let index = 0; index < count; index++) {
    if (speciesIndices[index] >= species.length) {
      throw badInput(`Atom ${index + 1} is of species ${speciesIndices[index] + 1}, but there are ${species.length}.`);
    }
  }
  for (let at = 0; at < positions.length; at++) {
    if (!(Math.abs(positions[at]) <= FARTHEST)) {
      throw badInput(`Atom ${Math.floor(at / 3) + 1} has no usable position: a coordinate is ${positions[at]} bohr.`);
    }
  }
}

/** The row, from 0, of the atom that users call `number`. */
export function indexOfAtom({ speciesIndices: { length } }: AtomColumns, number: number): number {
  if (!Number.isInteger(number) || number < 1 || number > length) {
    throw badInput(`There is no atom ${number}: the atoms are numbered 1 to ${length}.`);
  }
  return number - 1;
}

/** The place, from 0, of the species that users call `number`. */
export function indexOfSpecies({ species }: AtomColumns, number: number): number {
  if (species[number - 1] === undefined) {
    throw badInput(`There is no species ${number}: they are numbered 1 to ${species.length}.`);
  }
  return number - 1;
}
