import { BrillouinZone } from '../brillouin-zone/brillouin-zone.js';
import { badInput } from '../errors.js';
import type { Matrix } from '../math/matrix.js';
import { partlyBroadened } from '../spectra/broadening.js';
import { KPoints } from '../spectra/k-points.js';
import type { State, Wavefunctions } from '../states/wavefunctions.js';
import type { Structure } from '../structure/structure.js';
import { primitiveCellOf, type PrimitiveCell } from './primitive-cell.js';

export interface WeightedState extends State {
  /** Its share in its k-point of the primitive cell. */
  readonly weight: number;
}

/** In Ha. States this close are one level, whose weight they share in an arbitrary way. */
const SAME_LEVEL = 1e-4;
/** In Ha. The integration grid mixes states that are closer than this, even in a perfect crystal. */
const MIXED_WITHIN = 2e-3;
/** How far from a whole number the weights under a wider gap may add up. */
const WHOLE_WITHIN = 0.1;

/** A run's k-points in the zone of a primitive cell: with its labels, and in fractions of its standard vectors. */
export function primitiveKPoints({ count, vectors, weights, segments }: KPoints, zone: BrillouinZone): KPoints {
  const lattice = zone.lattice.vectors;
  return new KPoints(
    {
      kPointCount: count,
      kVectors: vectors,
      weights,
      lattice,
      segments: segments?.map((each) => ({ ...each, ends: null })) ?? null,
    },
    (k) => zone.labelAt(k),
  );
}

/** The primitive vectors, where their zone names every corner of the path and that of the run's cell does not. */
export function primitiveOfPath(structure: Structure, kPoints: KPoints): Matrix | null {
  if (!structure.cell || !kPoints.hasUnnamedCorner) return null;
  const { vectors, cellCount } = primitiveCellOf(structure);
  return cellCount > 1 && !primitiveKPoints(kPoints, new BrillouinZone(vectors)).hasUnnamedCorner ? vectors : null;
}

/** The written states of a run with their weights in a primitive cell. Spins count from 0, and k-points from 1. */
export class UnfoldedBands {
  readonly kPoints: KPoints;

  /** `weights` are those of `spectralWeights`. */
  constructor(
    readonly wavefunctions: Wavefunctions,
    readonly cell: PrimitiveCell,
    private readonly weights: readonly Float64Array[],
  ) {
    this.kPoints = primitiveKPoints(wavefunctions.eigenvalues.kPoints, new BrillouinZone(cell.vectors));
  }

  /** Those that were written, the lowest first. */
  statesAt(kPoint: number, spin: number): WeightedState[] {
    return this.wavefunctions
      .statesAt(kPoint, spin)
      .flatMap((state) => (state.row === null ? [] : { ...state, weight: this.weights[spin][state.row] }));
  }

  /** Degenerate states are taken together. */
  levelsAt(kPoint: number, spin: number): { energy: number; weight: number }[] {
    const levels: { energy: number; weight: number }[] = [];
    for (const { energy, weight } of this.statesAt(kPoint, spin)) {
      const last = levels.at(-1);
      if (last && energy - last.energy < SAME_LEVEL) last.weight += weight;
      else levels.push({ energy, weight });
    }
    return levels;
  }

  /** Whether the states sort into bands of the primitive cell, which are counted from the lowest. */
  get hasBands(): boolean {
    const { states } = this.wavefunctions;
    const lacksLower = states.some(({ band, row }, at) => row !== null && band > 1 && states[at - 1].row === null);
    if (!this.cell.isPerfect || lacksLower || states.some(({ band, row }) => band === 1 && row === null)) return false;
    return this.weights.every((_, spin) => this.kPoints.all.every(({ index }) => this.#hasWholeWeights(index, spin)));
  }

  /** The eigenvalues of the primitive cell, as far as they were written. */
  bandEnergiesAt(kPoint: number, spin: number): number[] {
    const energies: number[] = [];
    let count = 0;
    for (const { energy, weight } of this.statesAt(kPoint, spin))
      for (count += weight; energies.length < Math.round(count);) energies.push(energy);
    return energies;
  }

  requireBands(): void {
    if (!this.hasBands)
      throw badInput(
        'Lines need a perfect crystal, whose states have whole weights and were written from the lowest up. Choose another `style`.',
      );
  }

  /** A(k, E) in states per Ha, with Gaussians of width `sigma`. NaN where a state that was not written reaches. */
  spectralFunctionAt(kPoint: number, spin: number, grid: Float64Array, sigma: number): Float64Array {
    const states = this.statesAt(kPoint, spin);
    const missing = this.wavefunctions
      .statesAt(kPoint, spin)
      .flatMap(({ row, energy }) => (row === null ? energy : []));
    const energies = Float64Array.from(states, ({ energy }) => energy);
    const capacities = Float64Array.from(states, ({ weight }) => weight);
    return partlyBroadened({ energies, capacities }, Float64Array.from(missing), grid, sigma);
  }

  /** Not so where the electrons break a symmetry that the atoms have, as in magnetic or charge order. */
  #hasWholeWeights(kPoint: number, spin: number): boolean {
    let count = 0;
    return this.statesAt(kPoint, spin).every(({ energy, weight }, at, states) => {
      count += weight;
      const gap = (states[at + 1]?.energy ?? energy) - energy;
      return gap < MIXED_WITHIN || Math.abs(count - Math.round(count)) <= WHOLE_WITHIN;
    });
  }
}
