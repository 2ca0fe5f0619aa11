import { isInputObjectType, isObjectType } from 'graphql';
import { expect, it } from 'vitest';
import { schema } from '../../src/schema/schema.js';
import { testDatabase } from '../support/database.js';
import { examplesIn, PAGES, textOf } from '../support/docs.js';
import { EXAMPLES } from '../support/scratch.js';

const { query } = await testDatabase([EXAMPLES]);

it.each(PAGES.flatMap((page) => examplesIn(page, 'graphql').map((code, at) => [at + 1, page, code] as const)))(
  'answers query %d of %s',
  async (_, __, code) => {
    expect(Object.values(await query(code))).not.toContain(null);
  },
);

it('names only fields that their types have', () => {
  const unknown = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/`([A-Z]\w+)\.([a-z]\w*)[`(]/g)].flatMap(([, name, field]) => {
      const type = schema.getType(name);
      const hasFields = isObjectType(type) || isInputObjectType(type);
      return hasFields && !(field in type.getFields()) ? [`${page}: ${name}.${field}`] : [];
    }),
  );
  expect(unknown).toEqual([]);
});
