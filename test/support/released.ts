import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { Client } from 'pg';
import { extract } from 'tar';
import { expect } from 'vitest';
import { packagePath } from '../../src/package.js';
import { scriptOf, shippedMigrations } from '../../src/store/database/migrations.js';
import { newPostgresUrl, services } from './back-ends.js';
import { afterFile } from './clean-up.js';
import { scratchFolder } from './scratch.js';

export const RELEASES = packagePath('test/fixtures/releases');

export const readReleased = (version: string, name: string) => readFileSync(join(RELEASES, version, name), 'utf8');

/** Numbers may differ in their last digits, as when a sum is taken in another order. */
export function nearly(value: any): any {
  if (typeof value === 'number') return expect.closeTo(value, 9 - Math.log10(Math.abs(value) || 1));
  if (Array.isArray(value)) return value.map(nearly);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, nearly(each)]))
    : value;
}

export async function releasedFolder(version: string) {
  const folder = scratchFolder();
  await extract({ file: join(RELEASES, version, 'database.tar.gz'), cwd: folder });
  return folder;
}

/** Runs a statement on a folder's catalogue without conquestdb, which would migrate it. */
export function inSqlite(folder: string, text: string): any[] {
  const file = new Libsql(join(folder, 'catalogue.sqlite'), { timeout: 60_000 });
  try {
    if (text.startsWith('SELECT')) return file.prepare(text).all();
    file.exec(text);
    return [];
  } finally {
    file.close();
  }
}

const FIRST_TABLES = [
  'ParameterSet',
  'Parameter',
  'Run',
  'Tag',
  'Diagnostic',
  'Structure',
  'Dataset',
  'Setting',
  'Token',
];

/** The database of release 0.1.0: a folder, or in the `services` project the same rows in PostgreSQL. */
export async function firstRelease() {
  const folder = await releasedFolder('0.1.0');
  const arrays = join(folder, 'arrays');
  if (!services) return { location: folder, arrays, plain: (text: string) => Promise.resolve(inSqlite(folder, text)) };
  const location = await newPostgresUrl();
  const client = new Client(location);
  await client.connect();
  afterFile(() => client.end());
  await client.query(scriptOf(shippedMigrations('postgresql')[0]));
  for (const table of FIRST_TABLES) {
    await client.query(`INSERT INTO "${table}" SELECT * FROM json_populate_recordset(NULL::"${table}", $1)`, [
      JSON.stringify(inSqlite(folder, `SELECT * FROM "${table}"`)),
    ]);
  }
  await client.query(`UPDATE "Setting" SET "value" = replace("value", 'null', $1)`, [JSON.stringify(arrays)]);
  return { location, arrays, plain: async (text: string): Promise<any[]> => (await client.query(text)).rows };
}
