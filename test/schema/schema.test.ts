import { readFileSync } from 'node:fs';
import { isInputObjectType, isObjectType, printSchema } from 'graphql';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { schema } from '../../src/schema/schema.js';

it('matches schema.graphql, which `npm run schema` writes', () => {
  expect(`${printSchema(schema)}\n`).toBe(readFileSync(packagePath('schema.graphql'), 'utf8'));
});

it('describes every field', () => {
  const bare = Object.values(schema.getTypeMap())
    .filter((type) => !type.name.startsWith('__'))
    .flatMap((type) => (isObjectType(type) || isInputObjectType(type) ? [type] : []))
    .flatMap((type) =>
      Object.values(type.getFields()).flatMap(({ name, description }) => (description ? [] : [`${type.name}.${name}`])),
    );
  expect(bare).toEqual([]);
});
