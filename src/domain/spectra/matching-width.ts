import type { BandSet } from './band-set.js';
import { broadened, REACH, type States } from './broadening.js';
import { statesOf } from './computed-dos.js';
import { stepOf } from './curves.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const WORST_MISFIT = 0.02;
const BINS_PER_SIGMA = 32;

/** Where states outnumber narrow bins, each is shared between its two nearest bins, and the bins are broadened. */
function quicklyBroadened(states: States, grid: Float64Array, sigma: number): Float64Array {
  const { energies, capacities } = states;
  const [start, width] = [grid[0] - REACH * sigma, sigma / BINS_PER_SIGMA];
  const count = Math.ceil((grid.at(-1)! + REACH * sigma - start) / width) + 1;
  if (count >= energies.length) return broadened(states, grid, sigma);
  const bins = new Float64Array(count);
  for (let at = 0; at < energies.length; at++) {
    const place = (energies[at] - start) / width;
    const bin = Math.floor(place);
    if (bin < 0 || bin + 1 >= count) continue;
    const capacity = capacities[at % capacities.length];
    bins[bin] += capacity * (bin + 1 - place);
    bins[bin + 1] += capacity * (place - bin);
  }
  const binned = { energies: bins.map((_, bin) => start + bin * width), capacities: bins };
  // The sharing adds a sixth of a bin's square to the variance.
  return broadened(binned, grid, Math.sqrt(sigma ** 2 - width ** 2 / 6));
}

/**
 * How far the eigenvalues, at some width, are from a tabulated DOS of spin up. The ends are left out, since PostProcessCQ
 * drops the tails of states outside its window.
 */
function misfitAt(sigma: number, bands: BandSet, grid: Float64Array, density: Float64Array): number {
  const margin = Math.floor(grid.length / 10);
  const [inner, target] = [grid, density].map((values) => values.subarray(margin, grid.length - margin));
  const size = target.reduce((sum, value) => sum + value * value, 0);
  const ours = quicklyBroadened(statesOf(bands)[0], inner, sigma);
  return Math.sqrt(ours.reduce((sum, value, at) => sum + (value - target[at]) ** 2, 0) / size);
}

export function matchesAt(sigma: number, bands: BandSet, grid: Float64Array, density: Float64Array): boolean {
  return misfitAt(sigma, bands, grid, density) < WORST_MISFIT;
}

/** The width with which the eigenvalues give a tabulated DOS, which PostProcessCQ does not write down. Null if none does. */
export function matchingWidth(bands: BandSet, grid: Float64Array, density: Float64Array): number | null {
  const misfit = (logSigma: number): number => misfitAt(Math.exp(logSigma), bands, grid, density);
  let [low, high] = [stepOf(grid) / 8, (grid.at(-1)! - grid[0]) / 8].map(Math.log);
  let kept = low + GOLDEN * (high - low);
  let keptMisfit = misfit(kept);
  while (Math.abs(high - low) > 1e-6) {
    // `kept` lies nearer to `high`, which is swapped with `low` as the search turns round.
    const tried = high + GOLDEN * (low - high);
    const triedMisfit = misfit(tried);
    if (triedMisfit < keptMisfit) [high, kept, keptMisfit] = [kept, tried, triedMisfit];
    else [low, high] = [high, tried];
  }
  return keptMisfit < WORST_MISFIT ? Math.exp(kept) : null;
}
