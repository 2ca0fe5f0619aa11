import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { diffSchemas } from '../../scripts/schema-diff.mjs';
import { packagePath } from '../../src/package.js';
import { shippedMigrations, type Migration } from '../../src/store/database/migrations.js';
import { openSqlite } from '../../src/store/database/sqlite.js';
import { scratchFolder } from '../support/scratch.js';

const shipped = shippedMigrations('sqlite');

async function layoutAfter(migrations: Migration[]) {
  const database = await openSqlite(join(scratchFolder(), 'catalogue.sqlite'), migrations);
  const rows = await (
    await database.client()
  ).$queryRaw<{ line: string }[]>`
    SELECT t.name || '.' || c.name || ' ' || c.type || c."notnull" || c.pk AS line FROM sqlite_master t, pragma_table_info(t.name) c
    UNION SELECT t.name || k."from" || k."table" || k.on_delete FROM sqlite_master t, pragma_foreign_key_list(t.name) k
    UNION SELECT sql FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL ORDER BY 1`;
  await database.close();
  return rows.map(({ line }) => line);
}

it('migrates to exactly what schema.prisma describes', async () => {
  const sql = await diffSchemas('sqlite', null, readFileSync(packagePath('prisma/schema.prisma'), 'utf8'));
  const expected = await layoutAfter([{ name: 'whole', sql }]);
  expect(expected).toContain('Run.energy REAL00');
  expect(await layoutAfter(shipped)).toEqual(expected);
});

it('undoes all of a migration that fails', async () => {
  const path = join(scratchFolder(), 'catalogue.sqlite');
  await expect(openSqlite(path, [...shipped, { name: 'bad', sql: 'DROP TABLE "Tag"; NONSENSE' }])).rejects.toThrow(
    /NONSENSE/,
  );
  const database = await openSqlite(path);
  expect(await (await database.client()).tag.count()).toBe(0);
  await database.close();
});

it('refuses a database of a later version', async () => {
  const path = join(scratchFolder(), 'catalogue.sqlite');
  await (await openSqlite(path, [...shipped, { name: '9999_later', sql: 'CREATE TABLE "Later" ("id" TEXT)' }])).close();
  await expect(openSqlite(path)).rejects.toThrow(/newer conquestdb.*9999_later/);
});
