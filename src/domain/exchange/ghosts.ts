import { UserError } from '../errors.js';
import { takeRows } from '../structure/operations/rows.js';
import type { Structure } from '../structure/structure.js';

export function ghostCount({ composition }: Structure): number {
  return composition.atomCount - composition.formula.atomCount;
}

/** For formats in which a ghost would pass for a real atom. */
export function withoutGhosts(structure: Structure): Structure {
  if (ghostCount(structure) === 0) return structure;
  const real = structure.species.flatMap(({ isGhost }, index) => (isGhost ? [] : [index + 1]));
  const kept = real.length > 0 ? structure.select({ species: real }) : new Int32Array();
  if (kept.length === 0) throw new UserError('NOT_AVAILABLE', 'This structure has only ghost atoms.');
  return structure.with(takeRows(structure, kept));
}
