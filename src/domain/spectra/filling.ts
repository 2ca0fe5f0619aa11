// How many bands the electrons of a run fill.

import type { BandChannel } from './band-set.js';

/** In Ha: CONQUEST's default. */
export const USUAL_SMEARING = 0.001;
/** Within this many kT of the Fermi level a state is more than 5% filled, or empty. */
export const PARTLY_FILLED = 3;
/** Beyond this many kT, no smearing leaves a state partly filled. */
const SMEARING_REACH = 10;

/** What the states of a run are filled with, and how. */
export interface Filling {
  /** Of each k-point; null for equal ones. */
  readonly weights: Float64Array | null;
  /** kT. */
  readonly smearing: number;
  /** In the cell, or of each spin where the moment is fixed. Null where only the Fermi level tells. */
  readonly electrons: readonly number[] | null;
}

/** The mean of `occupation` over the k-points, for each band that is there. */
function meansOf(
  { indices, energies, fermiEnergy }: BandChannel,
  weights: Float64Array | null,
  occupation: (aboveLevel: number) => number,
): number[] {
  const count = energies.length / indices.length;
  return indices.map((_, row) => {
    let sum = 0;
    for (let k = 0; k < count; k++)
      sum += (weights?.[k] ?? 1 / count) * occupation(energies[row * count + k] - fermiEnergy);
    return sum;
  });
}

/** Bands that a file leaves out count as full where they lie under one that holds electrons. */
function sumOver({ indices }: BandChannel, occupations: readonly number[]): number {
  const last = occupations.findLastIndex((occupation) => occupation > 0.01);
  return occupations.reduce((sum, each) => sum + each, last < 0 ? 0 : indices[last] - 1 - last);
}

/** The bands of one spin that its Fermi level fills. In a metal that is no whole number. */
export function filledBands(channel: BandChannel, { weights, smearing }: Filling): number {
  const kT = Math.max(smearing, 1e-9);
  return sumOver(
    channel,
    meansOf(channel, weights, (energy) => 1 / (1 + Math.exp(energy / kT))),
  );
}

/** Whether the Fermi level of these spins can fill so many bands, give or take a quarter, with any kind of smearing. */
export function canFill(channels: readonly BandChannel[], bands: number, { weights, smearing }: Filling): boolean {
  const reach = SMEARING_REACH * Math.max(smearing, USUAL_SMEARING);
  let [least, most] = [0, 0];
  for (const channel of channels) {
    const [surely, perhaps] = [-reach, reach].map((end) => meansOf(channel, weights, (energy) => Number(energy < end)));
    const firstEmpty = perhaps.findIndex((share) => share < 1 - 1e-6);
    least += sumOver(channel, surely);
    most +=
      firstEmpty < 0
        ? Infinity
        : perhaps.reduce((sum, each) => sum + each, channel.indices[firstEmpty] - 1 - firstEmpty);
  }
  return bands > least - 0.25 && bands < most + 0.25;
}

/** Spins that share a Fermi level, with the bands that their electrons fill, where those are known. */
export interface Reservoir {
  readonly channels: readonly BandChannel[];
  readonly bands: number | null;
}

export function reservoirsOf(
  channels: readonly BandChannel[],
  electrons: Filling['electrons'],
  isSplit: boolean,
): Reservoir[] {
  if (electrons?.length === 2)
    return channels.map((channel, spin) => ({ channels: [channel], bands: electrons[spin] }));
  if (isSplit) return channels.map((channel) => ({ channels: [channel], bands: null }));
  return [{ channels, bands: electrons && (electrons[0] * channels.length) / 2 }];
}
