import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const db = await testDatabase(['si-cutoff', 'si-bands', 'scf-not-converged'].map((name) => join(EXAMPLES, name)));
const root = join(scratchFolder(), 'calcs');
const FOLDERS = ['10/a', '10/b/c', '9/a', '𝛼_%/a/b', '𝛼_%/a/c', '𝛼_x/a', 'alone'];
for (const [at, folder] of FOLDERS.entries())
  writeFiles(join(root, folder), smallRun({ settings: `Diag.kT ${at === 2 ? 'none' : `${7 - at}.0d-3`}` }));
await db.ingest([root]);

const namesOf = async (args: string): Promise<string[]> =>
  (await db.query(`{ runs(${args}) { nodes { name } } }`)).runs.nodes.map(({ name }) => name);

async function folders(parent: string, where = {}) {
  const query = `query ($parent: String!, $where: RunFilter) {
    runCounts(where: $where) { byFolder(parent: $parent) { value count } } }`;
  return (await db.query(query, { parent, where })).runCounts.byFolder.map(({ value, count }) => [value, count]);
}

it('counts the runs under each folder, in the order of the list', async () => {
  expect(await folders('')).toEqual([
    ['calcs/', 7],
    ['si-cutoff/', 4],
  ]);
  expect(await folders('calcs')).toEqual([
    ['calcs/9/', 1],
    ['calcs/10/', 2],
    ['calcs/𝛼_%/', 2],
    ['calcs/𝛼_x/', 1],
  ]);
  expect(await folders('calcs/𝛼_%/')).toEqual([['calcs/𝛼_%/a/', 2]]);
  expect(await folders('calcs/𝛼_%/a/')).toEqual([]);
  expect(await folders('', { search: '10/b' })).toEqual([['calcs/', 1]]);
});

it('finds a run by its name, or by the end of it', async () => {
  expect(await namesOf('where: { name: "calcs/10/a" }')).toEqual(['calcs/10/a']);
  expect(await namesOf('where: { name: "10/a" }')).toEqual([]);
  expect(await namesOf('where: { nameEnding: "/c" }')).toEqual(['calcs/10/b/c', 'calcs/𝛼_%/a/c']);
});

it('sorts by a parameter across pages, with a text last', async () => {
  const names: string[] = [];
  const query = `query ($after: String) {
    runs(where: { namePrefix: "calcs/" }, orderBy: { parameter: "diag_kt" }, first: 2, after: $after) {
      nodes { name } pageInfo { hasNextPage endCursor } } }`;
  for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage;) {
    const { runs } = await db.query(query, { after: page.endCursor });
    names.push(...runs.nodes.map(({ name }) => name));
    page = runs.pageInfo;
  }
  expect(names).toEqual([6, 5, 4, 3, 1, 0, 2].map((at) => `calcs/${FOLDERS[at]}`));
});

it('gives only the parameters that are asked for', async () => {
  expect(await db.select('calcs/alone', 'parameters(keys: ["No.Such", "DIAG.KT"]) { value }')).toEqual({
    parameters: [{ value: '1.0d-3' }],
  });
});

const scatter = async (where: string, axes: string) =>
  (await db.query(`{ compare(where: ${where}) { scatter(${axes}) { spec export(format: CSV) { text notes } } } }`))
    .compare.scatter;

it('plots a result against a parameter, with the values that the runs have', async () => {
  const { runs } = await db.query('{ runs(where: { namePrefix: "si-cutoff/" }) { nodes { name energyPerAtom } } }');
  const figure = await scatter('{ namePrefix: "si-cutoff/" }', 'x: "grid.gridcutoff", y: "Energy per atom"');
  const [{ x, y, series }] = JSON.parse(figure.spec).panels;
  expect([x.label, y.unit]).toEqual(['Grid.GridCutoff', 'eV']);
  const points = series[0].pointDetails.map((name, at) => [name, series[0].x[at], series[0].y[at]]);
  expect(points).toHaveLength(4);
  for (const { name, energyPerAtom } of runs.nodes)
    expect(points).toContainEqual([name, Number(name.split('/')[1]), expect.closeTo(energyPerAtom, 9)]);
});

it('gives texts a tick each, and says how many runs lack a value', async () => {
  const { spec } = await scatter('{ search: "/a" }', 'x: "Diag.kT", y: "Diag.kT"');
  expect(JSON.parse(spec).panels[0].x.ticks.at(-1).label).toBe('none');
  const { export: file } = await scatter('{ namePrefix: "si-" }', 'y: "workFunction"');
  expect(file.notes).toEqual([expect.stringContaining('5 of 5 runs')]);
  await expect(scatter('{}', 'y: "nothing"')).rejects.toThrow(/neither a parameter of these runs nor a result/);
});

it('leaves runs without a DOS or bands out of an overlay, and names them', async () => {
  const names = ['si-bands', 'calcs/alone'];
  const runs = await Promise.all(names.map(async (name) => (await db.select(name, 'id')).id));
  const file = '{ export(format: CSV) { notes } }';
  const { compare } = await db.query(
    `query ($runs: [ID!]) { compare(runs: $runs) { dosFigure ${file} bandsFigure ${file} } }`,
    { runs },
  );
  expect(compare.dosFigure.export.notes).toContain('Left out for having no DOS: calcs/alone.');
  expect(compare.bandsFigure.export.notes).toContain('Left out for having no bands: calcs/alone.');
});
