import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { canonicalValue, foldKey } from '../../domain/run/parameters.js';
import { numberIn, type ResultFilter } from '../../domain/run/result-filter.js';
import type { RunKind, RunStatus } from '../../domain/run/run.js';
import { requireElement } from '../../domain/structure/elements.js';
import { Formula } from '../../domain/structure/formula.js';
import { fromUnit } from '../../domain/units.js';
import { storable } from '../database/insert-rows.js';
import { allOf, columns, isAmong, sql, type Sql } from '../database/sql.js';
import { requireResult } from '../summaries/results.js';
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

/** A run has to meet every condition that is given. Energies are in Ha, except in `results`. */
export interface RunFilter {
  /** Earlier versions are found only with this or by their ids, and runs in the trash never. */
  readonly withEarlierVersions?: boolean;
  readonly ids?: readonly string[] | null;
  readonly project?: string | null;
  /** The real path that it was ingested from. */
  readonly source?: string | null;
  readonly name?: string | null;
  readonly namePrefix?: string | null;
  readonly nameEnding?: string | null;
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
  readonly results?: readonly ResultFilter[] | null;
}

/** Keeps a statement within the values that either database takes. */
const MAX_CONDITIONS = 2000;
const LARGEST_COUNT = 2 ** 31 - 1;

/** A condition on the table `Run`. `projects` are those that the caller may read, or null for all. */
export function whereOf(filter: RunFilter, projects: readonly string[] | null): Sql {
  const { ids, project, source, name, namePrefix, nameEnding, search, kinds, statuses, elements } = filter;
  const { formula, tags, atomCount, energy, bandGap, parameters } = filter;
  const conditions = [ids || filter.withEarlierVersions ? sql`"deletedAt" IS NULL` : sql`"isListed" IS NOT NULL`];
  if (projects) conditions.push(sql`"project" ${isAmong(projects)}`);
  if (ids) conditions.push(sql`"id" ${isAmong(ids)}`);
  if (project != null) conditions.push(sql`"project" = ${project}`);
  if (source != null) conditions.push(sql`"source" = ${source}`);
  if (name != null) conditions.push(sql`"name" = ${name}`);
  if (nameEnding) conditions.push(sql`substr("name", length("name") + 1 - length(${nameEnding})) = ${nameEnding}`);
  if (namePrefix) conditions.push(nameStartsWith(namePrefix));
  for (const word of new Set(search?.match(/\S+/g))) conditions.push(sql`"searchText" LIKE ${patternFor(word)}`);
  if (kinds) conditions.push(sql`"kind" ${isAmong(kinds)}`);
  if (statuses) conditions.push(sql`"status" ${isAmong(statuses)}`);
  for (const symbol of elements ?? []) conditions.push(sql`"elements" LIKE ${`% ${requireElement(symbol).symbol} %`}`);
  if (formula != null) conditions.push(formulaIs(Formula.parse(formula).toString()));
  for (const tag of tags ?? []) conditions.push(sql`"id" IN (SELECT "runId" FROM "Tag" WHERE "Tag"."name" = ${tag})`);
  if (atomCount) conditions.push(atomCountWithin(atomCount));
  if (energy) conditions.push(within('energy', energy));
  if (bandGap) conditions.push(within('bandGap', bandGap));
  for (const parameter of parameters ?? []) conditions.push(hasParameter(parameter));
  for (const result of filter.results ?? []) conditions.push(hasResult(result));
  if (conditions.length > MAX_CONDITIONS)
    throw limitExceeded(
      'filterConditions',
      `A filter may have up to ${MAX_CONDITIONS} words, tags, elements, parameters and results.`,
    );
  return sql`(${allOf(conditions)})`;
}

/** A range, since LIKE would ignore case on SQLite and take `_` for any character. */
export function nameStartsWith(prefix: string): Sql {
  return sql`"name" >= ${prefix} AND "name" < ${`${prefix}\u{10ffff}`}`;
}

