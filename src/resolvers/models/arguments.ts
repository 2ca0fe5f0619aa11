// Lengths are in bohr, and angles in radians.

import * as v from 'valibot';
import { namingLimit } from '../../domain/limit-error.js';
import {
  MODEL_KINDS,
  ORBITAL_PROPERTIES,
  ORBITAL_SHAPES,
  PURE_ORBITALS,
  type PureOrbital,
} from '../../domain/models/orbital.js';
import { POSITIVE, VECTOR } from '../grid/arguments.js';
import { FINITE, INTEGER } from '../structure/arguments.js';

const MOST_ORBITALS = 10_000;

export const PROPERTIES = v.nullish(v.array(v.picklist(ORBITAL_PROPERTIES)));

const TERM = v.object({
  shape: v.picklist(Object.keys(PURE_ORBITALS) as PureOrbital[], 'A mix takes only single s, p and d orbitals.'),
  coefficient: FINITE,
  phase: v.nullish(FINITE),
  n: v.nullish(INTEGER),
});

const ORBITAL = v.object({
  atoms: v.nullish(v.array(INTEGER)),
  centre: v.nullish(VECTOR),
  shift: v.nullish(VECTOR),
  shape: v.nullish(v.picklist(ORBITAL_SHAPES)),
  mix: v.nullish(v.array(TERM)),
  effectiveCharge: v.nullish(POSITIVE),
  n: v.nullish(INTEGER),
  width: v.nullish(POSITIVE),
  amplitude: v.nullish(FINITE),
  spin: v.nullish(v.picklist(['UP', 'DOWN'])),
  zAxis: v.nullish(VECTOR),
  xAxis: v.nullish(VECTOR),
  rotation: v.nullish(VECTOR),
  vary: PROPERTIES,
});

export const MODEL = v.object({
  orbitals: v.pipe(
    v.array(ORBITAL),
    v.maxLength(MOST_ORBITALS, namingLimit('modelOrbitals', `A model may have ${MOST_ORBITALS} orbitals.`)),
  ),
  kind: v.nullish(v.picklist(MODEL_KINDS)),
  periodic: v.nullish(v.boolean()),
});

/** As it comes from outside. */
export type ModelArguments = v.InferInput<typeof MODEL>;
