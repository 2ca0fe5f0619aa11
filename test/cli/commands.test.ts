import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conquestdb, post, serving } from '../support/cli.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const db = ['--db', join(scratchFolder(), 'a db #1?')];
const ingested = conquestdb(['ingest', EXAMPLES, ...db]);

it('ingests with a table on standard output and findings on standard error; a failed run is data', () => {
  expect(ingested.status).toBe(0);
  expect(ingested.stdout).toMatch(/^examples\/scf-not-converged +Al4 +STATIC +FAILED +added$/m);
  expect(ingested.stderr).toMatch(/scf-not-converged\/Conquest_out:\d+: .*too many iterations/);
});

it('exits with 1 for what cannot be read, the second time too, and stores the rest', () => {
  const root = writeFiles(join(scratchFolder(), 'short'), {
    ...smallRun(),
    'coords.dat': '9 0 0\n0 9 0\n0 0 9\n3\n0 0 0 1 T T T\n',
  });
  for (const outcome of ['added', 'unchanged']) {
    const { status, stdout, stderr } = conquestdb(['ingest', root, '--json', '--project', 'odd', ...db]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/short\/coords.dat:\d+: /);
    expect(JSON.parse(stdout).runs).toMatchObject([{ name: 'short', outcome, status: 'NOT_STARTED' }]);
  }
});

it.skipIf(process.getuid?.() === 0)('goes on past a folder that it may not read', () => {
  const root = writeFiles(scratchFolder(), smallRun());
  mkdirSync(join(root, 'closed'), { mode: 0 });
  const { status, stdout } = conquestdb(['ingest', root, '--json', '--project', 'closed', ...db]);
  chmodSync(join(root, 'closed'), 0o700);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ added: 1, problems: [{ message: expect.stringMatching(/permission/) }] });
});

it.each([
  [['ingest']],
  [['ingest', '.', '--species', '1=Qq']],
  [['serve', '--port', 'x']],
  [['frobnicate']],
  [['list', '--formula', 'mno']],
])('exits with 2 for %j', (args) => {
  expect(conquestdb([...args, ...db])).toMatchObject({ status: 2, stdout: '' });
});

it('queries, lists and shows', () => {
  const asked = conquestdb([
    'query',
    'query ($n: String) { run(name: $n) { formula } }',
    '--variables',
    '{"n":"examples/water-relax"}',
    ...db,
  ]);
  expect(JSON.parse(asked.stdout)).toEqual({ data: { run: { formula: 'H2O' } } });
  expect(conquestdb(['query', '-', ...db], { input: '{ nope }' }).status).toBe(1);
  expect(conquestdb(['list', '--element', 'H', '--status', 'completed', ...db]).stdout).toMatch(
    /^Run .*\nexamples\/water-relax .*-480\.659354 .*\n$/,
  );
  expect(conquestdb(['show', 'water-relax', ...db]).stdout).toMatch(/^Cell +7\.00000 {2}7\.50000 {2}8\.00000 Å$/m);
  expect(conquestdb(['show', 'water', ...db])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('examples/water-relax'),
  });
});

it("prints a user's control characters as text", () => {
  const root = writeFiles(join(scratchFolder(), 'esc\u001b[2J'), smallRun());
  expect(conquestdb(['ingest', root, '--project', 'escapes', ...db]).stdout).toContain('esc\ufffd[2J');
});

it('shows runs ingested while it serves, and stops cleanly', async () => {
  const { url, child, exited } = await serving(['serve', ...db]);
  const count = async () =>
    (await post(url, '{ runs(where: { project: "live" }) { totalCount } }')).data.runs.totalCount;
  expect(await count()).toBe(0);
  conquestdb(['ingest', join(EXAMPLES, 'water-relax'), '--project', 'live', ...db]);
  expect(await count()).toBe(1);
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
});

it("takes a run's input or log for its folder, and its coordinates for a structure", () => {
  const files = ['water-relax/relax.log', 'si-bands/Conquest_input', 'si-bands/Conquest_out', 'mno-afm/coord_next.dat'];
  const { stdout } = conquestdb(['ingest', ...files, '--dry-run', '--json', '--project', 'files', ...db], {
    cwd: EXAMPLES,
  });
  expect(
    JSON.parse(stdout)
      .runs.map(({ name, kind }: any) => `${name} ${kind}`)
      .sort(),
  ).toEqual(['coord_next.dat IMPORTED', 'si-bands STATIC', 'water-relax RELAXATION']);
});

it('takes a folder for the run that was ingested from it', () => {
  const { stdout } = conquestdb(['show', '.', ...db], { cwd: join(EXAMPLES, 'si-eos/a9.90') });
  expect(stdout).toMatch(/^Run +examples\/si-eos\/a9\.90$/m);
});

it('compares runs that are given by their folders', () => {
  const { stdout } = conquestdb(['compare', '.', '../a10.05', ...db], { cwd: join(EXAMPLES, 'si-eos/a9.90') });
  expect(stdout).toMatch(/a9\.90[^]*a10\.05/);
});

it('finds a name, or tells that it is ambiguous, however many others hold it', () => {
  const root = scratchFolder();
  for (const name of ['a/x', 'b/xx', 'c/xy', 'd/x', 'e/y']) writeFiles(join(root, name), smallRun());
  const own = ['--db', join(scratchFolder(), 'db')];
  conquestdb(['ingest', root, ...own]);
  const show = (name: string) =>
    conquestdb(['show', name, ...own], { env: { ...process.env, CONQUESTDB_LIMITS: 'pageRuns=1' } });
  expect(show('y').stdout).toMatch(/^Run +\S+\/e\/y$/m);
  expect(show('x')).toMatchObject({ status: 2, stderr: expect.stringContaining('2 runs are called "x"') });
});

it('says which database it looked in, where that has no runs', () => {
  const cwd = scratchFolder();
  expect(conquestdb(['show', 'si', '--db', 'elsewhere'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/elsewhere has no runs/),
  });
});

it('shows what it sorts by', () => {
  const { stdout } = conquestdb(['list', '--prefix', 'examples/si-eos', '--sort', 'volume', '--limit', '1', ...db]);
  expect(stdout).toMatch(new RegExp(`Volume.*\n.*a9.90 .* ${((9.9 * 0.52917721067) ** 3).toFixed(4)}\n$`));
});

it('reads a query from a file', () => {
  const cwd = writeFiles(scratchFolder(), { 'q.graphql': '{ run(name: "examples/water-relax") { formula } }' });
  expect(conquestdb(['query', 'q.graphql', ...db], { cwd }).stdout).toContain('H2O');
});

it('takes options before RUN and WHAT, and tells when those two are swapped', () => {
  expect(conquestdb(['export', '--points', '7', 'si-cutoff/20', 'dos', ...db]).stdout.match(/^ *-?\d/gm)).toHaveLength(
    7,
  );
  expect(conquestdb(['plot', 'dos', 'mno-afm', ...db])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('plot RUN dos'),
  });
});

it('exports the density where only a grid fits the format', () => {
  expect(conquestdb(['export', 'mno-afm', '--format', 'cube', '--stride', '8', ...db]).stdout).toMatch(/^ +4 /m);
});
