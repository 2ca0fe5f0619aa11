import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Access } from '../../src/resolvers/access.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const db = await testDatabase(['si-cutoff', 'mno-forces', 'scf-not-converged'].map((name) => join(EXAMPLES, name)));
const root = scratchFolder();
writeFiles(join(root, 'given'), smallRun({ settings: 'grid_gridcutoff 6.0d1\nDiag.kT 0.001' }));
writeFiles(join(root, 'bare'), { Conquest_input: 'IO.Title nothing\n' });
await db.ingest([root], { project: 'drafts', tags: ['new', 'todo'] });

const { nodes } = (
  await db.query('{ runs { nodes { formula reducedFormula status kind project functional tags elements } } }')
).runs;
const counts = async (selection: string, where = {}, access?: Access) =>
  (await db.execute(`query ($where: RunFilter) { runCounts(where: $where) { ${selection} } }`, { where }, { access }))
    .data.runCounts;
const pairs = (groups: { value: string | null; count: number }[]) =>
  groups.map(({ value, count }) => `${value} ${count}`);

it.each([
  ['FORMULA', 'formula'],
  ['REDUCED_FORMULA', 'reducedFormula'],
  ['STATUS', 'status'],
  ['KIND', 'kind'],
  ['PROJECT', 'project'],
  ['FUNCTIONAL', 'functional'],
  ['TAG', 'tags'],
  ['ELEMENT', 'elements'],
])('counts by %s as a tally of the listed runs does', async (grouping, field) => {
  const values: (string | null)[] = nodes.flatMap((run: any) => (run[field]?.length ? run[field] : null));
  const tally = [...new Set(values)].map((value) => ({ value, count: values.filter((each) => each === value).length }));
  const { by } = await counts(`by(field: ${grouping}) { value count }`);
  expect(pairs(by).sort()).toEqual(pairs(tally).sort());
});

it('counts by a parameter, whatever its spelling and whether or not it is a default', async () => {
  const { cutoff, kT } = await counts(
    'cutoff: byParameter(key: "GRID.GRIDCUTOFF") { value count } kT: byParameter(key: "Diag.kT") { value count }',
  );
  expect(pairs(cutoff)).toEqual(['60 2', '20 1', '25 1', '40 1', '70 1', '100 1', 'null 1']);
  expect(pairs(kT)).toEqual(['0.001 6', '0.005 1', 'null 1']);
  expect(await counts('total', { parameters: [{ key: 'Diag.kT', equals: kT[0].value }] })).toEqual({ total: 6 });
});

it('lists the keys in use', async () => {
  const { parameterKeys } = await counts('parameterKeys { key count givenCount valueCount }');
  expect(parameterKeys).toContainEqual({ key: 'Diag.kT', count: 7, givenCount: 2, valueCount: 2 });
});

it('counts only what the filter takes and the caller may read', async () => {
  const selection =
    'total by(field: TAG) { value count } byParameter(key: "Diag.kT") { value count } parameterKeys { key }';
  const filtered = await counts(selection, { project: 'drafts' });
  expect(await counts(selection, {}, new Access(['drafts'], []))).toEqual(filtered);
  expect([filtered.total, pairs(filtered.by), pairs(filtered.byParameter)]).toEqual([
    2,
    ['new 2', 'todo 2'],
    ['0.001 1', 'null 1'],
  ]);
  expect(filtered.parameterKeys).toHaveLength(6);
  expect(await counts(selection, {}, new Access([], []))).toEqual({
    total: 0,
    by: [],
    byParameter: [],
    parameterKeys: [],
  });
});
