import { badInput, requirePositive, UserError } from '../errors.js';
import type { PairBatch } from '../geometry/plane-pairer.js';
import { searchPairs } from '../geometry/pair-search.js';
import { norm } from '../math/vector.js';
import type { AtomFilter } from '../structure/atom-filter.js';
import type { Cell } from '../structure/cell.js';
import { elementBySymbol } from '../structure/elements.js';
import type { Structure } from '../structure/structure.js';
import { toUnit } from '../units.js';
import { chosenAtoms } from './chosen-atoms.js';

export const MAX_BINS = 100_000;

export interface RdfOptions {
  /** In bohr. */
  readonly cutoff: number;
  readonly bins: number;
  /** The a and the b, each an element or the label of a species. */
  readonly pair?: readonly string[] | null;
  /** Narrows the a: the atoms at the centre. */
  readonly atoms?: AtomFilter | null;
  /** Narrows the b: the atoms that are counted around them. */
  readonly neighbours?: AtomFilter | null;
}

export interface Rdf {
  /** The centres of equal bins on [0, cutoff), in bohr. */
  readonly radii: Float64Array;
  readonly values: Float64Array;
  /** The mean number of b within each bin's upper edge of an a. */
  readonly coordination: Float64Array;
  readonly frameCount: number;
}

const CENTRE = 1;
const NEIGHBOUR = 2;
/** Puts a distance that lies on the edge of a bin, as in a perfect lattice, in the upper bin whatever its rounding. */
const EDGE_TOLERANCE = 1e-9;

/** A name is an element's where the structure has that element, and else a label. */
function atomsCalled(structure: Structure, name: string | undefined, filter?: AtomFilter | null): Int32Array {
  if (name === undefined) return chosenAtoms(structure, filter);
  const { species, speciesIndices } = structure;
  const symbol = elementBySymbol(name)?.symbol;
  const ofElement = species.map(({ element, isGhost }) => element === symbol && !isGhost);
  const isCalled = ofElement.includes(true) ? ofElement : species.map(({ label }) => label === name);
  const atoms = structure.select(filter).filter((atom) => isCalled[speciesIndices[atom]]);
  if (atoms.length > 0) return atoms;
  const known = new Set(species.flatMap(({ symbol, label }) => [symbol, label]));
  throw badInput(`None of the chosen atoms is "${name}". The elements and labels are ${[...known].join(', ')}.`);
}

/** Gathers the radial distribution over frames of the same atoms, each normalised by its own N_a·N_b / V. */
export class RdfSum {
  readonly #cutoff: number;
  readonly #roles: Uint8Array;
  /** Null for all atoms. */
  readonly #members: Int32Array | null;
  readonly #isSymmetric: boolean;
  readonly #centreCount: number;
  readonly #neighbourCount: number;
  readonly #counts: Float64Array;
  readonly #countsByVolume: Float64Array;
  #frameCount = 0;

  /** The atoms are chosen once, in `first`. */
  constructor(first: Structure, { cutoff, bins, pair, atoms, neighbours }: RdfOptions) {
    this.#cutoff = requirePositive(cutoff, '`cutoff`');
    if (!(Number.isInteger(bins) && bins >= 1)) throw badInput('`bins` must be at least 1.');
    if (bins > MAX_BINS) throw new UserError('LIMIT_EXCEEDED', `\`bins\` can be at most ${MAX_BINS}.`);
    if (!(cutoff / bins > 1e-9)) throw badInput('The bins are too narrow to hold a distance.');
    if (pair && pair.length !== 2) throw badInput('`pair` takes two elements or labels, like ["Mn", "O"].');
    const [centres, around] = [atomsCalled(first, pair?.[0], atoms), atomsCalled(first, pair?.[1], neighbours)];
    const roles = (this.#roles = new Uint8Array(first.atomCount));
    for (const atom of centres) roles[atom] |= CENTRE;
    for (const atom of around) roles[atom] |= NEIGHBOUR;
    const members = first.select().filter((atom) => roles[atom] > 0);
    this.#members = members.length === first.atomCount ? null : members;
    this.#isSymmetric = centres.length === members.length && around.length === members.length;
    [this.#centreCount, this.#neighbourCount] = [centres.length, around.length];
    [this.#counts, this.#countsByVolume] = [new Float64Array(bins), new Float64Array(bins)];
  }

  add({ positions, cell }: Structure): this {
    if (!cell) throw new UserError('NOT_AVAILABLE', 'With no cell there is no density to measure an RDF against.');
    const bins = this.#counts.length;
    const scale = bins / this.#cutoff;
    // The places past the last bin take the pairs at the cutoff itself, and within the search's tolerance of it.
    const counts = new Float64Array(bins + 3);
    searchPairs(positions, cell, this.#members, this.#cutoff, (batch) => {
      if (this.#isSymmetric) countBothWays(batch, scale, counts);
      else countByRole(batch, scale, counts, this.#roles);
    });
    const { volume } = cell;
    for (let bin = 0; bin < bins; bin++) {
      this.#counts[bin] += counts[bin];
      this.#countsByVolume[bin] += counts[bin] * volume;
    }
    this.#frameCount++;
    return this;
  }

  get rdf(): Rdf {
    const width = this.#cutoff / this.#counts.length;
    const centres = this.#centreCount * this.#frameCount;
    const shell = (bin: number): number => (4 / 3) * Math.PI * ((bin + 1) ** 3 - bin ** 3) * width ** 3;
    let within = 0;
    return {
      radii: this.#counts.map((_, bin) => (bin + 0.5) * width),
      values: this.#countsByVolume.map((sum, bin) => sum / (centres * this.#neighbourCount * shell(bin))),
      coordination: this.#counts.map((count) => (within += count) / centres),
      frameCount: this.#frameCount,
    };
  }
}

function binOf(squaredDistance: number, scale: number): number {
  return (Math.sqrt(squaredDistance) * scale + EDGE_TOLERANCE) | 0;
}

function countBothWays({ count, squaredDistances }: PairBatch, scale: number, counts: Float64Array): void {
  for (let at = 0; at < count; at++) counts[binOf(squaredDistances[at], scale)] += 2;
}

/** A pair counts for each of its two directions that leads from a centre to a neighbour. */
function countByRole(batch: PairBatch, scale: number, counts: Float64Array, roles: Uint8Array): void {
  const { count, first, second, squaredDistances } = batch;
  for (let at = 0; at < count; at++) {
    const one = roles[first[at]];
    const other = roles[second[at]];
    counts[binOf(squaredDistances[at], scale)] += (one & CENTRE & (other >> 1)) + (other & CENTRE & (one >> 1));
  }
}

/** An atom's images move with it, so their peaks stay sharp however hot the run is. */
export function imageNotes({ reducedBasis }: Cell, cutoff: number): string[] {
  const period = Math.min(...reducedBasis.map(norm));
  if (cutoff <= period) return [];
  const length = toUnit(period, 'ANGSTROM').toFixed(2);
  return [
    `The cell repeats after ${length} Å. Sharp peaks from there on are an atom's own images, not order in the material.`,
  ];
}

/** The radial distribution of a single structure. */
export function rdfOf(structure: Structure, options: RdfOptions): Rdf {
  return new RdfSum(structure, options).add(structure).rdf;
}
