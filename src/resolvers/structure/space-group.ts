import type { Structure } from '../../domain/structure/structure.js';
import { findSpaceGroup, type SpaceGroup, type SymmetryOptions } from '../../domain/structure/symmetry.js';
import { loadMoyo } from '../../formats/structure/moyo.js';

/** Null unless the structure is periodic all round. It is here because the domain may not read moyo's file. */
export function spaceGroupOf(structure: Structure, options: SymmetryOptions = {}): SpaceGroup | null {
  return findSpaceGroup(structure, options, loadMoyo());
}
