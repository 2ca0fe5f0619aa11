// Generates the Prisma client into src/store/generated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runTool, whenChanged } from './shell.mjs';

// Prisma's command line downloads a schema engine unless it is pointed at an executable. Generating never runs it.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
const inputs = ['prisma/schema.prisma', 'node_modules/prisma/package.json'].map((path) =>
  readFileSync(join(root, path), 'utf8'),
);

whenChanged('src/store/generated/.generated', inputs.join(), () => {
  runTool('prisma', 'prisma', ['generate', '--no-hints'], { env, stdio: ['ignore', 'ignore', 2] });
});
