import { UserError } from '../errors.js';
import type { AtomColumns } from '../structure/atom-columns.js';
import { cutoffTable, pairKey, type BondRule } from './bond-cutoffs.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';
import { searchPairs } from './pair-search.js';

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
  atoms: AtomColumns,
  table: Float64Array,
  visit: (i: number, j: number, length: number) => void,
): void {
  const { speciesIndices, species } = atoms;
  const longest = table.reduce((a, b) => Math.max(a, b), 0);
  if (longest === 0) return;
  searchPairs(atoms.positions, atoms.cell, null, longest, ({ count, first, second, squaredDistances }) => {
    for (let pair = 0; pair < count; pair++) {
      const length = Math.sqrt(squaredDistances[pair]);
      const cutoff = table[speciesIndices[first[pair]] * species.length + speciesIndices[second[pair]]];
      if (length <= cutoff + DISTANCE_TOLERANCE) visit(first[pair], second[pair], length);
    }
  });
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

export function bondStatistics(atoms: AtomColumns, rule: BondRule): BondStatistics[] {
  const { species, speciesIndices } = atoms;
  const keys = species.flatMap((a) => species.map((b) => pairKey(a.symbol, b.symbol)));
  const tallies = new Map([...new Set(keys)].sort().map((key) => [key, new Tally()]));
  const tallyOfPair = keys.map((key) => tallies.get(key)!);
  forEachBond(atoms, cutoffTable(species, rule), (i, j, length) => {
    tallyOfPair[speciesIndices[i] * species.length + speciesIndices[j]].add(length);
  });
  return [...tallies]
    .filter(([, { count }]) => count > 0)
    .map(([key, { count, mean, squares, min, max }]) => {
      const [a, b] = key.split('\n');
      return { elements: [a, b], count, mean, standardDeviation: Math.sqrt(squares / count), min, max };
    });
}

/** The bonds at each atom. A bond to the atom's own image counts twice, as it has two ends there. */
export function coordinationNumbers(atoms: AtomColumns, rule: BondRule): Int32Array {
  const counts = new Int32Array(atoms.speciesIndices.length);
  forEachBond(atoms, cutoffTable(atoms.species, rule), (i, j) => {
    counts[i]++;
    counts[j]++;
  });
  return counts;
}

/** Pairs too close to be real, which usually means the wrong length unit or a doubled atom; null when there are none. */
export function closeContacts(atoms: AtomColumns): CloseContacts | null {
  const radii = atoms.species.map(({ isGhost, covalentRadius }) =>
    isGhost ? -Infinity : (covalentRadius ?? SMALLEST_RADIUS),
  );
  const table = Float64Array.from(radii.flatMap((a) => radii.map((b) => IMPLAUSIBLE_SHARE * (a + b))));
  let count: number | null = 0;
  let closest: CloseContact | undefined;
  try {
    forEachBond(atoms, table, (i, j, distance) => {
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
