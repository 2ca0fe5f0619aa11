// Generates a Prisma client for each database into src/store/generated.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROVIDERS, readSchema, schemaFor } from './providers.mjs';
import { root, runTool, whenChanged } from './shell.mjs';

// Prisma's command line downloads a schema engine unless it is pointed at an executable. Generating never runs it.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
const version = readFileSync(join(root, 'node_modules/prisma/package.json'), 'utf8');
const folder = join(root, 'src/store/generated');

whenChanged('src/store/generated/.generated', readSchema() + version, () => {
  mkdirSync(folder, { recursive: true });
  for (const provider of PROVIDERS) {
    const path = join(folder, `${provider}.prisma`);
    writeFileSync(path, schemaFor(provider, readSchema()).replace('../src/store/generated/', './'));
    runTool('prisma', 'prisma', ['generate', '--no-hints', '--schema', path], { env, stdio: ['ignore', 'ignore', 2] });
  }
});
