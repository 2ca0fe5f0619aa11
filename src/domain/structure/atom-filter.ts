import { badInput } from '../errors.js';
import { columnTest, type Column } from '../geometry/column.js';
import { vectorAt } from '../math/vector.js';
import { indexOfAtom, type AtomColumns } from './atom-columns.js';
import { requireElement } from './elements.js';
import type { Species } from './species.js';

/** An atom has to meet every condition that is given. Numbers count from 1. */
export interface AtomFilter {
  readonly numbers?: readonly number[] | null;
  /** A ghost is of no element; choose ghosts by species or number. */
  readonly elements?: readonly string[] | null;
  readonly species?: readonly number[] | null;
  readonly column?: Column | null;
}

/** The rows (from 0, rising) of the atoms that a filter takes. */
export function selectAtoms(atoms: AtomColumns, filter: AtomFilter): Int32Array {
  const allowed = allowedSpecies(atoms.species, filter);
  const inColumn = filter.column ? columnTest(atoms.cell, filter.column) : null;
  const named =
    filter.numbers && Int32Array.from(new Set(filter.numbers), (number) => indexOfAtom(atoms, number)).sort();
  const selected = new Int32Array((named ?? atoms.speciesIndices).length);
  let count = 0;
  for (let at = 0; at < selected.length; at++) {
    const index = named ? named[at] : at;
    if (!allowed[atoms.speciesIndices[index]]) continue;
    if (!inColumn || inColumn(vectorAt(atoms.positions, index))) selected[count++] = index;
  }
  return count === selected.length ? selected : selected.slice(0, count);
}

function allowedSpecies(table: readonly Species[], { elements, species }: AtomFilter): boolean[] {
  const symbols = elements?.map((symbol) => requireElement(symbol).symbol);
  const unknown = species?.find((number) => table[number - 1] === undefined);
  if (unknown !== undefined) throw badInput(`There is no species ${unknown}: they are numbered 1 to ${table.length}.`);
  return table.map(
    ({ element, isGhost }, index) =>
      (!symbols || (!isGhost && element !== null && symbols.includes(element))) &&
      (!species || species.includes(index + 1)),
  );
}
