// Prisma's schema engine, in its WebAssembly build, which needs no download.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import { schemaFor } from './providers.mjs';
import { root } from './shell.mjs';

const folder = join(root, 'node_modules/@prisma/schema-engine-wasm');
const glue = await import(pathToFileURL(join(folder, 'schema_engine_bg.js')).href);
const { instance } = await WebAssembly.instantiate(readFileSync(join(folder, 'schema_engine_bg.wasm')), {
  './schema_engine_bg.js': glue,
});
glue.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

/** The SQL that takes a database from one text of schema.prisma (null: empty) to another. */
export async function diffSchemas(provider, from, to) {
  // The engine wants a connection, but takes the dialect from the schemas when it compares two of them.
  const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaLibSql({ url: ':memory:' }));
  const engine = await glue.SchemaEngine.new({ datamodels: [['schema.prisma', to]] }, () => {}, adapter);
  const target = (text) =>
    text === null
      ? { tag: 'empty' }
      : { tag: 'schemaDatamodel', files: [{ path: 'schema.prisma', content: schemaFor(provider, text) }] };
  const filters = { externalTables: [], externalEnums: [] };
  const { stdout } = await engine.diff({ from: target(from), to: target(to), script: true, exitCode: false, filters });
  // Text sorts by its bytes, as on SQLite, whatever the server's locale. Cursors and name prefixes depend on that.
  return provider === 'postgresql' ? stdout.replaceAll('" TEXT', '" TEXT COLLATE "C"') : stdout;
}
