import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { collectGarbage } from '../../src/store/maintenance/collect-garbage.js';
import { verifyStore } from '../../src/store/maintenance/verify.js';
import { Store } from '../../src/store/store.js';
import { findToken } from '../../src/store/tokens.js';
import { newLocation, services } from '../support/back-ends.js';
import { afterFile } from '../support/clean-up.js';
import { conquestdb, launch, post, serving } from '../support/cli.js';
import { firstRelease, inSqlite, nearly, readReleased, releasedFolder } from '../support/released.js';
import { scratchFolder } from '../support/scratch.js';

const released = JSON.parse(readReleased('0.1.0', 'answers.json'));
const askAll = ['query', released.query, '--variables', JSON.stringify(released.variables)];
const ANSWERS = { data: nearly(released.data) };
const SECRET = 'cqdb_known';
const SET_SECRET = `UPDATE "Token" SET "hash" = '${hash('sha256', SECRET)}'`;
const PATIENT = { timeout: 60_000, interval: 10 };

async function open(location: string) {
  const store = await Store.open(location);
  afterFile(() => store.close());
  return { store, client: await store.database.client() };
}

it('opens whole, with the summaries filled in and the gaps worked out again', async () => {
  const { location, plain } = await firstRelease();
  await plain(SET_SECRET);
  await plain('UPDATE "Run" SET "bandGap" = 7 WHERE "bandGap" IS NOT NULL');
  const { store, client } = await open(location);
  expect(await findToken(store.database, SECRET)).toMatchObject({ name: 'released', projects: ['default'] });
  expect(await collectGarbage(store, { graceMinutes: 0 })).toMatchObject({ chunks: 0 });
  expect(await verifyStore(store)).toMatchObject({ ok: true, runs: 6 });
  expect(JSON.parse(conquestdb([...askAll, '--db', location]).stdout)).toEqual(ANSWERS);

  const of = (name: string) => ({ where: { run: { name } } });
  expect(await client.trajectory.findMany()).toMatchObject([{ ensemble: 'npt', frameCount: 41, atomCount: 8 }]);
  expect(await client.chargeGrid.findMany()).toMatchObject([{ name: 'wave', nx: 17, ny: 17, nz: 17 }]);
  expect(await client.dosSet.findMany(of('mno-afm'))).toMatchObject([
    { spinCount: 2, fermiEnergy: expect.closeTo(-4.60044 / 27.21138602, 9) },
  ]);
  expect(await client.bandSet.findMany(of('water-relax'))).toMatchObject([
    { kPointCount: 1, gap: expect.closeTo(7.969435212 / 27.21138602, 9) },
  ]);
  expect(await client.result.findMany(of('mno-afm'))).toContainEqual(
    expect.objectContaining({ name: 'spaceGroup', text: 'Pmm2' }),
  );
});

it('opens although a record is damaged, keeps its gap, and tells of the damage', async () => {
  const { location, plain } = await firstRelease();
  const gaps = 'SELECT "bandGap" FROM "Run" ORDER BY "id"';
  const before = await plain(gaps);
  await plain(`UPDATE "Dataset" SET "record" = substr("record", 1, 50) WHERE "kind" IN ('bands', 'grid')`);
  const { damage } = await verifyStore((await open(location)).store);
  expect(damage.map(({ run }) => run?.name)).toEqual(expect.arrayContaining(['mno-afm', 'wave.cube']));
  expect(await plain(gaps)).toEqual(before);
});

it('lets several processes open it at once', async () => {
  const { location } = await firstRelease();
  for (const { stdout, stderr } of await Promise.all(
    [1, 2, 3].map(() => launch([...askAll, '--db', location]).ended),
  )) {
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(ANSWERS);
  }
});

// A trigger makes one statement endless, so that the kill falls inside its transaction.
const ENDLESS = services
  ? {
      start: (
        event: string,
      ) => `CREATE FUNCTION stall() RETURNS trigger AS 'BEGIN PERFORM pg_sleep(600); RETURN NULL; END' LANGUAGE plpgsql;
        CREATE TRIGGER stall AFTER ${event} EXECUTE FUNCTION stall()`,
      end: 'DROP FUNCTION stall CASCADE',
    }
  : {
      start: (event: string) => `CREATE TRIGGER stall AFTER ${event} BEGIN
        SELECT count(*) FROM "Parameter" a, "Parameter" b, "Parameter" c, "Parameter" d, "Parameter" e; END`,
      end: 'DROP TRIGGER stall',
    };
