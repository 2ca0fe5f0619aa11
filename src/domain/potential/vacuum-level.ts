// Reads the level of the vacuum off the planar average of a potential.

import { wrapIndex } from '../grid/geometry.js';
import type { Vacuum } from '../structure/slab.js';
import { fromUnit } from '../units.js';

export interface VacuumLevel {
  /** In the middle of the vacuum. */
  readonly level: number;
  /** How much the potential varies around there, a step left out. */
  readonly spread: number;
  /** Where a dipole correction makes a step: the levels above the top surface and under the bottom one. */
  readonly step: { readonly top: number; readonly bottom: number } | null;
}

/** A smaller step is not told from noise. */
const MIN_STEP = fromUnit(0.001, 'EV');
/** The potential has to be flat over this share of the vacuum, and for this distance on each side of a step. */
const FLAT_SHARE = 0.25;
const FLAT_BESIDE_STEP = fromUnit(0.5, 'ANGSTROM');

/** `spacing` is the distance between the planes of `average`, along their normal. */
export function vacuumLevelOf(average: Float64Array, spacing: number, { middle, width }: Vacuum): VacuumLevel {
  const valueAt = (plane: number): number => average[wrapIndex(plane, average.length)];
  const riseAfter = (plane: number): number => valueAt(plane + 1) - valueAt(plane);
  const [centre, reach] = [middle * average.length, width / spacing / 2];

  // CONQUEST adds its correction point by point, so the step lies between two planes. No smooth curve rises by more in
  // one interval than in the two beside it together.
  let [step, sharpest]: [number | null, number] = [null, MIN_STEP];
  for (let plane = Math.ceil(centre - reach); plane < centre + reach - 1; plane++) {
    const [before, here, after] = [-1, 0, 1].map((shift) => Math.abs(riseAfter(plane + shift)));
    if (here - before - after > sharpest) [step, sharpest] = [plane, here - before - after];
  }

  const ends = [centre - FLAT_SHARE * reach, centre + FLAT_SHARE * reach];
  if (step !== null) ends.push(step - FLAT_BESIDE_STEP / spacing, step + 1 + FLAT_BESIDE_STEP / spacing);
  let [value, low, high] = [0, 0, 0];
  for (let plane = Math.floor(Math.min(...ends)); plane < Math.max(...ends); plane++) {
    if (plane !== step) value += riseAfter(plane);
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }

  const below = Math.floor(centre);
  return {
    level: below === step ? valueAt(Math.round(centre)) : valueAt(below) + (centre - below) * riseAfter(below),
    spread: high - low,
    step: step === null ? null : { top: valueAt(step), bottom: valueAt(step + 1) },
  };
}
