import type { Database, Prisma } from './database.js';
import { damagedCatalogue } from './faults.js';
import { columns, sql, type Sql, type SqlValue } from './sql.js';

/** A row as schema.prisma describes it. */
export type RowOf<Table extends Prisma.ModelName> = Prisma.TypeMap['model'][Table]['payload']['scalars'];

/** Those that both drivers give as Prisma's client does. SQLite would give a boolean as a number. */
export type PlainColumn<Table extends Prisma.ModelName> = {
  [Name in keyof RowOf<Table> & string]: RowOf<Table>[Name] extends SqlValue ? Name : never;
}[keyof RowOf<Table> & string];

/** Reads columns in plain SQL, with their names checked and their types given by Prisma's model. `rest` follows the table. */
export function selectRows<Table extends Prisma.ModelName, Name extends PlainColumn<Table>>(
  database: Database,
  table: Table,
  names: readonly Name[],
  rest: Sql,
): Promise<Pick<RowOf<Table>, Name>[]> {
  return database.rows(sql`SELECT ${columns(...names)} FROM ${columns(table)} ${rest}`);
}

/** The value of a text column that holds one of a few words. */
export function wordAmong<Word extends string>(words: readonly Word[], text: string): Word {
  const word = words.find((each) => each === text);
  if (word === undefined) throw damagedCatalogue(`it holds "${text}" in place of one of ${words.join(', ')}`);
  return word;
}
