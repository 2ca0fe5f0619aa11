import { badInput } from '../errors.js';
import type { Matrix } from '../math/matrix.js';
import type { Dataset, DatasetHighlights } from '../run/dataset.js';
import { findGap, type BandGap } from './band-gap.js';
import type { ElectronicState } from './electronic-state.js';
import { USUAL_SMEARING, type Filling } from './filling.js';
import { KPoints, type Segment } from './k-points.js';
import { channelsOf, type Spin } from './spin.js';

export type BandSource = 'EIGENVALUES' | 'BAND_STRUCTURE';

/** The bands of one spin. Energies are absolute. */
export interface BandChannel {
  /** 0 for up or unpolarised, 1 for down. */
  readonly spin: number;
  readonly fermiEnergy: number;
  /** The number of the band in each row, rising. */
  readonly indices: readonly number[];
  /** Row r at k-point k (both from 0) is at `r * kPointCount + k`. */
  readonly energies: Float64Array;
}

export interface BandSetRecord {
  /** EIGENVALUES has every band, from 1, with k-vectors and weights. */
  readonly source: BandSource;
  readonly kPointCount: number;
  /** `indices` is null for 1, 2, 3 … */
  readonly spins: readonly { fermiEnergy: number; indices: readonly number[] | null; energies: Float64Array }[];
  /** Cartesian, in 1/bohr. */
  readonly kVectors: Float64Array | null;
  readonly weights: Float64Array | null;
  /** The lattice vectors that the k-points belong to. */
  readonly lattice: Matrix | null;
  readonly segments: readonly Segment[] | null;
  /** kT of the occupations. */
  readonly smearing: number | null;
  /** In the cell, or of each spin where the moment is fixed. Without them the Fermi level tells how many there are. */
  readonly electrons?: readonly number[] | null;
  /** GROUND if absent. */
  readonly state?: ElectronicState;
  /** What had to be assumed in reading it. */
  readonly notes: readonly string[];
}

export interface Band {
  readonly index: number;
  readonly spin: Spin;
  readonly energies: Float64Array;
}

export interface BandChoice {
  readonly indices?: readonly number[] | null;
  readonly spin?: Spin | null;
  /** Bands that reach into this absolute range. */
  readonly min?: number | null;
  readonly max?: number | null;
}

/** The eigenvalues of a run at its k-points, be they a mesh or a path. */
export class BandSet implements Dataset {
  static readonly KIND = 'bands';
  readonly kind = BandSet.KIND;
  readonly source: BandSource;
  readonly channels: readonly BandChannel[];
  readonly kPoints: KPoints;
  readonly #record: BandSetRecord;
  #gap: BandGap | null | undefined;

  constructor(record: BandSetRecord) {
    this.#record = record;
    this.source = record.source;
    this.kPoints = new KPoints(record);
    this.channels = record.spins.map(({ fermiEnergy, indices, energies }, spin) => ({
      spin,
      fermiEnergy,
      indices: indices ?? Array.from({ length: energies.length / record.kPointCount }, (_, row) => row + 1),
      energies,
    }));
  }

  get name(): string {
    return this.source;
  }

  get highlights(): DatasetHighlights {
    const gap = this.gap();
    return { bandGap: gap?.energy ?? null, bandGapKPoints: gap?.kPointCount ?? null };
  }

  get state(): ElectronicState {
    return this.#record.state ?? 'GROUND';
  }

  get filling(): Filling {
    const { weights, smearing, electrons = null } = this.#record;
    return { weights, smearing: smearing ?? USUAL_SMEARING, electrons };
  }

  get fermiEnergies(): number[] {
    return this.channels.map(({ fermiEnergy }) => fermiEnergy);
  }

  get stateCount(): number {
    return this.channels.reduce((sum, { energies }) => sum + energies.length, 0);
  }

  /** The least and the greatest energy. */
  get extent(): [number, number] {
    let [low, high] = [Infinity, -Infinity];
    for (const { energies } of this.channels) {
      for (let at = 0; at < energies.length; at++) {
        low = Math.min(low, energies[at]);
        high = Math.max(high, energies[at]);
      }
    }
    return [low, high];
  }

  /** Spin up first. Without spin polarisation each band comes once, as TOTAL. */
  bands({ indices, spin, min, max }: BandChoice = {}): Band[] {
    const channels = channelsOf(this.channels, spin ?? 'TOTAL');
    const present = new Set(this.channels.flatMap((channel) => channel.indices));
    const absent = indices?.find((index) => !present.has(index));
    if (absent !== undefined) {
      const known = [...present].sort((a, b) => a - b);
      throw badInput(`There is no band ${absent}: they are numbered ${known[0]} to ${known.at(-1)}.`);
    }
    const wanted = indices ? new Set(indices) : present;
    const { count } = this.kPoints;
    return channels
      .flatMap((channel) =>
        channel.indices.map((index, row) => ({
          index,
          spin: this.spinOf(channel.spin),
          energies: channel.energies.subarray(row * count, (row + 1) * count),
        })),
      )
      .filter(
        ({ index, energies }) =>
          wanted.has(index) &&
          energies.some((energy) => energy >= (min ?? -Infinity)) &&
          energies.some((energy) => energy <= (max ?? Infinity)),
      );
  }

  spinOf(channel: number): Spin {
    return this.channels.length === 1 ? 'TOTAL' : channel === 0 ? 'UP' : 'DOWN';
  }

  /** Null where the bands on either side of it are not there, and for an excited state. */
  gap(spin: Spin = 'TOTAL'): BandGap | null {
    const { channels, kPoints, filling } = this;
    const chosen = channelsOf(channels, spin);
    if (this.state === 'EXCITED') return null;
    const source = { ...filling, channels, kPointCount: kPoints.count, isComplete: this.source === 'EIGENVALUES' };
    if (chosen.length < channels.length) return findGap(source, chosen[0].spin);
    if (this.#gap === undefined) this.#gap = findGap(source);
    return this.#gap;
  }

  /** With one Fermi level from elsewhere, such as the self-consistent run before a band path. It then decides the filling. */
  withFermiEnergies(fermiEnergies: readonly number[]): BandSet {
    const spins = this.#record.spins.map((each, spin) => ({
      ...each,
      fermiEnergy: fermiEnergies[spin] ?? fermiEnergies[0],
    }));
    return new BandSet({ ...this.#record, spins, electrons: null });
  }

  toRecord(): BandSetRecord {
    return this.#record;
  }
}
