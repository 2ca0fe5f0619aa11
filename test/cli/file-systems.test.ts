import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { sql } from '../../src/store/database/sql.js';
import { Store } from '../../src/store/store.js';
import { OWNER } from '../../src/temporary.js';
import { afterFile } from '../support/clean-up.js';
import { CLI, conquestdb, launch, post, serving } from '../support/cli.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const COUNT = '{ runs { totalCount } }';
const run = writeFiles(join(scratchFolder(), 'si'), smallRun());

function newDatabase() {
  const db = join(scratchFolder(), 'my db?#%41');
  expect(conquestdb(['ingest', run, '--db', db]).status).toBe(0);
  return db;
}

/** The environment of a command to which every folder seems to lie on this kind of file system. */
function mountedAs(type: number) {
  const script = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    fs.statfsSync = () => ({ type: ${type}n }); syncBuiltinESMExports();`;
  return { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(script)}` };
}

/** From the file's header. */
const journalOf = (db: string) => (readFileSync(join(db, 'catalogue.sqlite'))[18] === 2 ? 'WAL' : 'rollback');

it('takes a database on Lustre out of WAL mode once it is free, says so once, and keeps it so', async () => {
  const db = newDatabase();
  const count = (env = {}) => launch(['query', COUNT, '--db', db], env).ended;
  const server = await serving(['serve', '--db', db]);
  expect(await count(mountedAs(0x0bd00bd0))).toMatchObject({ status: 1, stderr: expect.stringMatching(/Stop that/) });
  server.child.kill('SIGKILL');
  await server.exited;
  expect(journalOf(db)).toBe('WAL');
  const both = await Promise.all([1, 2].map(() => count(mountedAs(0x0bd00bd0))));
  expect(both.map(({ stdout }) => JSON.parse(stdout).data.runs.totalCount)).toEqual([1, 1]);
  expect(both.filter(({ stderr }) => stderr.includes('is on Lustre'))).toHaveLength(1);
  expect(await count()).toMatchObject({ status: 0, stderr: '' });
  expect(journalOf(db)).toBe('rollback');
});

it('serves beside ingests with a rollback journal', async () => {
  const [db, runs] = [writeFiles(scratchFolder(), { 'no-wal': '' }), scratchFolder()];
  for (let at = 0; at < 60; at++) writeFiles(join(runs, `${at % 2}/run${at}`), smallRun({ atoms: 2 + at, side: 200 }));
  const { url } = await serving(['serve', '--db', db]);
  const ingests = ['0', '1'].map((half) => launch(['ingest', join(runs, half), '--db', db]));
  while (ingests.some(({ child }) => child.exitCode === null)) {
    expect((await post(url, COUNT)).errors).toBeUndefined();
    await sleep(20);
  }
  expect(ingests.map(({ child }) => child.exitCode)).toEqual([0, 0]);
  expect((await post(url, COUNT)).data.runs.totalCount).toBe(60);
  expect(journalOf(db)).toBe('rollback');
});

it('reads during its own large transaction with a rollback journal', async () => {
  const store = await Store.open(writeFiles(scratchFolder(), { 'no-wal': '' }));
  afterFile(() => store.close());
  await store.database.write(async (transaction) => {
    await transaction.setting.create({ data: { key: 'large', value: 'x'.repeat(20 << 20) } });
    expect(await store.database.rows(sql`SELECT "key" FROM "Setting" WHERE "key" = 'large'`)).toEqual([]);
  });
});

/** Root may write anywhere, unless it gives up that right. */
function withoutRights(args: string[]) {
  const drop = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
  const [command, ...rest] = [...drop, process.execPath, CLI, ...args];
  return spawnSync(command, rest, { encoding: 'utf8' });
}

function makeReadOnly(db: string) {
  execFileSync('chmod', ['-R', 'a-w', db]);
  afterFile(() => execFileSync('chmod', ['-R', 'u+w', db]));
}

it('reads a folder that it may not write in, and says why it changes nothing', () => {
  const db = newDatabase();
  makeReadOnly(db);
  const before = readdirSync(db);
  expect(journalOf(db)).toBe('WAL');
  expect(withoutRights(['query', COUNT, '--db', db]).stdout).toMatch(/"totalCount":1/);
  expect(withoutRights(['backup', join(scratchFolder(), 'copy'), '--db', db])).toMatchObject({ status: 0 });
  expect(withoutRights(['token', 'create', 'ada', '--db', db]).stderr).toMatch(/is read-only/);
  expect(readdirSync(db)).toEqual(before);
});

it('does not read a read-only folder without the changes that are still in its log', async () => {
  const db = newDatabase();
  const server = await serving(['serve', '--db', db]);
  expect(conquestdb(['ingest', run, '--project', 'second', '--db', db]).status).toBe(0);
  server.child.kill('SIGKILL');
  await server.exited;
  makeReadOnly(db);
  expect(withoutRights(['query', COUNT, '--db', db]).stdout).toMatch(/"totalCount":2/);
  execFileSync('chmod', ['u+w', db]);
  rmSync(join(db, 'catalogue.sqlite-shm'));
  makeReadOnly(db);
  expect(withoutRights(['query', COUNT, '--db', db]).stderr).toMatch(/still in its journal/);
});

it("removes what killed commands left beside a backup, and nothing of anyone else's", () => {
  const [folder, dead] = [scratchFolder(), spawnSync('true').pid];
  const host = OWNER.split('-')[1];
  const left = [`monday.${dead}-${host}.partial`, `friday.${dead}.partial`, `old.${dead}-00000000.partial`];
  const kept = [`busy.${OWNER}.partial`, `elsewhere.${dead}-00000000.partial`, `film.${dead}.partial`];
  for (const name of [...left, ...kept]) mkdirSync(join(folder, name));
  utimesSync(join(folder, left[2]), 0, 0);
  expect(conquestdb(['backup', join(folder, 'friday'), '--db', newDatabase()]).status).toBe(0);
  expect([...left, ...kept].filter((name) => existsSync(join(folder, name)))).toEqual(kept);

  writeFileSync(join(folder, left[0]), '');
  expect(conquestdb(['convert', join(run, 'coords.dat'), join(folder, 'si.xyz')]).status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual([...kept, 'friday', 'si.xyz'].sort());
});
