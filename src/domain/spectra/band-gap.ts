import type { BandChannel } from './band-set.js';
import { hasTwoLevels } from './energy-zero.js';
import { filledBands, PARTLY_FILLED, reservoirsOf, type Filling, type Reservoir } from './filling.js';

/** One state. `spin` and `kPoint` count from 0; `band` is its number in CONQUEST's files. */
export interface BandEdge {
  readonly energy: number;
  readonly spin: number;
  readonly band: number;
  readonly kPoint: number;
}

/** Where a band is partly filled, `energy` is 0 and all else but `kPointCount` is null. */
export interface BandGap {
  readonly energy: number;
  /** The k-points that it rests on. */
  readonly kPointCount: number;
  /** Null also where the k-points are too few to tell. */
  readonly direct: boolean | null;
  /** The smallest gap at a single k-point. */
  readonly directEnergy: number | null;
  readonly valence: BandEdge | null;
  readonly conduction: BandEdge | null;
}

export interface GapSource extends Filling {
  readonly channels: readonly BandChannel[];
  readonly kPointCount: number;
  /** Whether no band above those given exists. */
  readonly isComplete: boolean;
}

export const FEWEST_FOR_DIRECT = 3;
/** In Ha. States that symmetry makes equal differ by about a tenth of this on CONQUEST's integration grid. */
const DEGENERATE = 2e-6;
/** How far from a whole number the filled bands may be: where the electrons are known, and where they are estimated. */
const WHOLE = { known: 1e-4, estimated: 0.2 };
/** How many bands the smearing may move from one spin to the other. */
const SPIN_SHIFTS = [0, -1, 1, -2, 2, -3, 3];

interface EdgeBand {
  readonly spin: number;
  readonly band: number;
  readonly energies: Float64Array;
}

/** The last full band and the first empty one of each spin that has any. */
interface Sides {
  readonly filled: readonly EdgeBand[];
  readonly empty: readonly EdgeBand[];
}

type Division = Sides | 'METAL' | 'UNKNOWN';

/**
 * The gap between the bands that the electrons fill and the rest, over all spins or within one. Null where the bands on
 * either side are not there.
 */
export function findGap(source: GapSource, spin: number | null = null): BandGap | null {
  const { channels, electrons, kPointCount } = source;
  const isSplit = hasTwoLevels(channels.map(({ fermiEnergy }) => fermiEnergy));
  const divisions = reservoirsOf(channels, electrons, isSplit)
    .filter((reservoir) => reservoir.channels.some((channel) => channel.spin === (spin ?? channel.spin)))
    .map((reservoir): Division => {
      const division = divide(reservoir, source, PARTLY_FILLED * source.smearing);
      // A half-metal has a gap in one spin, whose share of the electrons only the Fermi level tells.
      const triesOneSpin = spin !== null && reservoir.channels.length === 2 && typeof division === 'string';
      return triesOneSpin ? divide({ channels: [channels[spin]], bands: null }, source, 0) : division;
    });
  if (divisions.includes('METAL'))
    return { energy: 0, kPointCount, direct: null, directEnergy: null, valence: null, conduction: null };
  const known = divisions.filter((division) => typeof division !== 'string');
  const [filled, empty] = (['filled', 'empty'] as const).map((side) =>
    known.flatMap((sides) => sides[side]).filter((band) => band.spin === (spin ?? band.spin)),
  );
  if (known.length < divisions.length || filled.length === 0 || empty.length === 0) return null;
  return gapBetween({ filled, empty }, kPointCount);
}

