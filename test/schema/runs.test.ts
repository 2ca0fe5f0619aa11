import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Access } from '../../src/resolvers/access.js';
import { RUN_ORDER_FIELDS } from '../../src/store/runs/find-runs.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const root = join(scratchFolder(), 'set');
for (const [name, atoms] of Object.entries({ a_1: 1, ab1: 2, A_2: 2, "it's 100%": 3 })) {
  writeFiles(join(root, name), smallRun({ atoms, side: 20, settings: `Grid.GridCutoff ${atoms}0.0` }));
}
const examples = ['mno-forces', 'scf-not-converged', 'si-cell-relax', 'water-relax'].map((name) =>
  join(EXAMPLES, name),
);
const { ingest, query, execute, select } = await testDatabase(examples);
await ingest([root], { project: 'other', tags: ['small', 'new'] });

describe('filters', () => {
  const namesWhere = async (where: object) => {
    const { runs } = await query('query ($where: RunFilter) { runs(where: $where) { totalCount nodes { name } } }', {
      where,
    });
    expect(runs.totalCount).toBe(runs.nodes.length);
    return runs.nodes.map(({ name }: any) => name);
  };

  it.each([
    [{ namePrefix: 'set/a_' }, ['set/a_1']],
    [{ search: 'A_' }, ['set/A_2', 'set/a_1']],
    [{ search: "IT'S %" }, ["set/it's 100%"]],
    [{ elements: ['o', 'Mn'] }, ['mno-forces']],
    [{ elements: ['S'] }, []],
    [{ formula: 'OMn' }, ['mno-forces']],
    [{ formula: 'Si2' }, ['set/A_2', 'set/ab1']],
    [{ statuses: ['FAILED'] }, ['scf-not-converged']],
    [{ kinds: ['RELAXATION'], atomCount: { max: 7.5 } }, ['water-relax']],
    [{ tags: ['small', 'new'], atomCount: { min: 2.5 } }, ["set/it's 100%"]],
    [{ tags: ['small', 'old'] }, []],
    [{ energy: { min: -481, max: -480 } }, ['water-relax']],
    [{ project: 'other', parameters: [{ key: 'grid_gridcutoff', equals: '2e1' }] }, ['set/A_2', 'set/ab1']],
    [
      {
        parameters: [
          { key: 'Grid.GridCutoff', range: { min: 55 } },
          { key: 'SC.MaxIters', equals: '50' },
        ],
      },
      ['water-relax'],
    ],
  ])('%j', async (where, expected) => {
    expect(await namesWhere(where)).toEqual(expected);
  });

  it('finds a run by the very energy that it reports', async () => {
    const { energy } = await select('mno-forces', 'energy');
    expect(await namesWhere({ energy: { min: energy, max: energy } })).toEqual(['mno-forces']);
  });
});

describe('pages', () => {
  const PAGE = `query ($orderBy: RunOrder, $first: Int, $after: String) {
    runs(orderBy: $orderBy, first: $first, after: $after) { nodes { name energy } pageInfo { hasNextPage endCursor } } }`;

  it.each(RUN_ORDER_FIELDS.flatMap((field) => [false, true].map((descending) => ({ field, descending }))))(
    'add up to the whole list by %j',
    async (orderBy) => {
      const seen = [];
      for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage && seen.length < 20;) {
        const { runs } = await query(PAGE, { orderBy, first: 1, after: page.endCursor });
        seen.push(...runs.nodes);
        page = runs.pageInfo;
      }
      expect(seen).toHaveLength(8);
      expect(seen).toEqual((await query(PAGE, { orderBy })).runs.nodes);
    },
  );

  it('put runs without the value last', async () => {
    const { nodes } = (await query(PAGE, { orderBy: { field: 'ENERGY', descending: true } })).runs;
    expect(nodes.slice(0, 3).map(({ name }: any) => name)).toEqual(['water-relax', 'si-cell-relax', 'mno-forces']);
    expect(nodes.at(-1).energy).toBeNull();
  });
});

it.each([
  ['{ runs(after: "nonsense") { nodes { id } } }', 'BAD_INPUT'],
  ['{ runs(first: 1000000) { nodes { id } } }', 'LIMIT_EXCEEDED'],
  ['{ runs(where: { formula: "mno" }) { totalCount } }', 'BAD_INPUT'],
  ['{ run { id } }', 'BAD_INPUT'],
])('refuses %s with a code', async (text, code) => {
  expect((await execute(text)).errors).toMatchObject([{ extensions: { code } }]);
});

it('hides the projects that a caller may not read, behind ids too', async () => {
  const { id, structure } = await select('mno-forces', 'id structure { id positions }');
  const text =
    'query ($run: ID, $id: ID!) { runs { totalCount } run(id: $run) { id } structure(id: $id) { positions } }';
  const { data } = await execute(text, { run: id, id: structure.id }, { access: new Access(['other'], []) });
  expect(data).toEqual({ runs: { totalCount: 4 }, run: null, structure: null });
});

it('lists 200 runs with their structures and parameters in as many statements as 5', async () => {
  const many = scratchFolder();
  for (let at = 0; at < 200; at++)
    writeFiles(join(many, `run${at}`), smallRun({ side: 10 + at, settings: `IO.Title t${at}` }));
  const { query: ask, store } = await testDatabase([many]);
  const statementsFor = async (count: number) => {
    const before = store.database.statementCount;
    const { runs } = await ask(`{ runs(first: ${count}, where: { atomCount: { max: ${count} } }) { totalCount nodes {
      tags diagnostics { code } parameters { key value } sources { name } steps { energy }
      structure { formula cell { volume } species { label } atoms { nodes { position } } }
      initial: structure(at: INITIAL) { positions } } } }`);
    expect(runs.nodes).toHaveLength(count);
    return store.database.statementCount - before;
  };
  const few = await statementsFor(5);
  expect(few).toBeGreaterThan(3);
  expect(await statementsFor(200)).toBe(few);
});
