import type { Prisma, Transaction } from './database.js';

type Cell = string | number | Date | null;

const VALUES_PER_STATEMENT = 4000;

/** Inserts rows that all have the same keys. Far quicker than `createMany`. */
export async function insertRows(
  transaction: Transaction,
  table: Prisma.ModelName,
  rows: readonly Readonly<Record<string, Cell>>[],
  onConflict: 'fail' | 'skip' = 'fail',
): Promise<void> {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]);
  const tuple = `(${columns.map(() => '?').join()})`;
  const head = `INSERT INTO "${table}" (${columns.map((column) => `"${column}"`).join()}) VALUES `;
  const tail = onConflict === 'skip' ? ' ON CONFLICT DO NOTHING' : '';
  const step = Math.floor(VALUES_PER_STATEMENT / columns.length);
  for (let start = 0; start < rows.length; start += step) {
    const part = rows.slice(start, start + step);
    const values = part.flatMap((row) => columns.map((column) => row[column]));
    await transaction.$executeRawUnsafe(head + part.map(() => tuple).join() + tail, ...values);
  }
}
