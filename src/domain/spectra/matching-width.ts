import type { BandSet } from './band-set.js';
import { broadened } from './broadening.js';
import { statesOf } from './computed-dos.js';
import { stepOf } from './curves.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const WORST_MISFIT = 0.02;

/**
 * How far the eigenvalues, at some width, are from a tabulated DOS of spin up. The ends are left out, since PostProcessCQ
 * drops the tails of states outside its window.
 */
function misfitAt(sigma: number, bands: BandSet, grid: Float64Array, density: Float64Array): number {
  const margin = Math.floor(grid.length / 10);
  const [inner, target] = [grid, density].map((values) => values.subarray(margin, grid.length - margin));
  const size = target.reduce((sum, value) => sum + value * value, 0);
  const ours = broadened(statesOf(bands)[0], inner, sigma);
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
