// npm run schema: rewrites the checked-in schema.graphql.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printSchema } from 'graphql';
import { build, root } from './shell.mjs';

build();
const { schema } = await import('../dist/schema/schema.js');
writeFileSync(join(root, 'schema.graphql'), `${printSchema(schema)}\n`);
