// Finds the structure that several others are displacements of, whether or not it is among them.

import { UserError } from '../errors.js';
import { add, norm, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import { SupercellSymmetry } from './supercell-symmetry.js';

/** In bohr. Below this, positions differ only by the digits that they were written with. */
const SAME_PLACE = 3e-4;
export const MAX_DISPLACEMENT = 0.5;

export interface Move {
  readonly row: number;
  readonly vector: Vector;
}

/** The atoms that are not where they are in `from`, up to `most` of them. */
export function movesBetween(from: Structure, to: Structure, most = Infinity): Move[] {
  const moves: Move[] = [];
  for (let row = 0; row < from.atomCount && moves.length < most; row++) {
    const direct = subtract(vectorAt(to.positions, row), vectorAt(from.positions, row));
    if (norm(direct) <= SAME_PLACE) continue;
    const vector = from.cell!.minimumImage(direct);
    if (norm(vector) > SAME_PLACE) moves.push({ row, vector });
  }
  return moves;
}

export function withMove(structure: Structure, { row, vector }: Move): Structure {
  const positions = structure.positions.slice();
  positions.set(add(vectorAt(positions, row), vector), 3 * row);
  return structure.with({ positions });
}

/** By their labels alone, since one run may have lost the ion files that another still has. */
function haveSameCellAndAtoms(a: Structure, b: Structure): boolean {
  return (
    a.atomCount === b.atomCount &&
    a.cell!.vectors.every((vector, axis) => norm(subtract(vector, b.cell!.vectors[axis])) <= SAME_PLACE) &&
    a.speciesIndices.every((at, row) => a.species[at].label === b.species[b.speciesIndices[row]].label)
  );
}

function bestOf<T>(items: readonly T[], scoreOf: (item: T) => number): T[] {
  if (items.length < 2) return [...items];
  const scores = items.map(scoreOf);
  const best = Math.max(...scores);
  return items.filter((_, at) => scores[at] === best);
}

/** The most that share a cell and its atoms; of equally many, those with more atoms. */
export function largestGroup(structures: readonly Structure[]): Structure[] {
  const groups: Structure[][] = [];
  for (const structure of structures.filter(({ cell, atomCount }) => cell && atomCount > 0)) {
    const group = groups.find(([first]) => haveSameCellAndAtoms(first, structure));
    if (group) group.push(structure);
    else groups.push([structure]);
  }
  const largest = bestOf(groups, ({ length }) => length);
  return bestOf(largest, ([first]) => first.atomCount)[0] ?? [];
}

/** One of the structures, and the moves from it to each that may be a displacement of the same structure. */
function neighbourhood(group: readonly Structure[]): { base: Structure; near: Move[][] } {
  const tried = new Set([0, 0.25, 0.5, 0.75, 1].map((share) => group[Math.round(share * (group.length - 1))]));
  const each = [...tried].map((base) => ({
    base,
    near: group
      .map((other) => movesBetween(base, other, 3))
      .filter((moves) => moves.length <= 2 && moves.every(({ vector }) => norm(vector) <= 2 * MAX_DISPLACEMENT)),
  }));
  return bestOf(each, ({ near }) => near.length)[0];
}

/** What is left of the moves from the base, if the base itself has to make the move `back` to be undisplaced. */
function movesAfter(moves: readonly Move[], back: Move): Vector[] {
  const own = moves.find(({ row }) => row === back.row)?.vector ?? [0, 0, 0];
  const others = moves.filter(({ row }) => row !== back.row).map(({ vector }) => vector);
  return [...others, subtract(own, back.vector)].filter((vector) => norm(vector) > SAME_PLACE);
}

const STAY: Move = { row: 0, vector: [0, 0, 0] };

const isSmall = (vectors: readonly Vector[]): boolean =>
  vectors.length <= 1 && vectors.every((vector) => norm(vector) <= MAX_DISPLACEMENT);

const explainedBy = (back: Move, near: readonly Move[][]): Vector[][] =>
  near.map((moves) => movesAfter(moves, back)).filter(isSmall);

/** Whether most of them differ from one structure by a small move of one atom each. It looks for no symmetry. */
export function areDisplacements(structures: readonly Structure[]): boolean {
  const group = largestGroup(structures);
  if (group.length < 2) return false;
  const { near } = neighbourhood(group);
  const isMost = (back: Move): boolean => explainedBy(back, near).length > Math.max(1, structures.length / 2);
  return near.flat().length > 0 && [STAY, ...near.flat()].some(isMost);
}

/** Null where the structure is too near the edge of that tolerance to have one answer. */
function orNull<T>(find: () => T): T | null {
  try {
    return find();
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

/** The moves that bring each of some atoms in line with one of its copies in the other primitive cells. */
function movesOntoLattice(base: Structure, rows: readonly number[]): Move[] {
  const moves: Move[] = [];
  for (const looseness of [0.06, 0.2, MAX_DISPLACEMENT]) {
    const lattice = orNull(() => base.primitive(looseness).cell);
    if (!lattice || lattice === base.cell) continue;
    for (const row of rows) {
      for (const other of base.speciesIndices.keys()) {
        const vector = lattice.minimumImage(subtract(vectorAt(base.positions, other), vectorAt(base.positions, row)));
        const isKnown = (move: Move): boolean => move.row === row && norm(subtract(move.vector, vector)) <= SAME_PLACE;
        if (norm(vector) > SAME_PLACE && norm(vector) <= looseness && !moves.some(isKnown)) moves.push({ row, vector });
      }
    }
  }
  return moves.slice(0, 24);
}

function mostStrained({ forces, speciesIndices }: Structure): number[] {
  if (!forces) return [];
  const sizes = Array.from(speciesIndices, (_, row) => norm(vectorAt(forces, row)));
  return [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, 3);
}

/**
 * The structure from which most of a `largestGroup` differ by one atom. Where that leaves a choice, as when all move
 * the same atom, it is the most symmetric one, and then the one in the middle.
 */
export function undisplacedOf(group: readonly Structure[], tolerance: number): Structure {
  const { base: given, near } = neighbourhood(group);
  const base = given.with({ forces: null });
  const seen = near.flat();
  const moved = [...new Set(seen.map(({ row }) => row))];
  const halfway = seen.map(({ row, vector }) => ({ row, vector: scale(vector, 0.5) }));
  const unseen =
    moved.length > 1 ? [] : [...halfway, ...movesOntoLattice(base, moved.length > 0 ? moved : mostStrained(given))];
  const distinct = new Map([STAY, ...seen, ...unseen].map((move) => [`${move.row} ${move.vector.join()}`, move]));
  const explaining = bestOf([...distinct.values()], (back) => explainedBy(back, near).length);
  const countOf = (back: Move, count: (structure: Structure) => number): number =>
    orNull(() => count(withMove(base, back))) ?? 0;
  const periodic = bestOf(explaining, (back) => countOf(back, (each) => 1 / each.primitive(tolerance).atomCount));
  const symmetric = bestOf(periodic, (back) =>
    countOf(back, (each) => new SupercellSymmetry(each, tolerance).operations.length),
  );
  const [back] = bestOf(symmetric, (each) => -norm(explainedBy(each, near).flat().reduce(add, [0, 0, 0])));
  return withMove(base, back);
}
