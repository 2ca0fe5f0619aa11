import type { BondRule } from '../../domain/geometry/bond-cutoffs.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import { fromUnit, type LengthUnit } from '../../domain/units.js';
import { ATOM_FILTER_INPUT } from '../../resolvers/analysis/common-parameters.js';
import { inputRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';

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

export const toleranceArg = builder.args((t) => ({
  tolerance: t.float({
    required: true,
    defaultValue: 0.001,
    description: 'How far, in Å, an atom may lie from where it should be.',
  }),
}));

const PairCutoffInput = builder.inputType('PairCutoff', {
  description: 'The longest bond between two elements or species.',
  fields: (t) => ({
    elements: t.stringList({
      required: true,
      description: 'Two symbols or species labels, in either order. A label wins over its element.',
    }),
    cutoff: t.float({ required: true, description: 'In Å; 0 for no bonds.' }),
  }),
});

export const bondRuleArgs = builder.args((t) => ({
  cutoff: t.float({ description: 'For every pair. With neither argument: 1.2 times the sum of the covalent radii.' }),
  cutoffs: t.field({
    type: [PairCutoffInput],
    description: 'Overrides `cutoff` for its pairs. Alone, it allows no other pair.',
  }),
}));

/** The rule in internal units. */
export function bondRuleOf({ cutoff, cutoffs }: BondRule): BondRule {
  return {
    cutoff: fromUnit(cutoff ?? null, 'ANGSTROM'),
    cutoffs: cutoffs?.map((pair) => ({ elements: pair.elements, cutoff: fromUnit(pair.cutoff, 'ANGSTROM') })),
  };
}
