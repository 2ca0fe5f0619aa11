import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import { expect, it } from 'vitest';
import { schema } from '../../src/schema/schema.js';
import { SHARED } from '../support/scratch.js';

const core = buildSchema(readFileSync(join(SHARED, 'api.graphql'), 'utf8'));

it('serves the whole core API with the same types and defaults', () => {
  const changes = [...findBreakingChanges(core, schema), ...findDangerousChanges(core, schema)];
  expect(changes.filter(({ type }) => !/^OPTIONAL_|^VALUE_ADDED/.test(type))).toEqual([]);
});
