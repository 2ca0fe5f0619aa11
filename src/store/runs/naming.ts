import { randomBytes } from 'node:crypto';
import type { Transaction } from '../database/database.js';
import { storable } from '../database/insert-rows.js';
import type { FactsRecord } from './records.js';
import { searchTextOf, type Searchable } from './search-text.js';

/** Rising with time, so that new rows land together in the indexes. */
export function newRunId(): string {
  return Date.now().toString(36) + randomBytes(7).toString('hex');
}

export function versionName(name: string, version: number): string {
  return `${name}@${version}`;
}

const NUMBER = /(\d+)(?:\.(\d+))?/g;
/** PostgreSQL indexes no more than 2,700 bytes. */
const LONGEST_SORT_KEY = 800;

/**
 * A text whose bytes sort as people sort names: 20, 40, 100, and 5.43, 5.5, 10.2. Each number gets the count of its
 * whole digits in front. The numbers as they were written come last, to tell 7 from 007.
 */
export function sortKeyOf(name: string): string {
  const key = name.replace(NUMBER, (_, whole: string, fraction: string = '') => {
    const digits = whole.replace(/^0+/, '');
    return `${'9'.repeat(digits.length / 9)}${digits.length % 9}${digits}${fraction.replace(/0+$/, '')} `;
  });
  return storable(`${key}\x01${name.match(NUMBER)?.join(' ') ?? ''}`.slice(0, LONGEST_SORT_KEY).toWellFormed());
}

export interface NameColumns {
  readonly name: string;
  readonly sortKey: string;
  readonly searchText: string;
}

/** The columns that have to be written again whenever a run's name, title, formula or note changes. */
export function nameColumns(run: Searchable): NameColumns {
  return { name: run.name, sortKey: sortKeyOf(run.name), searchText: storable(searchTextOf(run)) };
}

/** Writes the name of a run and, to match, those of its earlier versions. */
export async function setName(transaction: Transaction, id: string, name: string): Promise<void> {
  const rows = await transaction.run.findMany({
    where: { OR: [{ id }, { currentId: id }] },
    select: { id: true, version: true, note: true, formula: true, facts: true },
  });
  for (const row of rows) {
    const { title } = JSON.parse(row.facts) as FactsRecord;
    const data = nameColumns({ ...row, title, name: row.id === id ? name : versionName(name, row.version) });
    await transaction.run.updateMany({ where: { id: row.id }, data });
  }
}

/** `wanted`, or else `wanted~2`, `wanted~3` …: the first that is not `taken`. The names like it are added to `taken`. */
export async function freeName(
  transaction: Transaction,
  project: string,
  wanted: string,
  taken: Set<string>,
): Promise<string> {
  if (!taken.has(wanted)) return wanted;
  const like = await transaction.run.findMany({
    where: { project, isListed: true, name: { startsWith: `${wanted}~` } },
    select: { name: true },
  });
  for (const { name } of like) taken.add(name);
  for (let copy = 2; ; copy++) if (!taken.has(`${wanted}~${copy}`)) return `${wanted}~${copy}`;
}