/** An estimated count holds only while no band reaches further than `margin` across the Fermi level. */
function divide({ channels, bands }: Reservoir, source: GapSource, margin: number): Division {
  const estimates = channels.map((channel) => filledBands(channel, source));
  const total = bands ?? estimates.reduce((sum, each) => sum + each);
  const whole = Math.round(total);
  if (Math.abs(total - whole) > (bands === null ? WHOLE.estimated : WHOLE.known)) return 'METAL';
  const up = Math.round(estimates[0]);
  const shares = channels.length === 1 ? [[whole]] : SPIN_SHIFTS.map((shift) => [up + shift, whole - up - shift]);
  const candidates = shares.map((counts) => sidesOf(channels, counts, source));
  const { fermiEnergy } = channels[0];
  const open = candidates.find((sides) => {
    if (!sides) return false;
    const [top, bottom] = [extremeOf(sides.filled, 1), extremeOf(sides.empty, -1)];
    return (
      bottom - top > DEGENERATE && (bands !== null || (top < fermiEnergy + margin && bottom > fermiEnergy - margin))
    );
  });
  return open ?? (candidates[0] || channels.some((channel) => isCrossed(channel, margin)) ? 'METAL' : 'UNKNOWN');
}

/** With `counts` bands of each spin full; null where a band beside that line is not there. */
function sidesOf(channels: readonly BandChannel[], counts: readonly number[], source: GapSource): Sides | null {
  const { kPointCount, isComplete } = source;
  const [filled, empty]: EdgeBand[][] = [[], []];
  for (const [at, { spin, indices, energies }] of channels.entries()) {
    const [below, above] = [counts[at], counts[at] + 1].map((band) => {
      const start = indices.indexOf(band) * kPointCount;
      return start < 0 ? null : { spin, band, energies: energies.subarray(start, start + kPointCount) };
    });
    if ((!below && counts[at] !== 0) || (!above && !isComplete)) return null;
    if (below) filled.push(below);
    if (above) empty.push(above);
  }
  return { filled, empty };
}

/** The highest (`sign` 1) or lowest energy. */
function extremeOf(bands: readonly Pick<EdgeBand, 'energies'>[], sign: number): number {
  let best = -Infinity;
  for (const { energies } of bands) for (const energy of energies) best = Math.max(best, sign * energy);
  return sign * best;
}

function isCrossed({ indices, energies, fermiEnergy }: BandChannel, margin: number): boolean {
  const count = energies.length / indices.length;
  return indices.some((_, row) => {
    const band = [{ energies: energies.subarray(row * count, (row + 1) * count) }];
    return extremeOf(band, -1) < fermiEnergy - margin && extremeOf(band, 1) > fermiEnergy + margin;
  });
}

function gapBetween({ filled, empty }: Sides, kPointCount: number): BandGap {
  const tops = Array.from({ length: kPointCount }, (_, k) => edgeAt(filled, k, 1));
  const bottoms = tops.map((_, k) => edgeAt(empty, k, -1));
  const top = tops.reduce((best, edge) => (edge.energy > best.energy ? edge : best));
  const bottom = bottoms.reduce((best, edge) => (edge.energy < best.energy ? edge : best));
  const vertical = tops.map((edge, k) => bottoms[k].energy - edge.energy);
  const narrowest = vertical.reduce((best, gap, k) => (gap < vertical[best] ? k : best), 0);
  const energy = bottom.energy - top.energy;
  const direct = vertical[narrowest] - energy < DEGENERATE;
  return {
    // With two Fermi levels, a filled state of one spin can lie above an empty one of the other.
    energy: Math.max(0, energy),
    kPointCount,
    direct: kPointCount < FEWEST_FOR_DIRECT || energy <= 0 ? null : direct,
    directEnergy: Math.max(0, vertical[narrowest]),
    valence: direct ? { ...tops[narrowest], energy: top.energy } : top,
    conduction: direct ? { ...bottoms[narrowest], energy: bottom.energy } : bottom,
  };
}

/** The highest (`sign` 1) or lowest state at a k-point. */
function edgeAt(bands: readonly EdgeBand[], kPoint: number, sign: number): BandEdge {
  const { spin, band, energies } = bands.reduce((best, each) =>
    sign * each.energies[kPoint] > sign * best.energies[kPoint] ? each : best,
  );
  return { energy: energies[kPoint], spin, band, kPoint };
}
