import { isInputObjectType, isObjectType } from 'graphql';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { schema } from '../../src/schema/schema.js';
import { testDatabase } from '../support/database.js';
import { CORPUS_RUN, emptyFields, PAGES, queriesIn, runsNamedIn, textOf, unansweredFields } from '../support/docs.js';
import { EXAMPLES } from '../support/scratch.js';

const queries = queriesIn(PAGES).filter(([, , code]) => !code.includes(`"${CORPUS_RUN}"`));
const named = new Set(queries.flatMap(([, , code]) => runsNamedIn(code)));
const examples = await testDatabase([EXAMPLES]);
const others = await testDatabase([...named].map((name) => packagePath(`docs/runs/${name}`)));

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

it.each(queries)('answers query %d of %s', async (_, __, code) => {
  const { query } = runsNamedIn(code).length > 0 ? others : examples;
  expect(unansweredFields(await query(code))).toEqual([]);
});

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
