import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Access } from '../../src/resolvers/access.js';
import { testDatabase } from '../support/database.js';
import { copyExample, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

async function twoRuns() {
  const root = scratchFolder();
  const paths = [writeFiles(join(root, 'alpha'), smallRun()), copyExample('water-relax', join(root, 'beta'))];
  const db = await testDatabase(paths);
  const list = async (where = {}) =>
    (
      await db.query(
        'query ($where: RunFilter) { runs(where: $where) { nodes { id project name note tags atomCount } } }',
        { where },
      )
    ).runs.nodes;
  const [a, b] = (await list()).map(({ id }: { id: string }) => JSON.stringify(id));
  const change = (fields: string) => db.query(`mutation { ${fields} }`);
  const fault = async (fields: string, access?: Access) =>
    (await db.execute(`mutation { ${fields} }`, {}, { access })).errors?.[0].extensions.code;
  return { db, paths, list, a, b, change, fault };
}

it('tags and untags, each field seeing the change before it', async () => {
  const { a, b, change, list } = await twoRuns();
  expect(
    await change(`tagRuns(ids: [${b}, ${a}, ${b}], tags: ["x", " paper ", "x"]) { name tags }
      untagRuns(ids: [${a}], tags: ["x", "never"]) { tags }`),
  ).toEqual({
    tagRuns: ['beta', 'alpha'].map((name) => ({ name, tags: ['paper', 'x'] })),
    untagRuns: [{ tags: ['paper'] }],
  });
  expect(await list({ tags: ['x'] })).toMatchObject([{ name: 'beta' }]);
});

it('keeps the search in step with names and notes', async () => {
  const { a, change, list } = await twoRuns();
  await change(
    `annotateRun(id: ${a}, note: "Figure_3\\nof the paper") { id } renameRun(id: ${a}, name: "bulk") { id }`,
  );
  expect(await list({ search: 'figure_3 BULK si2' })).toMatchObject([{ name: 'bulk', note: 'Figure_3\nof the paper' }]);
  expect(await list({ search: 'alpha' })).toEqual([]);
  expect(await change(`annotateRun(id: ${a}, note: "") { note }`)).toEqual({ annotateRun: { note: null } });
  expect(await list({ search: 'paper' })).toEqual([]);
});

it('has a later ingest update a run under its new name and project', async () => {
  const { db, paths, a, change, list } = await twoRuns();
  await change(`renameRun(id: ${a}, name: "bulk") { id } annotateRun(id: ${a}, note: "kept") { id }
    tagRuns(ids: [${a}], tags: ["t"]) { id } moveRuns(ids: [${a}], project: "paper") { id }`);
  writeFiles(paths[0], smallRun({ atoms: 3 }));
  await db.ingest(paths);
  expect(await list()).toHaveLength(2);
  expect(await list({ search: 'bulk kept' })).toEqual([
    { id: JSON.parse(a), project: 'paper', name: 'bulk', note: 'kept', tags: ['t'], atomCount: 3 },
  ]);
});

it('takes a deleted run off the list and keeps its rows, until it is ingested again', async () => {
  const { db, paths, b, change, list } = await twoRuns();
  const client = await db.store.database.client();
  const where = { runId: JSON.parse(b) };
  const parts = () =>
    Promise.all([client.tag.count({ where }), client.structure.count({ where }), client.dataset.count({ where })]);
  await change(`tagRuns(ids: [${b}], tags: ["t"]) { id }`);
  const before = await parts();
  expect(before).not.toContain(0);
  expect(await change(`deleteRuns(ids: [${b}])`)).toEqual({ deleteRuns: [where.runId] });
  expect(await parts()).toEqual(before);
  expect(await list()).toMatchObject([{ name: 'alpha' }]);
  await db.ingest(paths);
  expect(await list()).toMatchObject([{ name: 'alpha' }, { name: 'beta', tags: [] }]);
});

it('changes nothing when any part is refused', async () => {
  const { db, paths, a, b, list, fault } = await twoRuns();
  await db.ingest([paths[1]], { project: 'other' });
  const before = await list();
  const other = JSON.stringify((await list({ project: 'other' }))[0].id);
  const [readsAll, seesDefault] = [new Access(null, ['default']), new Access(['default'], ['default'])];
  const refusals: [string, string, Access?][] = [
    [`deleteRuns(ids: [${a}, "missing"])`, 'NOT_FOUND'],
    [`tagRuns(ids: [${a}], tags: ["good", ""]) { id }`, 'BAD_INPUT'],
    [`renameRun(id: ${a}, name: "beta") { id }`, 'CONFLICT'],
    [`renameRun(id: ${a}, name: "two\\nlines") { id }`, 'BAD_INPUT'],
    [`annotateRun(id: ${a}, note: "\\u0000") { id }`, 'BAD_INPUT'],
    [`moveRuns(ids: [${a}, ${b}], project: "other") { id }`, 'CONFLICT'],
    [`moveRuns(ids: [${b}, ${other}], project: "third") { id }`, 'CONFLICT'],
    [`moveRuns(ids: [${a}], project: "other") { id }`, 'FORBIDDEN', readsAll],
    [`moveRuns(ids: [${other}], project: "default") { id }`, 'FORBIDDEN', readsAll],
    [`tagRuns(ids: [${a}, ${other}], tags: ["t"]) { id }`, 'FORBIDDEN', readsAll],
    [`annotateRun(id: ${other}, note: "mine") { id }`, 'FORBIDDEN', readsAll],
    [`deleteRuns(ids: [${a}, ${other}])`, 'NOT_FOUND', seesDefault],
  ];
  for (const [fields, code, access] of refusals) expect(await fault(fields, access), fields).toBe(code);
  expect(await list()).toEqual(before);
});