/** SQLite would end the pattern at a NUL, and so find runs that do not have the word. */
function patternFor(word: string): string {
  if (word.includes('\0')) throw badInput('Text may not hold the character NUL.');
  return `%${foldForSearch(word)}%`;
}

function formulaIs(formula: string): Sql {
  return sql`"formula" = ${formula} OR "reducedFormula" = ${formula}`;
}

function checkOrder({ min, max }: Range, name: string): void {
  if (min != null && max != null && min > max) throw badInput(`The range of ${name} has its min above its max.`);
}

/** A few roundings, so that a value which the API gave in other units finds its own run. */
const slack = (value: number): number => 4 * Number.EPSILON * Math.abs(value);
const finite = (value: number): number => Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));

function within(column: 'energy' | 'bandGap' | 'number', range: Range, name: string = column): Sql {
  checkOrder(range, name);
  const { min, max } = range;
  const low = min == null ? -Infinity : min - slack(min);
  const high = max == null ? Infinity : max + slack(max);
  return sql`${columns(column)} BETWEEN ${finite(low)} AND ${finite(high)}`;
}

function atomCountWithin(range: Range): Sql {
  checkOrder(range, 'atomCount');
  const clamp = (value: number): number => Math.max(-1, Math.min(value, LARGEST_COUNT));
  return sql`"atomCount" BETWEEN ${clamp(Math.ceil(range.min ?? 0))} AND ${clamp(Math.floor(range.max ?? LARGEST_COUNT))}`;
}

function hasParameter({ key, equals, range }: ParameterFilter): Sql {
  const conditions = [sql`"foldedKey" = ${foldKey(key)}`];
  if (equals != null) conditions.push(sql`"canonical" = ${searchedValue(equals)}`);
  if (range) conditions.push(within('number', range, key));
  const isIn = (set: Sql): Sql =>
    sql`EXISTS (SELECT 1 FROM "Parameter" WHERE "setId" = ${set} AND ${allOf(conditions)})`;
  return sql`${isIn(sql`"givenSetId"`)} OR ${isIn(sql`"defaultSetId"`)}`;
}

function hasResult({ name: given, equals, range, above, below }: ResultFilter): Sql {
  const { name, type, unit } = requireResult(given);
  const conditions = [sql`"Result"."name" = ${name}`];
  const stored = (value: number): number => finite(unit?.conversion ? fromUnit(value, unit.conversion) : value);
  const between = ({ min, max }: Range): Sql =>
    within('number', { min: min == null ? null : stored(min), max: max == null ? null : stored(max) }, name);
  if (type === 'TEXT') {
    if (range || above != null || below != null)
      throw badInput(`${name} is a text, so it can only be equal to a value.`);
    if (equals != null) conditions.push(sql`lower("text") = ${storable(equals.trim().toLowerCase())}`);
  } else {
    if (equals != null) {
      const value = numberIn(equals);
      if (value === null) throw badInput(`${name} is a number, and "${equals}" is not.`);
      conditions.push(between({ min: value, max: value }));
    }
    if (range) conditions.push(between(range));
    if (above != null) conditions.push(sql`"number" > ${finite(stored(above) + slack(stored(above)))}`);
    if (below != null) conditions.push(sql`"number" < ${finite(stored(below) - slack(stored(below)))}`);
  }
  return sql`"id" IN (SELECT "runId" FROM "Result" WHERE ${allOf(conditions)})`;
}

/** A run's value of a parameter, given or by default, as an expression on the table `Run`. */
export function parameterValue(key: string, form: 'canonical' | 'number'): Sql {
  const valueIn = (set: string): Sql =>
    sql`(SELECT ${columns(form)} FROM "Parameter" WHERE "foldedKey" = ${foldKey(key)} AND "setId" = ${columns(set)})`;
  return sql`coalesce(${valueIn('givenSetId')}, ${valueIn('defaultSetId')})`;
}

/** What the `canonical` column holds for a value. */
export function searchedValue(value: string): string {
  return canonicalValue(value).replaceAll('\0', '');
}