const STALLED = `FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()`;

async function killDuring(event: string, { location, plain }: Awaited<ReturnType<typeof firstRelease>>) {
  await plain(ENDLESS.start(event));
  const { child, ended } = launch(['list', '--db', location]);
  let lockedFor = 0;
  await vi.waitUntil(async () => {
    if (services) return (await plain(`SELECT 1 ${STALLED}`)).length > 0;
    try {
      inSqlite(location, 'PRAGMA busy_timeout = 0; BEGIN IMMEDIATE; ROLLBACK');
      return (lockedFor = 0) > 0;
    } catch {
      return ++lockedFor > 100;
    }
  }, PATIENT);
  child.kill('SIGKILL');
  await ended;
  if (services) await plain(`SELECT pg_terminate_backend(pid) ${STALLED}`);
  await plain(ENDLESS.end);
}

it('is as it was after a kill among the tables, and whole after a kill among the summaries', async () => {
  const database = await firstRelease();
  const { location, plain } = database;
  const contents = async () => {
    const rows = [];
    for (const table of ['_Migration', 'Run', 'Tag', 'Dataset'])
      rows.push(await plain(`SELECT * FROM "${table}" ORDER BY 1`));
    return rows;
  };
  const before = await contents();
  await killDuring('DELETE ON "Dataset"', database);
  expect(await contents()).toEqual(before);

  await open(location);
  await plain('DELETE FROM "Result"; UPDATE "Run" SET "summaryVersion" = 0, "sortKey" = \'\', "bandGap" = 7');
  await killDuring('UPDATE ON "Run"', database);
  expect(await plain('SELECT * FROM "Result"')).toEqual([]);
  expect(JSON.parse(conquestdb([...askAll, '--db', location]).stdout)).toEqual(ANSWERS);
  expect(await plain(`SELECT * FROM "Result" WHERE "name" = 'spaceGroup'`)).not.toEqual([]);
});

function contentsOf(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => join(folder, name))
    .map((path) => [path, statSync(path).isFile() && hash('sha256', readFileSync(path))]);
}

async function releasedBackup(journal = 'DELETE') {
  const folder = await releasedFolder('0.1.0');
  inSqlite(folder, `${SET_SECRET}; PRAGMA journal_mode = ${journal}`);
  return folder;
}

it.each(['DELETE', 'WAL'])(
  'reads and serves a read-only backup, and leaves it as it is (journal: %s)',
  async (journal) => {
    const backup = await releasedBackup(journal);
    execFileSync('chmod', ['-R', 'a-w', backup]);
    try {
      const before = contentsOf(backup);
      const env = { ...process.env, TMPDIR: scratchFolder() };
      expect(JSON.parse(conquestdb([...askAll, '--db', backup], { env }).stdout)).toEqual(ANSWERS);
      expect(conquestdb(['gc', '--grace', '0', '--db', backup], { env }).stderr).toMatch(/earlier conquestdb.*restore/);
      expect(readdirSync(env.TMPDIR)).toEqual([]);

      const { url, child, exited } = await serving(['serve', '--db', backup]);
      const query = '{ runs(where: { results: [{ name: "spaceGroupNumber", equals: "25" }] }) { nodes { name } } }';
      expect(await post(url, query, {}, SECRET)).toEqual({ data: { runs: { nodes: [{ name: 'mno-afm' }] } } });
      child.kill();
      await exited;
      expect(contentsOf(backup)).toEqual(before);
    } finally {
      execFileSync('chmod', ['-R', 'u+w', backup]);
    }
  },
);

it('verifies and restores a backup without changing it, even where it could', async () => {
  const backup = await releasedBackup();
  const before = contentsOf(backup);
  const { flags } = await newLocation();
  expect(conquestdb(['verify', '--db', backup])).toMatchObject({ status: 0 });
  expect(conquestdb(['restore', backup, ...flags])).toMatchObject({ status: 0 });
  expect(contentsOf(backup)).toEqual(before);
  expect(JSON.parse(conquestdb([...askAll, ...flags]).stdout)).toEqual(ANSWERS);
});
