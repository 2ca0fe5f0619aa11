import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';

export const PROVIDERS = ['sqlite', 'postgresql'];

export function readSchema() {
  return readFileSync(join(root, 'prisma/schema.prisma'), 'utf8');
}

/** One model serves both databases. It is written for SQLite, and that word is all that differs. */
export function schemaFor(provider, schema) {
  return schema.replaceAll('sqlite"', `${provider}"`);
}
