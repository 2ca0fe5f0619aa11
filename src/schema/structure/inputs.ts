import type { ArgumentRef } from '@pothos/core';
import type { BondRule } from '../../domain/geometry/bond-cutoffs.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import { fromUnit, type LengthUnit } from '../../domain/units.js';
import { ATOM_FILTER_INPUT } from '../../resolvers/analysis/common-parameters.js';
import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { BOND_PARAMETERS, TOLERANCE } from '../../resolvers/structure/parameters.js';
import { argsOf, inputRefOf } from '../analysis/inputs.js';
import type { BuilderTypes } from '../builder.js';

export const AtomFilterInput = inputRefOf<AtomFilter>(ATOM_FILTER_INPUT);

/** The filter in internal units; an empty one where none was given. */
export function atomFilterOf(
  input: typeof AtomFilterInput.$inferInput | null | undefined,
  unit: LengthUnit = 'ANGSTROM',
): AtomFilter {
  const { column, box, ...rest } = input ?? {};
  const length = (value: number): number => fromUnit(value, unit);
  return {
    ...rest,
    ...(column && { column: { x: length(column.x), y: length(column.y), radius: length(column.radius) } }),
    ...(box && { box: { min: box.min.map(length), max: box.max.map(length) } }),
  };
}

export const toleranceArg = argsOf(TOLERANCE) as { tolerance: ArgumentRef<BuilderTypes, number> };
export const bondRuleArgs = argsOf(BOND_PARAMETERS);

/** The rule in internal units. */
export function bondRuleOf(values: object): BondRule {
  return argsFromValues(BOND_PARAMETERS, values) as BondRule;
}
