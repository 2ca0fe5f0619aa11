import type { BandChannel } from './band-set.js';

/** One state. `spin` and `kPoint` count from 0; `band` is its number in CONQUEST's files. */
export interface BandEdge {
  readonly energy: number;
  readonly spin: number;
  readonly band: number;
  readonly kPoint: number;
}

/** Where a band crosses the Fermi level, `energy` is 0 and all else is null. */
export interface BandGap {
  readonly energy: number;
  readonly direct: boolean | null;
  /** The least gap at any one k-point. */
  readonly directEnergy: number | null;
  readonly valence: BandEdge | null;
  readonly conduction: BandEdge | null;
}

/** In Ha. States that symmetry makes equal differ by about a tenth of this on CONQUEST's integration grid. */
const DEGENERATE = 2e-6;

const METAL: BandGap = { energy: 0, direct: null, directEnergy: null, valence: null, conduction: null };

interface EdgeBand {
  readonly spin: number;
  readonly band: number;
  readonly energies: Float64Array;
}

/**
 * The gap over some spins, each against its own Fermi level. Null where the bands on either side are not there.
 * `isComplete` says that no band above those given exists.
 */
export function findGap(channels: readonly BandChannel[], isComplete: boolean): BandGap | null {
  const filled: EdgeBand[] = [];
  const empty: EdgeBand[] = [];
  let isKnown = true;
  for (const channel of channels) {
    const sides = bandsAround(channel);
    if (!sides) return METAL;
    const [below, above] = sides;
    if (below) filled.push(below);
    if (above) empty.push(above);
    isKnown &&= above ? above.band === (below?.band ?? 0) + 1 : isComplete;
  }
  if (!isKnown || filled.length === 0 || empty.length === 0) return null;

  const tops = Array.from(filled[0].energies, (_, k) => edgeAt(filled, k, 1));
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
    direct,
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

/** The last band below the Fermi level and the first above it; null if a band crosses it or lies on it. */
function bandsAround(channel: BandChannel): [EdgeBand | null, EdgeBand | null] | null {
  const { spin, fermiEnergy, indices, energies } = channel;
  const count = energies.length / indices.length;
  let [below, above] = [-1, -1];
  for (let row = 0; row < indices.length; row++) {
    const isBelow = energies[row * count] < fermiEnergy;
    for (let at = row * count; at < (row + 1) * count; at++)
      if (isBelow ? energies[at] >= fermiEnergy : energies[at] <= fermiEnergy) return null;
    if (isBelow) below = row;
    else if (above < 0) above = row;
  }
  const bandAt = (row: number): EdgeBand | null =>
    row < 0 ? null : { spin, band: indices[row], energies: energies.subarray(row * count, (row + 1) * count) };
  return [bandAt(below), bandAt(above)];
}
