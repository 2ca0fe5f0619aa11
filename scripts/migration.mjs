// npm run migration -- NAME: writes the SQL for what has changed in schema.prisma since the last migration.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROVIDERS, readSchema } from './providers.mjs';
import { diffSchemas } from './schema-diff.mjs';
import { root } from './shell.mjs';

const [name] = process.argv.slice(2);
if (!/^[a-z][a-z_]*$/.test(name ?? '')) {
  console.error('Usage: npm run migration -- name_in_snake_case');
  process.exit(2);
}

const migrated = join(root, 'prisma/migrations/migrated.prisma.txt');
const before = existsSync(migrated) ? readFileSync(migrated, 'utf8') : null;
for (const provider of PROVIDERS) {
  const folder = join(root, 'prisma/migrations', provider);
  mkdirSync(folder, { recursive: true });
  const file = join(folder, `${String(readdirSync(folder).length + 1).padStart(4, '0')}_${name}.sql`);
  writeFileSync(file, await diffSchemas(provider, before, readSchema()));
  console.log(`Wrote ${file}. Read it: a migration has to keep all stored data.`);
}
writeFileSync(migrated, readSchema());
