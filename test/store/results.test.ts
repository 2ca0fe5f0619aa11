import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseResultFilter } from '../../src/domain/run/result-filter.js';
import { sortKeyOf } from '../../src/store/runs/naming.js';
import { RESULTS } from '../../src/store/summaries/results.js';
import { Store } from '../../src/store/store.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { nearly } from '../support/released.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const db = await testDatabase(
  ['si-eos', 'si-cutoff', 'mno-afm', 'water-relax', 'si-md-npt', 'si-bands'].map((name) => join(EXAMPLES, name)),
);
await db.ingest([writeFiles(join(scratchFolder(), 'unstarted'), smallRun())]);

const EVERYTHING = `{ runs { nodes { name energy energyPerAtom volume bandGap maxForce stress totalMoment wallTime
  structure { spaceGroup { symbol number } } results { name number text unit } } } }`;
const runs: any[] = (await db.query(EVERYTHING)).runs.nodes;
const valueOf = (run: any, name: string) => {
  const found = run.results.find((each: any) => each.name === name);
  return found ? (found.number ?? found.text) : null;
};
const namesOf = (list: any[]) => list.map(({ name }) => name);
const where = async (...conditions: string[]) =>
  namesOf(
    (
      await db.query('query ($results: [ResultFilter!]) { runs(where: { results: $results }) { nodes { name } } }', {
        results: conditions.map(parseResultFilter),
      })
    ).runs.nodes,
  );

it('gives each result as the run’s own field does, and leaves out what a run lacks', () => {
  for (const run of runs) {
    for (const name of ['energy', 'energyPerAtom', 'volume', 'bandGap', 'maxForce', 'totalMoment', 'wallTime'])
      expect(valueOf(run, name), `${run.name} ${name}`).toBe(run[name]);
    expect(valueOf(run, 'spaceGroup')).toBe(run.structure.spaceGroup.symbol);
    expect(valueOf(run, 'spaceGroupNumber')).toBe(run.structure.spaceGroup.number);
    const pressure = run.stress && -(run.stress[0][0] + run.stress[1][1] + run.stress[2][2]) / 3;
    expect(valueOf(run, 'pressure')).toEqual(nearly(pressure));
  }
  const scan = runs.filter(({ name }) => name.startsWith('si-eos'));
  expect(new Set(scan.map((run) => valueOf(run, 'spaceGroup')))).toEqual(new Set(['Fd-3m']));
  expect(scan[0].results).toContainEqual({ name: 'maxForce', number: scan[0].maxForce, text: null, unit: 'eV/Å' });
  expect(namesOf(runs.find(({ name }) => name === 'unstarted').results)).not.toContain('energy');
});

it('does not take the space group of a scaled copy where the scale decides it', async () => {
  // The second atom is 5e-5 of the cell off the centre, which the tolerance forgives only in a small cell.
  const root = scratchFolder();
  for (const side of [10, 14, 20, 28, 40, 56, 80, 110, 150]) {
    const coordinates = `${side} 0 0\n0 ${side} 0\n0 0 ${side}\n2\n0 0 0 1 T T T\n0.50005 0.5 0.5 1 T T T\n`;
    writeFiles(join(root, `${side}`), { ...smallRun(), 'coords.dat': coordinates });
  }
  const scaled: any[] = (await (await testDatabase([root])).query(EVERYTHING)).runs.nodes;
  const symbols = scaled.map((run) => valueOf(run, 'spaceGroup'));
  expect(symbols).toEqual(scaled.map((run) => run.structure.spaceGroup.symbol));
  expect(symbols[0]).toBe('Im-3m');
  expect(symbols.at(-1)).not.toBe('Im-3m');
});

it('filters by every number as brute force does, also at a value that it gave out', async () => {
  for (const { name } of RESULTS.filter(({ type }) => type === 'NUMBER')) {
    const having = runs.filter((run) => valueOf(run, name) !== null);
    expect(await where(name)).toEqual(namesOf(having));
    if (having.length === 0) continue;
    const bound = valueOf(having[having.length >> 1], name);
    const those = (test: (value: number) => boolean) => namesOf(having.filter((run) => test(valueOf(run, name))));
    expect(await where(`${name}=${bound}`)).toEqual(those((value) => value === bound));
    expect(await where(`${name}>${bound}`)).toEqual(those((value) => value > bound));
    expect(await where(`${name} < ${bound}`)).toEqual(those((value) => value < bound));
    expect(await where(`${name}>=${bound}`)).toEqual(those((value) => value >= bound));
    expect(await where(`${name}<=${bound}`)).toEqual(those((value) => value <= bound));
  }
  expect(await where('space-group=pmm2', 'totalMoment')).toEqual(['mno-afm']);
});

