import { badInput } from '../../domain/errors.js';
import { canonicalValue, foldKey } from '../../domain/run/parameters.js';
import type { RunKind, RunStatus } from '../../domain/run/run.js';
import { requireElement } from '../../domain/structure/elements.js';
import { Formula } from '../../domain/structure/formula.js';
import type { Prisma } from '../database/database.js';
import { foldForSearch } from './search-text.js';

/** Both ends included. */
export interface Range {
  readonly min?: number | null;
  readonly max?: number | null;
}

export interface ParameterFilter {
  readonly key: string;
  readonly equals?: string | null;
  readonly range?: Range | null;
}

/** A run has to meet every condition that is given. Energies are in Ha. */
export interface RunFilter {
  readonly ids?: readonly string[] | null;
  readonly project?: string | null;
  readonly namePrefix?: string | null;
  readonly search?: string | null;
  readonly kinds?: readonly RunKind[] | null;
  readonly statuses?: readonly RunStatus[] | null;
  readonly elements?: readonly string[] | null;
  readonly formula?: string | null;
  readonly tags?: readonly string[] | null;
  readonly atomCount?: Range | null;
  readonly energy?: Range | null;
  readonly bandGap?: Range | null;
  readonly parameters?: readonly ParameterFilter[] | null;
}

const LARGEST_COUNT = 2 ** 31 - 1;

/** `projects` are those that the caller may read, or null for all. */
export function whereOf(filter: RunFilter, projects: readonly string[] | null): Prisma.RunWhereInput {
  const {
    ids,
    project,
    namePrefix,
    search,
    kinds,
    statuses,
    elements,
    formula,
    tags,
    atomCount,
    energy,
    bandGap,
    parameters,
  } = filter;
  const conditions: Prisma.RunWhereInput[] = [];
  if (projects) conditions.push({ project: { in: [...projects] } });
  if (ids) conditions.push({ id: { in: [...ids] } });
  if (project != null) conditions.push({ project });
  // A range, since `startsWith` would ignore case on SQLite and take `_` for any character.
  if (namePrefix) conditions.push({ name: { gte: namePrefix, lt: `${namePrefix}\u{10ffff}` } });
  for (const word of search?.match(/\S+/g) ?? []) conditions.push({ searchText: { contains: foldForSearch(word) } });
  if (kinds) conditions.push({ kind: { in: [...kinds] } });
  if (statuses) conditions.push({ status: { in: [...statuses] } });
  for (const symbol of elements ?? [])
    conditions.push({ elements: { contains: ` ${requireElement(symbol).symbol} ` } });
  if (formula != null) conditions.push(formulaIs(Formula.parse(formula).toString()));
  for (const name of tags ?? []) conditions.push({ tags: { some: { name } } });
  if (atomCount) conditions.push({ atomCount: wholeRange(atomCount) });
  if (energy) conditions.push({ energy: within(energy, 'energy') });
  if (bandGap) conditions.push({ bandGap: within(bandGap, 'bandGap') });
  for (const parameter of parameters ?? []) conditions.push(hasParameter(parameter));
  return { AND: conditions };
}

function formulaIs(formula: string): Prisma.RunWhereInput {
  return { OR: [{ formula }, { reducedFormula: formula }] };
}

function checkOrder({ min, max }: Range, name: string): void {
  if (min != null && max != null && min > max) throw badInput(`The range of ${name} has its min above its max.`);
}

/** Wider by a few roundings, so that a value which the API gave in other units finds its own run. */
function within(range: Range, name: string): { not: null; gte?: number; lte?: number } {
  checkOrder(range, name);
  const { min, max } = range;
  const slack = (value: number): number => 4 * Number.EPSILON * Math.abs(value);
  return { not: null, ...(min != null && { gte: min - slack(min) }), ...(max != null && { lte: max + slack(max) }) };
}

function wholeRange(range: Range): { gte: number; lte: number } {
  checkOrder(range, 'atomCount');
  const clamp = (value: number): number => Math.max(-1, Math.min(value, LARGEST_COUNT));
  return { gte: clamp(Math.ceil(range.min ?? 0)), lte: clamp(Math.floor(range.max ?? LARGEST_COUNT)) };
}

function hasParameter({ key, equals, range }: ParameterFilter): Prisma.RunWhereInput {
  const some: Prisma.ParameterWhereInput = {
    foldedKey: foldKey(key),
    ...(equals != null && { canonical: searchedValue(equals) }),
    ...(range && { number: within(range, key) }),
  };
  return { OR: [{ givenSet: { parameters: { some } } }, { defaultSet: { parameters: { some } } }] };
}

/** What the `canonical` column holds for a value. */
export function searchedValue(value: string): string {
  return canonicalValue(value).replaceAll('\0', '');
}
