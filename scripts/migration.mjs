// npm run migration -- NAME: writes the SQL for what has changed in schema.prisma since the last migration.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffSchemas } from './schema-diff.mjs';
import { root } from './shell.mjs';

const [name] = process.argv.slice(2);
if (!/^[a-z][a-z_]*$/.test(name ?? '')) {
  console.error('Usage: npm run migration -- name_in_snake_case');
  process.exit(2);
}

const migrated = join(root, 'prisma/migrations/migrated.prisma.txt');
const schema = readFileSync(join(root, 'prisma/schema.prisma'), 'utf8');
const folder = join(root, 'prisma/migrations/sqlite');
const file = join(folder, `${String(readdirSync(folder).length + 1).padStart(4, '0')}_${name}.sql`);
writeFileSync(file, await diffSchemas(existsSync(migrated) ? readFileSync(migrated, 'utf8') : null, schema));
writeFileSync(migrated, schema);
console.log(`Wrote ${file}. Read it: a migration has to keep all stored data.`);