it.each([false, true])('pages by every result, runs without it last (descending: %s)', async (descending) => {
  for (const { name } of RESULTS) {
    const sorted = runs.toSorted((...pair) => {
      const [a, b] = pair.map((run) => valueOf(run, name));
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      return (descending ? -1 : 1) * (Number(a > b) - Number(a < b));
    });
    const page = async (args: string) =>
      (
        await db.query(`{ runs(orderBy: { result: "${name}", descending: ${descending} }, first: 3, ${args}) {
          nodes { name } pageInfo { hasNextPage endCursor } } }`)
      ).runs;
    const found = [];
    for (let next = await page(''); ; next = await page(`after: "${next.pageInfo.endCursor}"`)) {
      found.push(...next.nodes);
      if (!next.pageInfo.hasNextPage) break;
    }
    expect(namesOf(found)).toEqual(namesOf(sorted));
    expect(namesOf((await page(`skip: ${runs.length - 1}`)).nodes)).toEqual([sorted.at(-1).name]);
  }
});

it.each([
  ['where: { results: [{ name: "presure" }] }', /no result "presure".*pressure/],
  ['where: { results: [{ name: "spaceGroup", above: 1 }] }', /is a text/],
  ['where: { results: [{ name: "pressure", equals: "high" }] }', /is a number/],
  ['where: { results: [{ name: "pressure", range: { min: 2, max: 1 } }] }', /min above its max/],
  ['orderBy: { field: NAME, result: "pressure" }', /either/],
  ['orderBy: {}', /either/],
])('refuses %s', async (args, message) => {
  const [error] = (await db.execute(`{ runs(${args}) { nodes { id } } }`)).errors;
  expect(error).toMatchObject({ message: expect.stringMatching(message), extensions: { code: 'BAD_INPUT' } });
});

it('works out from stored data the very rows that the ingest wrote', async () => {
  const client = await db.store.database.client();
  const orderBy = [{ runId: 'asc' as const }, { name: 'asc' as const }];
  const tables = () =>
    Promise.all([
      client.result.findMany({ orderBy }),
      client.dosSet.findMany({ orderBy }),
      client.bandSet.findMany({ orderBy }),
      client.trajectory.findMany({ orderBy }),
      client.run.findMany({ orderBy: { id: 'asc' } }),
    ]);
  const before = await tables();
  expect(before.map((rows) => rows.length)).not.toContain(0);
  await client.result.deleteMany({ where: { name: 'spaceGroup' } });
  await client.bandSet.updateMany({ data: { gap: null } });
  await client.run.updateMany({ data: { summaryVersion: { decrement: 1 }, bandGap: 7, sortKey: '' } });
  await (await Store.open(db.location)).close();
  expect(await tables()).toEqual(before);
});

it('sorts the numbers in names by value, also under a prefix and after a cursor of release 0.1.0', async () => {
  const list = async (args: string) =>
    namesOf((await db.query(`{ runs(where: { namePrefix: "si-cutoff/" } ${args}) { nodes { name } } }`)).runs.nodes);
  const rising = [20, 40, 60, 100].map((cutoff) => `si-cutoff/${cutoff}`);
  expect(await list('')).toEqual(rising);
  expect(await list('orderBy: { field: NAME, descending: true }')).toEqual(rising.toReversed());
  expect(await list('orderBy: { field: PROJECT }')).toEqual(rising);
  const { id } = await db.select(rising[1], 'id');
  const cursor = Buffer.from(JSON.stringify(['NAME', false, rising[1], rising[1], id])).toString('base64url');
  expect(await list(`after: "${cursor}"`)).toEqual(rising.slice(2));
});

it('orders any two numbers in a name by their values', () => {
  const written = fc
    .tuple(fc.oneof(fc.nat(12), fc.nat(2 ** 36)), fc.stringMatching(/^(\.\d{1,3})?$/), fc.constantFrom('', '00'))
    .map(([whole, fraction, zeros]) => zeros + whole + fraction);
  fc.assert(
    fc.property(written, written, fc.constantFrom('', '/scf', 'K', '-b', '@2'), (a, b, tail) => {
      const [first, second] = [a, b].map((number) => sortKeyOf(`a${number}${tail}`));
      expect(first === second).toBe(a === b);
      expect(Number(a) === Number(b) || first < second === Number(a) < Number(b)).toBe(true);
    }),
    { seed: 14, numRuns: 2000 },
  );
});

it('filters, sorts and shows results on the command line', () => {
  const list = (...args: string[]) => conquestdb(['list', ...db.flags, ...args]);
  const { stdout } = list('--result', 'space-group=Fd-3m', '--sort', 'wall-time', '--show', 'pressure', '--limit', '1');
  const [quickest] = runs
    .filter((run) => valueOf(run, 'spaceGroup') === 'Fd-3m' && run.wallTime !== null)
    .sort((a, b) => a.wallTime - b.wallTime);
  expect(stdout).toMatch(/Pressure \(GPa\) +Wall time \(s\) +Space group/);
  expect(stdout).toMatch(new RegExp(`${quickest.name} .* ${quickest.wallTime.toFixed(4)} +Fd-3m`));
  expect(list('--result', 'pressure>1GPa').stderr).toMatch(/with a number and no unit/);
});
