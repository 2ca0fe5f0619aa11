import { badInput } from '../domain/errors.js';
import { limitExceeded } from '../domain/limit-error.js';
import { fromUnit, type Unit } from '../domain/units.js';
import type { Limits } from '../resolvers/limits.js';
import {
  AXIS_ENUM,
  ENERGY_UNIT_ENUM,
  LENGTH_UNIT_ENUM,
  rangeInput,
  SPIN_ENUM,
} from '../resolvers/analysis/common-parameters.js';
import type { Range } from '../store/runs/run-filter.js';
import { enumRefOf, inputRefOf } from './analysis/inputs.js';
import { builder } from './builder.js';

export const LengthUnit = enumRefOf(LENGTH_UNIT_ENUM);
const EnergyUnit = enumRefOf(ENERGY_UNIT_ENUM);
const ForceUnit = builder.enumType('ForceUnit', {
  values: ['EV_PER_ANGSTROM', 'HARTREE_PER_BOHR'] as const,
  description: 'A unit of force.',
});
export const Axis = enumRefOf(AXIS_ENUM);
export const Spin = enumRefOf(SPIN_ENUM);

export const lengthUnit = builder.args((t) => ({
  unit: t.field({ type: LengthUnit, required: true, defaultValue: 'ANGSTROM' }),
}));
export const energyUnit = builder.args((t) => ({
  unit: t.field({ type: EnergyUnit, required: true, defaultValue: 'EV' }),
}));
export const forceUnit = builder.args((t) => ({
  unit: t.field({ type: ForceUnit, required: true, defaultValue: 'EV_PER_ANGSTROM' }),
}));

export const RangeInput = inputRefOf<Range>(rangeInput());

export function rangeFromUnit(range: Range | null | undefined, unit: Unit): Range | null {
  return range ? { min: fromUnit(range.min ?? null, unit), max: fromUnit(range.max ?? null, unit) } : null;
}

export interface PageInfo {
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export const PageInfoType = builder.objectRef<PageInfo>('PageInfo').implement({
  description: 'Where a page of a list ends.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether the list goes on.' }),
    endCursor: t.exposeString('endCursor', { nullable: true, description: 'Pass it as `after` for the next page.' }),
  }),
});

export function pageSize(
  first: number | null | undefined,
  usual: number,
  limits: Limits,
  limit: 'pageRuns' | 'pageAtoms',
): number {
  const most = limits[limit];
  if (first != null && first < 0) throw badInput('`first` cannot be negative.');
  if (first != null && first > most)
    throw limitExceeded(limit, `\`first\` can be at most ${most}. Use \`after\` for the rest.`);
  return first ?? Math.min(usual, most);
}

/** `otherWay` tells the user how else to get that much. */
export function requireListable(count: number, limits: Limits, otherWay: string): void {
  if (count > limits.listValues) {
    throw limitExceeded(
      'listValues',
      `That is ${count} numbers, and a list may have ${limits.listValues}. ${otherWay}`,
    );
  }
}
