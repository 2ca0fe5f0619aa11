// The arguments that operations on structures share. Lengths are in bohr.

import * as v from 'valibot';
import type { BondRule } from '../../domain/geometry/bond-cutoffs.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';

export const FINITE = v.pipe(v.number(), v.finite());
export const INTEGER = v.pipe(v.number(), v.safeInteger());

export const ATOM_FILTER: v.GenericSchema<AtomFilter> = v.object({
  numbers: v.nullish(v.array(INTEGER)),
  elements: v.nullish(v.array(v.string())),
  species: v.nullish(v.array(INTEGER)),
  column: v.nullish(v.object({ x: FINITE, y: FINITE, radius: FINITE })),
  box: v.nullish(v.object({ min: v.array(FINITE), max: v.array(FINITE) })),
});

export const BOND_RULE: v.GenericSchema<BondRule> = v.object({
  cutoff: v.nullish(FINITE),
  cutoffs: v.nullish(v.array(v.object({ elements: v.array(v.string()), cutoff: FINITE }))),
});
