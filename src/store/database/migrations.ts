import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../domain/errors.js';
import { packagePath } from '../../package.js';
import type { Provider } from './sql.js';

export interface Migration {
  readonly name: string;
  readonly sql: string;
}

/** The migrations that this version ships, oldest first. */
export function shippedMigrations(provider: Provider): Migration[] {
  const folder = packagePath(`prisma/migrations/${provider}`);
  return readdirSync(folder)
    .filter((file) => /^\w+\.sql$/.test(file))
    .sort()
    .map((file) => ({ name: file.slice(0, -'.sql'.length), sql: readFileSync(join(folder, file), 'utf8') }));
}

/** The statements that apply a migration and record it. They fail at once if it has been applied already. */
export function scriptOf({ name, sql }: Migration): string {
  return `CREATE TABLE IF NOT EXISTS "_Migration" ("name" TEXT NOT NULL PRIMARY KEY);
    INSERT INTO "_Migration" VALUES ('${name}');
    ${sql};`;
}

/** Those still to apply. A database that has had one unknown here belongs to a later version, and is refused. */
export function pendingMigrations(shipped: readonly Migration[], applied: readonly string[]): Migration[] {
  const unknown = applied.find((name) => !shipped.some((migration) => migration.name === name));
  if (unknown) {
    throw new UserError(
      'STORE_UNAVAILABLE',
      `This database was written by a newer conquestdb (it has migration ${unknown}), and has been left untouched. Upgrade to open it.`,
    );
  }
  return shipped.filter(({ name }) => !applied.includes(name));
}
