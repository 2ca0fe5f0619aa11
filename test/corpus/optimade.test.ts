import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseFilter } from '../../src/server/optimade/parse-filter.js';
import { SHARED } from '../support/scratch.js';

const cases: { name: string; filter: string; parses: boolean }[] = JSON.parse(
  readFileSync(`${SHARED}/corpus/optimade/filters.json`, 'utf8'),
);

function parses(filter: string) {
  try {
    return parseFilter(filter) !== null;
  } catch (error: any) {
    if (error.status !== 400) throw error;
    return false;
  }
}

it("parses exactly the specification's filters that are valid", () => {
  expect(cases).toHaveLength(82);
  expect(cases.filter((each) => parses(each.filter) !== each.parses).map(({ name }) => name)).toEqual([]);
});
