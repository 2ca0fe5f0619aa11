import { badInput, UserError } from '../errors.js';
import type { Atom } from './atom.js';
import type { Orbital } from './species.js';
import type { Structure } from './structure.js';

/** One of a structure's support functions. */
export interface SupportFunction {
  /** Among all the structure's, from 1. */
  readonly number: number;
  readonly atom: Atom;
  /** Among its atom's, from 1. */
  readonly numberOnAtom: number;
  /** Null without the ion file, and where support functions are not its orbitals. */
  readonly orbital: Orbital | null;
}

export function supportFunctionAt(structure: Structure, number: number): SupportFunction {
  const offsets = structure.orbitalOffsets;
  if (!offsets) throw new UserError('NOT_AVAILABLE', 'The number of orbitals is not known for every species.');
  const count = offsets[structure.atomCount];
  if (!Number.isInteger(number) || number < 1 || number > count) {
    throw badInput(`There is no orbital ${number}: the orbitals are numbered 1 to ${count}.`);
  }
  let [low, high] = [0, structure.atomCount];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (offsets[middle] < number) low = middle;
    else high = middle;
  }
  const atom = structure.atom(low + 1);
  const numberOnAtom = number - offsets[low];
  return { number, atom, numberOnAtom, orbital: atom.orbitals?.[numberOnAtom - 1] ?? null };
}

/** Null where a species' number of support functions is not known. */
export function orbitalOffsetsOf({ composition, species, speciesIndices, atomCount }: Structure): Int32Array | null {
  if (composition.orbitalCount === null) return null;
  const offsets = new Int32Array(atomCount + 1);
  for (let row = 0; row < atomCount; row++)
    offsets[row + 1] = offsets[row] + species[speciesIndices[row]].orbitalCount!;
  return offsets;
}
