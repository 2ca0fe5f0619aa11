// The arguments that operations on spectra share. Energies are in Ha.

import * as v from 'valibot';
import { namingLimit } from '../../domain/limit-error.js';
import { ENERGY_ZEROS } from '../../domain/spectra/energy-zero.js';
import { fromUnit } from '../../domain/units.js';
import { ATOM_FILTER, FINITE, INTEGER } from '../structure/arguments.js';

export const MOST_CURVES = 64;

export const SPIN = v.picklist(['TOTAL', 'UP', 'DOWN', 'DIFFERENCE']);
export const ZERO = v.picklist(ENERGY_ZEROS);
export const RANGE = v.object({ min: v.nullish(FINITE), max: v.nullish(FINITE) });
export const DOS_REQUEST = v.object({
  ...RANGE.entries,
  sigma: v.nullish(FINITE),
  points: v.nullish(INTEGER),
  zero: ZERO,
});
export const BANDS_VIEW = v.object({ ...RANGE.entries, labels: v.nullish(v.array(v.string())) });

export const PROJECTION = v.object({
  atoms: v.nullish(ATOM_FILTER),
  l: v.nullish(INTEGER),
  m: v.nullish(INTEGER),
  orbitals: v.nullish(v.array(v.string())),
});
export const CURVES = v.pipe(
  v.array(v.object({ ...PROJECTION.entries, label: v.nullish(v.string()) })),
  v.maxLength(MOST_CURVES, namingLimit('figureCurves', `A figure takes at most ${MOST_CURVES} curves.`)),
);

export type DosArguments = v.InferInput<typeof DOS_REQUEST>;
export type Projection = v.InferInput<typeof PROJECTION>;
export type Curve = v.InferInput<typeof CURVES>[number];

/** From eV. */
export function inHartree({ sigma, min, max, points, zero }: DosArguments): DosArguments {
  const [width, first, last] = [sigma, min, max].map((energy) => fromUnit(energy ?? null, 'EV'));
  return { sigma: width, min: first, max: last, points, zero };
}
