import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { expect, it, vi } from 'vitest';
import { diffSchemas } from '../../scripts/schema-diff.mjs';
import { packagePath } from '../../src/package.js';
import { shippedMigrations, type Migration } from '../../src/store/database/migrations.js';
import { openPostgres } from '../../src/store/database/postgres.js';
import { collectGarbage } from '../../src/store/maintenance/collect-garbage.js';
import { Store } from '../../src/store/store.js';
import { tarOf, under } from '../support/archives.js';
import { newLocation, newPostgresUrl } from '../support/back-ends.js';
import { launch, post, serving } from '../support/cli.js';
import { EXAMPLES, scratchFolder, smallRun } from '../support/scratch.js';
import { finishedJob, upload } from '../support/server.js';

const shipped = shippedMigrations('postgresql');

async function layoutAfter(migrations: Migration[]) {
  const url = await newPostgresUrl();
  await (await openPostgres(url, migrations)).close();
  const client = new Client(url);
  await client.connect();
  const { rows } = await client.query(`
    SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable, collation_name) AS line FROM information_schema.columns WHERE table_schema = 'public'
    UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f' ORDER BY 1`);
  await client.end();
  return rows.map(({ line }) => line);
}

it('migrates to exactly what schema.prisma describes', async () => {
  const sql = await diffSchemas('postgresql', null, readFileSync(packagePath('prisma/schema.prisma'), 'utf8'));
  const expected = await layoutAfter([{ name: 'whole', sql }]);
  expect(expected).toContain('Run name text NO C');
  expect(await layoutAfter(shipped)).toEqual(expected);
});

it('refuses a database of a later version, and keeps a password out of its message', async () => {
  const url = await newPostgresUrl();
  await (await openPostgres(url, [...shipped, { name: '9999_later', sql: 'SELECT 1' }])).close();
  await expect(Store.open(url)).rejects.toThrow(/newer conquestdb/);
  const failure = await Store.open(`${url.replace('postgres@', 'postgres:hunter2@')}_missing`).catch(
    ({ message }) => message,
  );
  expect(failure).toMatch(/^Cannot open .*does not exist/);
  expect(failure).not.toContain('hunter2');
});

it('copies an embedded database into PostgreSQL, which holds the arrays itself if given no other place', async () => {
  const [embedded, url] = [join(scratchFolder(), 'db'), await newPostgresUrl()];
  await launch(['ingest', EXAMPLES, '--db', embedded]).ended;
  expect(await launch(['copy', url, '--db', embedded]).ended).toMatchObject({ status: 0 });
  const query =
    '{ runs(orderBy: { field: DATE }) { nodes { id date energyPerAtom structure { positions } sources(role: LOG) { file { text } } } } }';
  const [before, after] = await Promise.all([embedded, url].map((db) => launch(['query', query, '--db', db]).ended));
  expect(after).toEqual({ ...before, status: 0 });
  const store = await Store.open(url);
  await (await store.database.client()).run.deleteMany();
  expect((await collectGarbage(store, { graceMinutes: 0 })).chunks).toBeGreaterThan(0);
  expect(await (await store.database.client()).chunk.count()).toBe(1);
  await store.close();
});

it('works as two servers and two workers, and takes up the job of a worker that dies', async () => {
  const { flags } = await newLocation();
  const [one, two] = await Promise.all([serving(['serve', ...flags]), serving(['serve', ...flags])]);
  const workers = [1, 2].map(() => launch(['worker', '--silence', '4', ...flags]));
  const runs = Array.from({ length: 40 }, (_, at) =>
    under(`calcs/run${at}`, smallRun({ atoms: 2000 + at, side: 20_000 })),
  );
  const id = await upload(one.url, 'name=calcs.tar', tarOf(Object.assign({}, ...runs)));

  const busy = await vi.waitUntil(() => workers.find(({ output }) => output.stderr.includes('job started')), {
    timeout: 60_000,
    interval: 10,
  });
  busy.child.kill('SIGKILL');
  expect(await finishedJob(two.url, id)).toMatchObject({
    status: 'DONE',
    attempts: 2,
    report: { ok: true, runs: { length: 40 } },
  });

  const { run } = (
    await post(two.url, '{ run(name: "calcs/run7") { structure { id } sources(role: COORDINATES) { file { url } } } }')
  ).data;
  expect(
    (await post(one.url, 'query ($id: ID!) { structure(id: $id) { atomCount } }', run.structure)).data.structure
      .atomCount,
  ).toBe(2007);
  expect(await (await fetch(run.sources[0].file.url.replace(two.url, one.url))).text()).toBe(
    runs[7]['calcs/run7/coords.dat'],
  );
  const survivor = workers.find((worker) => worker !== busy)!;
  survivor.child.kill('SIGTERM');
  expect((await survivor.ended).status).toBe(0);
});
