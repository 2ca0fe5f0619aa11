import { isInputObjectType, isObjectType } from 'graphql';
import { expect, it } from 'vitest';
import { schema } from '../../src/schema/schema.js';
import { testDatabase } from '../support/database.js';
import { examplesIn, PAGES, textOf } from '../support/docs.js';
import { EXAMPLES } from '../support/scratch.js';

const { query } = await testDatabase([EXAMPLES]);

/** The paths of the fields that are null or an empty list wherever they occur. */
function emptyFields(data: unknown) {
  const hasValue = new Map<string, boolean>();
  const visit = (value: unknown, path: string) => {
    const items = [value].flat(Infinity).filter((item) => item !== null);
    hasValue.set(path, hasValue.get(path) || items.length > 0);
    for (const item of items)
      if (typeof item === 'object') for (const [key, each] of Object.entries(item!)) visit(each, `${path}.${key}`);
  };
  visit(data, '');
  return [...hasValue].filter(([, has]) => !has).map(([path]) => path);
}

/** That these are empty is the good news which an example shows. */
const MAY_BE_EMPTY = /\.(?:notes|warnings|filesToAdd)$/;

it('finds a field without a value at any depth', () => {
  expect(
    emptyFields({
      run: {
        dos: null,
        atoms: [
          { force: null, moment: null },
          { force: null, moment: 1 },
        ],
        tags: [],
      },
    }),
  ).toEqual(['.run.dos', '.run.atoms.force', '.run.tags']);
});

it.each(PAGES.flatMap((page) => examplesIn(page, 'graphql').map((code, at) => [at + 1, page, code] as const)))(
  'answers query %d of %s',
  async (_, __, code) => {
    expect(emptyFields(await query(code)).filter((path) => !MAY_BE_EMPTY.test(path))).toEqual([]);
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
