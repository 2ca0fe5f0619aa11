import { UserError } from '../errors.js';
import type { Structure } from '../structure/structure.js';
import { cutoffsOf, type BondRule, type Cutoffs } from './bond-cutoffs.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';
import { searchPairs } from './pair-search.js';
import { requireFeasiblePairs } from './search-size.js';

export interface BondStatistics {
  /** In alphabetical order. */
  readonly elements: readonly [string, string];
  readonly count: number;
  readonly mean: number;
  /** Of the population. */
  readonly standardDeviation: number;
  readonly min: number;
  readonly max: number;
}

export interface CloseContact {
  /** Atom numbers, the lower first. */
  readonly atoms: readonly [number, number];
  readonly distance: number;
}

export interface CloseContacts {
  /** Null where the atoms are so crowded that the pairs were not all counted. */
  readonly count: number | null;
  readonly closest: CloseContact;
}

/** Atoms nearer than this share of their summed covalent radii are nearer than in any known bond (Cr₂: 0.60). */
const IMPLAUSIBLE_SHARE = 0.57;
const SMALLEST_RADIUS = 0.58;
const MAX_CONTACTS = 1_000_000;

/** Calls `visit` once for each bond, with its atoms counted from 0. */
function forEachBond(
  atoms: Structure,
  cutoffs: Pick<Cutoffs, 'longest' | 'between'>,
  visit: (i: number, j: number, length: number) => void,
): void {
  const { speciesIndices } = atoms;
  if (cutoffs.longest <= 0) return;
  searchPairs(atoms.positions, atoms.cell, null, cutoffs.longest, ({ count, first, second, squaredDistances }) => {
    for (let pair = 0; pair < count; pair++) {
      const length = Math.sqrt(squaredDistances[pair]);
      const cutoff = cutoffs.between(speciesIndices[first[pair]], speciesIndices[second[pair]]);
      if (length <= cutoff + DISTANCE_TOLERANCE) visit(first[pair], second[pair], length);
    }
  });
}

function feasibleCutoffs(atoms: Structure, rule: BondRule): Cutoffs {
  const cutoffs = cutoffsOf(atoms.composition, rule);
  requireFeasiblePairs(atoms.atomCount, atoms.cell, cutoffs.longest);
  return cutoffs;
}

/** Welford's running mean and variance, which stay exact where all bonds have nearly one length. */
class Tally {
  count = 0;
  mean = 0;
  squares = 0;
  min = Infinity;
  max = -Infinity;

  add(value: number): void {
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }
}

export function bondStatistics(atoms: Structure, rule: BondRule): BondStatistics[] {
  const { species, speciesIndices } = atoms;
  const symbols = [...new Set(species.map(({ symbol }) => symbol))].sort();
  const rankOf = new Map(symbols.map((symbol, rank) => [symbol, rank]));
  const ranks = Int32Array.from(species, ({ symbol }) => rankOf.get(symbol)!);
  const tallies: Tally[][] = symbols.map(() => []);
  forEachBond(atoms, feasibleCutoffs(atoms, rule), (i, j, length) => {
    const a = ranks[speciesIndices[i]];
    const b = ranks[speciesIndices[j]];
    (tallies[Math.min(a, b)][Math.max(a, b)] ??= new Tally()).add(length);
  });
  // A row has holes for the pairs with no bond, and `flatMap` passes over those.
  return tallies.flatMap((row, a) =>
    row.flatMap(({ count, mean, squares, min, max }, b): BondStatistics => {
      return {
        elements: [symbols[a], symbols[b]],
        count,
        mean,
        standardDeviation: Math.sqrt(squares / count),
        min,
        max,
      };
    }),
  );
}

/** The bonds at each atom. A bond to the atom's own image counts twice, as it has two ends there. */
export function coordinationNumbers(atoms: Structure, rule: BondRule): Int32Array {
  const counts = new Int32Array(atoms.speciesIndices.length);
  forEachBond(atoms, feasibleCutoffs(atoms, rule), (i, j) => {
    counts[i]++;
    counts[j]++;
  });
  return counts;
}

/** Pairs too close to be real, which usually means the wrong length unit or a doubled atom; null when there are none. */
export function closeContacts(atoms: Structure): CloseContacts | null {
  const { species, counts } = atoms.composition;
  const radii = Float64Array.from(species, ({ isGhost, covalentRadius }, at) =>
    isGhost || counts[at] === 0 ? -Infinity : IMPLAUSIBLE_SHARE * (covalentRadius ?? SMALLEST_RADIUS),
  );
  const cutoffs = { longest: 2 * Math.max(...radii), between: (a: number, b: number) => radii[a] + radii[b] };
  let count: number | null = 0;
  let closest: CloseContact | undefined;
  try {
    forEachBond(atoms, cutoffs, (i, j, distance) => {
      if (!closest || distance < closest.distance)
        closest = { atoms: [Math.min(i, j) + 1, Math.max(i, j) + 1], distance };
      if (++count! > MAX_CONTACTS)
        throw new UserError('LIMIT_EXCEEDED', 'The atoms are too crowded to count their contacts.');
    });
  } catch (error) {
    if (!(error instanceof UserError) || !closest) throw error;
    count = null;
  }
  return closest ? { count, closest } : null;
}
