import { foldKey } from '../../domain/run/parameters.js';
import type { Database } from '../database/database.js';
import { selectRows } from '../database/select-rows.js';
import { byProvider, columns, sql, type Sql } from '../database/sql.js';
import { sortKeyOf } from './naming.js';
import type { ParameterEntries } from './records.js';
import { nameStartsWith, parameterValue, searchedValue } from './run-filter.js';

const GROUP_COLUMNS = {
  FORMULA: 'formula',
  REDUCED_FORMULA: 'reducedFormula',
  STATUS: 'status',
  KIND: 'kind',
  PROJECT: 'project',
  FUNCTIONAL: 'functional',
} as const;

export type RunGrouping = keyof typeof GROUP_COLUMNS | 'TAG' | 'ELEMENT';
export const RUN_GROUPINGS = [...Object.keys(GROUP_COLUMNS), 'TAG', 'ELEMENT'] as RunGrouping[];

export interface RunCount {
  /** Null for the runs that have none. */
  readonly value: string | null;
  readonly count: number;
}

export interface ParameterUse {
  readonly key: string;
  /** Runs that have it, given or by default. */
  readonly count: number;
  readonly givenCount: number;
  /** How many different values it has. */
  readonly valueCount: number;
}

type Tally = readonly [value: string | null, count: number];

const inReadingOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Equal values added up; the commonest first, ties by value, and null last. */
function countsOf(tallies: readonly Tally[]): RunCount[] {
  const totals = new Map<string | null, number>();
  for (const [value, count] of tallies) if (count > 0) totals.set(value, (totals.get(value) ?? 0) + count);
  return [...totals]
    .map(([value, count]) => ({ value, count }))
    .sort(
      (a, b) =>
        Number(a.value === null) - Number(b.value === null) || b.count - a.count || inReadingOrder(a.value!, b.value!),
    );
}

/** Counts of the runs that meet a condition. The database groups them, so no run's row is read. */
export class RunCounts {
  constructor(
    private readonly database: Database,
    private readonly where: Sql,
  ) {}

  /** `from` is the table `Run`, with whatever else the condition needs. */
  async total(from = columns('Run')): Promise<number> {
    const [{ count }] = await this.database.rows<RunCount>(
      sql`SELECT count(*) AS "count" FROM ${from} WHERE ${this.where}`,
    );
    return count;
  }

  /** A run counts once for each of its tags or elements. */
  async by(grouping: RunGrouping): Promise<RunCount[]> {
    if (grouping === 'TAG') return countsOf(await this.#tags());
    if (grouping !== 'ELEMENT') return countsOf(await this.#tally(columns(GROUP_COLUMNS[grouping])));
    const lists = await this.#tally(columns('elements'));
    return countsOf(
      lists.flatMap(([list, count]) => (list!.match(/\S+/g) ?? [null]).map((each): Tally => [each, count])),
    );
  }

  /** Values are in the form that a filter compares, so `60` and `60.0` are one. */
  async byParameter(key: string): Promise<RunCount[]> {
    return countsOf(await this.#tally(parameterValue(key, 'canonical')));
  }

  /** The folders right inside `parent`, by name, with the runs at any depth under each. Each ends in a slash. */
  async byFolder(parent: string): Promise<RunCount[]> {
    const prefix = parent === '' || parent.endsWith('/') ? parent : `${parent}/`;
    const rest = sql`substr("name", length(${prefix}) + 1)`;
    const slash = byProvider({ sqlite: sql`instr(${rest}, '/')`, postgresql: sql`strpos(${rest}, '/')` });
    const runs = sql`"Run" WHERE ${this.where} AND ${prefix ? nameStartsWith(prefix) : sql`TRUE`}`;
    return (await this.#tally(sql`substr(${rest}, 1, ${slash})`, runs))
      .flatMap(([folder, count]) =>
        folder ? [{ key: sortKeyOf(folder.slice(0, -1)), value: prefix + folder, count }] : [],
      )
      .sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  /** By key. */
  async parameterKeys(): Promise<ParameterUse[]> {
    const usedAs = (column: string): Sql => sql`"id" IN (SELECT ${columns(column)} FROM "Run" WHERE ${this.where})`;
    const [given, defaults, sets] = await Promise.all([
      this.#tally(columns('givenSetId')).then((tallies) => new Map(tallies)),
      this.#tally(columns('defaultSetId')).then((tallies) => new Map(tallies)),
      selectRows(
        this.database,
        'ParameterSet',
        ['id', 'entries'],
        sql`WHERE ${usedAs('givenSetId')} OR ${usedAs('defaultSetId')}`,
      ),
    ]);
    const uses = new Map<string, { key: string; count: number; givenCount: number; values: Set<string> }>();
    // Defaults come first, since their keys are in CONQUEST's own spelling.
    for (const { id, entries } of sets.sort((a, b) => Number(defaults.has(b.id)) - Number(defaults.has(a.id)))) {
      const [givenCount, defaultCount] = [given.get(id) ?? 0, defaults.get(id) ?? 0];
      for (const [key, value] of JSON.parse(entries) as ParameterEntries) {
        const folded = foldKey(key);
        let use = uses.get(folded);
        if (!use) uses.set(folded, (use = { key, count: 0, givenCount: 0, values: new Set() }));
        use.count += givenCount + defaultCount;
        use.givenCount += givenCount;
        use.values.add(value);
      }
    }
    return [...uses.values()]
      .map(({ values, ...use }) => ({ ...use, valueCount: new Set([...values].map(searchedValue)).size }))
      .sort((a, b) => inReadingOrder(a.key, b.key));
  }

  #tags(): Promise<Tally[]> {
    const runs = sql`SELECT "id" FROM "Run" WHERE ${this.where}`;
    return this.#tally(columns('name'), sql`(${runs}) AS "found" LEFT JOIN "Tag" ON "runId" = "id"`);
  }

  async #tally(value: Sql, from = sql`"Run" WHERE ${this.where}`): Promise<Tally[]> {
    const groups = await this.database.rows<RunCount>(
      sql`SELECT ${value} AS "value", count(*) AS "count" FROM ${from} GROUP BY 1`,
    );
    return groups.map((group) => [group.value, group.count]);
  }
}
