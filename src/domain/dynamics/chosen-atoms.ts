import { badInput } from '../errors.js';
import type { AtomFilter } from '../structure/atom-filter.js';
import type { Structure } from '../structure/structure.js';

/** The atoms (from 0) that a filter takes: at least one. Ghosts count only where chosen by number or species. */
export function chosenAtoms(structure: Structure, filter?: AtomFilter | null): Int32Array {
  const { species, speciesIndices } = structure;
  const takesGhosts = Boolean(filter?.numbers ?? filter?.species);
  const atoms = structure.select(filter).filter((atom) => takesGhosts || !species[speciesIndices[atom]].isGhost);
  if (atoms.length === 0) throw badInput(`No atom of ${structure.formula} is among those chosen.`);
  return atoms;
}
