import { directRunnerOf, type Prisma, type Transaction } from './database.js';

export type Row = Readonly<Record<string, string | number | boolean | Date | null>>;

const VALUES_PER_STATEMENT = 4000;

/** Inserts rows that all have the same keys. Far quicker than `createMany`. */
export async function insertRows(
  transaction: Transaction,
  table: Prisma.ModelName,
  rows: readonly Row[],
  onConflict: 'fail' | 'skip' = 'fail',
): Promise<void> {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]);
  const head = `INSERT INTO "${table}" (${columns.map((column) => `"${column}"`).join()}) VALUES (`;
  const tail = onConflict === 'skip' ? ') ON CONFLICT DO NOTHING' : ')';
  const step = Math.floor(VALUES_PER_STATEMENT / columns.length);
  for (let start = 0; start < rows.length; start += step) {
    const values: Row[string][] = [];
    for (const row of rows.slice(start, start + step)) for (const column of columns) values.push(storable(row[column]));
    // The text around the values, as a template literal would have it. Prisma fills in each database's placeholders.
    const text = values.map((_, at) => (at === 0 ? head : at % columns.length === 0 ? '),(' : ','));
    text.push(tail);
    const run = directRunnerOf(transaction);
    await (run ? run(text.join('?'), values) : transaction.$executeRaw(Object.assign(text, { raw: text }), ...values));
  }
}

/** PostgreSQL takes no zero byte in text, and a damaged file can put one in a message. */
export function storable<T>(value: T): T {
  return typeof value === 'string' && value.includes('\0') ? (value.replaceAll('\0', '\ufffd') as T) : value;
}
