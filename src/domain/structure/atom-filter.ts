import { badInput } from '../errors.js';
import { ColumnIndex, type Column } from '../geometry/column.js';
import { DISTANCE_TOLERANCE } from '../geometry/neighbour-index.js';
import { vectorAt, type Vector } from '../math/vector.js';
import { indexOfAtom, indexOfSpecies, type AtomColumns } from './atom-columns.js';
import { requireElement } from './elements.js';
import { requireVector } from './operations/checks.js';

/** Two opposite corners, Cartesian and in bohr. Its faces belong to it. */
export interface Box {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/** An atom has to meet every condition that is given. Numbers count from 1. */
export interface AtomFilter {
  readonly numbers?: readonly number[] | null;
  /** A ghost is of no element; choose ghosts by species or number. */
  readonly elements?: readonly string[] | null;
  readonly species?: readonly number[] | null;
  readonly column?: Column | null;
  /** Takes atoms where they are, and none for their periodic images. */
  readonly box?: Box | null;
}

/** A repeat would ask for an atom to be listed or counted twice, which nothing does. */
export function requireDistinctAtoms(numbers: readonly number[]): void {
  const seen = new Set<number>();
  const repeated = numbers.find((number) => seen.size === seen.add(number).size);
  if (repeated !== undefined) throw badInput(`Atom ${repeated} is named twice. Name each atom once.`);
}

/** For a use that only asks whether an atom is among those named, so that a repeat changes nothing. */
export function withoutRepeats(filter: AtomFilter): AtomFilter {
  return filter.numbers ? { ...filter, numbers: [...new Set(filter.numbers)] } : filter;
}

/** The rows (from 0, rising) of the atoms that a filter takes. */
export function selectAtoms(atoms: AtomColumns, filter: AtomFilter): Int32Array {
  const rows = listAtoms(atoms, filter);
  return filter.numbers ? rows.sort() : rows;
}

/** The same rows in the order of the filter's `numbers`, where it has those. */
export function listAtoms(atoms: AtomColumns, filter: AtomFilter): Int32Array {
  if (filter.numbers) requireDistinctAtoms(filter.numbers);
  const allowed = allowedSpecies(atoms, filter);
  const inColumn = filter.column && ColumnIndex.of(atoms).within(filter.column);
  const inBox = filter.box ? boxTest(filter.box) : null;
  const numbered = filter.numbers && Int32Array.from(filter.numbers, (number) => indexOfAtom(atoms, number));
  const named = numbered && inColumn ? among(numbered, new Set(inColumn)) : (numbered ?? inColumn);
  const selected = new Int32Array((named ?? atoms.speciesIndices).length);
  let count = 0;
  for (let at = 0; at < selected.length; at++) {
    const index = named ? named[at] : at;
    if (!allowed[atoms.speciesIndices[index]]) continue;
    if (!inBox || inBox(vectorAt(atoms.positions, index))) selected[count++] = index;
  }
  return count === selected.length ? selected : selected.slice(0, count);
}

function among(rows: Int32Array, others: ReadonlySet<number>): Int32Array {
  return rows.filter((row) => others.has(row));
}

function boxTest(box: Box): (position: Vector) => boolean {
  const [min, max] = [requireVector(box.min, "The box's `min`"), requireVector(box.max, "The box's `max`")];
  if (min.some((value, axis) => value > max[axis])) throw badInput("The box's `min` cannot lie above its `max`.");
  return (position) =>
    position.every((value, axis) => value >= min[axis] - DISTANCE_TOLERANCE && value <= max[axis] + DISTANCE_TOLERANCE);
}

function allowedSpecies(atoms: AtomColumns, { elements, species }: AtomFilter): boolean[] {
  const symbols = elements?.map((symbol) => requireElement(symbol).symbol);
  const places = species?.map((number) => indexOfSpecies(atoms, number));
  return atoms.species.map(
    ({ element, isGhost }, index) =>
      (!symbols || (!isGhost && element !== null && symbols.includes(element))) && (!places || places.includes(index)),
  );
}
