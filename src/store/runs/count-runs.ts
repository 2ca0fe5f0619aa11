import { foldKey } from '../../domain/run/parameters.js';
import type { Database, Prisma } from '../database/database.js';
import type { ParameterEntries } from './records.js';
import { searchedValue } from './run-filter.js';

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
    private readonly where: Prisma.RunWhereInput,
  ) {}

  total(): Promise<number> {
    return this.database.client.run.count({ where: this.where });
  }

  /** A run counts once for each of its tags or elements. */
  async by(grouping: RunGrouping): Promise<RunCount[]> {
    if (grouping === 'TAG') return countsOf(await this.#tags());
    if (grouping !== 'ELEMENT') return countsOf(await this.#column(GROUP_COLUMNS[grouping]));
    const lists = await this.#column('elements');
    return countsOf(
      lists.flatMap(([list, count]) => (list!.match(/\S+/g) ?? [null]).map((each): Tally => [each, count])),
    );
  }

  /** Values are in the form that a filter compares, so `60` and `60.0` are one. */
  async byParameter(key: string): Promise<RunCount[]> {
    const { client } = this.database;
    const [groups, rows] = await Promise.all([
      client.run.groupBy({ by: ['givenSetId', 'defaultSetId'], where: this.where, _count: true }),
      client.parameter.findMany({ where: { foldedKey: foldKey(key) }, select: { setId: true, canonical: true } }),
    ]);
    const values = new Map(rows.map(({ setId, canonical }) => [setId, canonical]));
    return countsOf(
      groups.map(({ givenSetId, defaultSetId, _count }) => [
        values.get(givenSetId) ?? values.get(defaultSetId) ?? null,
        _count,
      ]),
    );
  }

  /** By key. */
  async parameterKeys(): Promise<ParameterUse[]> {
    const { client } = this.database;
    const [given, defaults, sets] = await Promise.all([
      this.#column('givenSetId').then((tallies) => new Map(tallies)),
      this.#column('defaultSetId').then((tallies) => new Map(tallies)),
      client.parameterSet.findMany({
        where: { OR: [{ givenIn: { some: this.where } }, { defaultIn: { some: this.where } }] },
      }),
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

  async #column(
    column: (typeof GROUP_COLUMNS)[keyof typeof GROUP_COLUMNS] | 'elements' | 'givenSetId' | 'defaultSetId',
  ): Promise<Tally[]> {
    const groups = await this.database.client.run.groupBy({ by: [column], where: this.where, _count: true });
    return groups.map((group) => [group[column], group._count]);
  }

  async #tags(): Promise<Tally[]> {
    const { client } = this.database;
    const [groups, untagged] = await Promise.all([
      client.tag.groupBy({ by: ['name'], where: { run: this.where }, _count: true }),
      client.run.count({ where: { AND: [this.where, { tags: { none: {} } }] } }),
    ]);
    return [...groups.map(({ name, _count }): Tally => [name, _count]), [null, untagged]];
  }
}
