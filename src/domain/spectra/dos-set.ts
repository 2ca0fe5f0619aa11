import { badInput, UserError } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import type { ElectronicState } from './electronic-state.js';
import { describeRange, type EnergyReference, type EnergyZero } from './energy-zero.js';
import { curveOf, type Spin, type SpinCurves } from './spin.js';

export const MAX_DOS_POINTS = 1_000_001;

export type DosSource = 'EIGENVALUES' | 'FILES';

/** Where an integral starts: under the lowest state, or at the first energy. */
export const INTEGRAL_ORIGINS = ['BOTTOM', 'WINDOW'] as const;
export type IntegralOrigin = (typeof INTEGRAL_ORIGINS)[number];

/** In Ha. `min` and `max` are measured from the zero, which is FERMI if left out. */
export interface DosRequest {
  readonly sigma?: number | null;
  readonly min?: number | null;
  readonly max?: number | null;
  readonly points?: number | null;
  readonly zero?: EnergyZero | null;
}

export function checkDosRequest({ sigma, min, max, points }: DosRequest): void {
  if (sigma != null && !(sigma >= 1e-9 && sigma <= 1e3)) throw badInput('`sigma` has to be a positive width, in eV.');
  if (points != null && !(Number.isInteger(points) && points >= 2)) throw badInput('`points` has to be at least 2.');
  if (points != null && points > MAX_DOS_POINTS)
    throw limitExceeded('dosEnergies', `\`points\` can be at most ${MAX_DOS_POINTS}.`);
  if ([min, max].some((end) => end != null && !(Math.abs(end) <= 1e6)))
    throw badInput('`min` or `max` is far outside the energies of any state.');
  if (min != null && max != null && !(max - min > 1e-9)) throw badInput('`min` has to be below `max`.');
}

/** A density of states on one grid of energies that both spins share, in Ha and states per Ha. */
export abstract class DosSet {
  abstract readonly source: DosSource;
  /** The Gaussians' standard deviation, where it is known. */
  abstract readonly sigma: number | null;
  /** Absolute and rising. */
  abstract readonly grid: Float64Array;
  abstract readonly reference: EnergyReference;
  /** The absolute Fermi level of each spin. */
  abstract readonly fermiEnergies: readonly number[];
  /** Whether it is summed over a path of k-points, and so is not the crystal's DOS. */
  abstract readonly isOfPath: boolean;
  readonly state: ElectronicState = 'GROUND';
  /** What a reader of its numbers has to know. */
  abstract readonly notes: readonly string[];
  /** About how many terms a curve takes. */
  abstract readonly cost: number;

  /** Null where only projections are known. */
  abstract densities(): SpinCurves | null;

  /** Electrons from the origin up to each energy; null where that is not known. */
  abstract counts(from: IntegralOrigin): SpinCurves | null;

  /** Measured from the zero. */
  get energies(): Float64Array {
    return this.grid.map((energy) => energy - this.reference.energy);
  }

  total(spin: Spin = 'TOTAL'): Float64Array | null {
    const densities = this.densities();
    return densities && curveOf(densities, spin);
  }

  integrated(spin: Spin = 'TOTAL', from: IntegralOrigin = 'BOTTOM'): Float64Array | null {
    const counts = this.counts(from);
    return counts && curveOf(counts, spin);
  }

  requireDensities(): SpinCurves {
    const densities = this.densities();
    if (densities) return densities;
    throw new UserError('NOT_AVAILABLE', 'The run has projected DOS files, but no total DOS.');
  }

  /** The absolute range, free of NaN, in which these curves hold the most states; null if there is none. */
  knownRange(curves: SpinCurves): [number, number] | null {
    let best: [number, number] | null = null;
    let [first, sum, most] = [0, 0, -1];
    for (let at = 0; at < this.grid.length; at++) {
      for (const curve of curves) sum += Math.abs(curve[at]);
      if (Number.isNaN(sum)) [first, sum] = [at + 1, 0];
      else if (at > first && sum >= most) [best, most] = [[this.grid[first], this.grid[at]], sum];
    }
    return best;
  }

  /** A projection is NaN at the energies for which some of its atoms or states have no data. */
  unknownPart(curves: SpinCurves): UserError {
    const range = this.knownRange(curves);
    const known = range ? `only from ${describeRange(range, this.reference)}` : 'at none of these energies';
    return new UserError(
      'NOT_AVAILABLE',
      `That projection is known ${known}: the atoms' files or the written states do not cover other energies. Choose the range with \`min\` and \`max\`.`,
    );
  }

  requireWhole(curves: SpinCurves): SpinCurves {
    if (curves.some((curve) => curve.includes(NaN))) throw this.unknownPart(curves);
    return curves;
  }
}

export function fromFirst(counts: Float64Array): Float64Array {
  return counts.map((count) => count - counts[0]);
}
