import { badInput } from '../../errors.js';
import { indexOfAtom } from '../atom-columns.js';
import { listAtoms, withoutRepeats, type AtomFilter } from '../atom-filter.js';
import type { Structure } from '../structure.js';
import { NO_TOTALS, takeRows } from './rows.js';

/** `rows` has no repeats. If it has them all, this is the same system renumbered, and its totals still hold. */
function take(structure: Structure, rows: Int32Array): Structure {
  if (rows.length === 0) throw badInput('That would leave no atoms.');
  return structure.with({ ...takeRows(structure, rows), ...(rows.length < structure.atomCount && NO_TOTALS) });
}

/** In the order of the filter's `numbers`, where it has those. */
export function keepAtoms(structure: Structure, filter: AtomFilter): Structure {
  return take(structure, listAtoms(structure, filter));
}

export function removeAtoms(structure: Structure, filter: AtomFilter): Structure {
  const mask = new Uint8Array(structure.atomCount);
  for (const row of structure.select(withoutRepeats(filter))) mask[row] = 1;
  const rows = structure.select().filter((row) => !mask[row]);
  return take(structure, rows);
}

export function swapAtoms(structure: Structure, first: number, second: number): Structure {
  const [a, b] = [indexOfAtom(structure, first), indexOfAtom(structure, second)];
  const rows = structure.select();
  [rows[a], rows[b]] = [b, a];
  return take(structure, rows);
}

/** The chosen atoms take each other's numbers, last for first as they are listed; the rest keep theirs. */
export function reverseAtoms(structure: Structure, filter?: AtomFilter | null): Structure {
  const chosen = listAtoms(structure, filter ?? {});
  const rows = structure.select();
  for (let at = 0; at < chosen.length; at++) rows[chosen[at]] = chosen[chosen.length - 1 - at];
  return take(structure, rows);
}

/** The rows (from 0, rising) of each species' atoms. */
export function rowsBySpecies({ composition, speciesIndices }: Structure): Int32Array[] {
  const groups = composition.counts.map((count) => new Int32Array(count));
  const filled = new Int32Array(groups.length);
  for (let row = 0; row < speciesIndices.length; row++)
    groups[speciesIndices[row]][filled[speciesIndices[row]]++] = row;
  return groups;
}

export function groupBySpecies(structure: Structure): Structure {
  const rows = new Int32Array(structure.atomCount);
  let start = 0;
  for (const group of rowsBySpecies(structure)) {
    rows.set(group, start);
    start += group.length;
  }
  return take(structure, rows);
}

export function requireMoveFlags(canMove: readonly boolean[]): number[] {
  if (canMove.length !== 3) throw badInput('`canMove` takes three values: along x, y and z.');
  return canMove.map((isFree) => Number(!isFree));
}

export function constrain(structure: Structure, filter: AtomFilter, canMove: readonly boolean[]): Structure {
  const flags = requireMoveFlags(canMove);
  const fixed = structure.fixed?.slice() ?? new Uint8Array(3 * structure.atomCount);
  for (const row of structure.select(withoutRepeats(filter))) fixed.set(flags, 3 * row);
  return structure.with({ fixed });
}
