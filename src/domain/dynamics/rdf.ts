import { badInput, requirePositive, UserError } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { requireFeasiblePairs } from '../geometry/search-size.js';
import { norm } from '../math/vector.js';
import { reportProgress } from '../progress.js';
import { shareOut } from '../shared-work.js';
import type { AtomFilter } from '../structure/atom-filter.js';
import type { Cell } from '../structure/cell.js';
import { elementBySymbol } from '../structure/elements.js';
import type { Structure } from '../structure/structure.js';
import { toUnit } from '../units.js';
import { chosenAtoms } from './chosen-atoms.js';
import {
  CENTRE,
  NEIGHBOUR,
  PAIR_COUNTING,
  type FrameAtoms,
  type FrameCounts,
  type PairRules,
} from './pair-counting.js';

export const MAX_BINS = 100_000;

export interface RdfOptions {
  /** In bohr. */
  readonly cutoff: number;
  readonly bins: number;
  /** The a and the b, each an element or the label of a species. */
  readonly pair?: readonly string[] | null;
  /** Chooses the atoms at the centre. */
  readonly atoms?: AtomFilter | null;
  /** Narrows the b: the atoms that are counted around them. */
  readonly neighbours?: AtomFilter | null;
}

export interface Rdf {
  /** The centres of equal bins on [0, cutoff), in bohr. */
  readonly radii: Float64Array;
  readonly values: Float64Array;
  /** The mean number of neighbours up to each bin's upper edge. */
  readonly coordination: Float64Array;
  readonly frameCount: number;
}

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
class RdfSum {
  readonly rules: PairRules;
  readonly #centreCount: number;
  readonly #neighbourCount: number;
  readonly #counts: Float64Array;
  readonly #countsByVolume: Float64Array;
  #frameCount = 0;

  /** The atoms are chosen once, in `first`. */
  constructor(first: Structure, { cutoff, bins, pair, atoms, neighbours }: RdfOptions, frameCount = 1) {
    requirePositive(cutoff, '`cutoff`');
    if (!(Number.isInteger(bins) && bins >= 1)) throw badInput('`bins` must be at least 1.');
    if (bins > MAX_BINS) throw limitExceeded('rdfBins', `\`bins\` can be at most ${MAX_BINS}.`);
    if (!(cutoff / bins > 1e-9)) throw badInput('The bins are too narrow to hold a distance.');
    if (pair && pair.length !== 2) throw badInput('`pair` takes two elements or labels, like ["Mn", "O"].');
    const [centres, around] = [atomsCalled(first, pair?.[0], atoms), atomsCalled(first, pair?.[1], neighbours)];
    const roles = new Uint8Array(first.atomCount);
    for (const atom of centres) roles[atom] |= CENTRE;
    for (const atom of around) roles[atom] |= NEIGHBOUR;
    const members = first.select().filter((atom) => roles[atom] > 0);
    requireFeasiblePairs(members.length, first.cell, cutoff, frameCount);
    const isSymmetric = centres.length === members.length && around.length === members.length;
    this.rules = {
      cutoff,
      bins,
      roles: isSymmetric ? null : roles,
      members: members.length === first.atomCount ? null : members,
    };
    [this.#centreCount, this.#neighbourCount] = [centres.length, around.length];
    [this.#counts, this.#countsByVolume] = [new Float64Array(bins), new Float64Array(bins)];
  }

  add({ counts, volume }: FrameCounts): this {
    for (let bin = 0; bin < counts.length; bin++) {
      this.#counts[bin] += counts[bin];
      this.#countsByVolume[bin] += counts[bin] * volume;
    }
    this.#frameCount++;
    return this;
  }

  get rdf(): Rdf {
    const width = this.rules.cutoff / this.#counts.length;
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

function atomsOf({ positions, cell }: Structure): FrameAtoms {
  if (!cell) throw new UserError('NOT_AVAILABLE', 'An RDF needs a density, and a structure with no cell has none.');
  return { positions, cell: cell.toRecord() };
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
  const sum = new RdfSum(structure, options);
  return sum.add(PAIR_COUNTING.prepare(sum.rules)(atomsOf(structure))).rdf;
}

/** Over `count` frames of the same atoms, of which there is at least one. */
export async function rdfOfFrames(
  count: number,
  frameAt: (place: number) => Promise<Structure>,
  options: RdfOptions,
): Promise<Rdf> {
  const first = await frameAt(0);
  const sum = new RdfSum(first, options, count);
  async function* frames(): AsyncGenerator<FrameAtoms> {
    for (let place = 0; place < count; place++) {
      reportProgress('Counting pairs', place / count);
      yield atomsOf(place === 0 ? first : await frameAt(place));
    }
  }
  await shareOut(PAIR_COUNTING, sum.rules, frames(), (counts) => sum.add(counts));
  return sum.rdf;
}
