import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { UnpackQuota } from '../../src/ingest/finding/unpack-quota.js';
import { tarOf, under } from '../support/archives.js';
import { conquestdb, launch } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { copyExample, EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { revisionsIn } from '../support/snapshots.js';

it('skips an unchanged archive unopened, and updates only what changed in another, whatever its times', async () => {
  const path = join(scratchFolder(), 'calcs.tar.gz');
  const pack = (side: number) =>
    writeFileSync(path, gzipSync(tarOf({ ...under('a', smallRun()), ...under('b', smallRun({ side })) })));
  pack(11);
  const { ingest, store } = await testDatabase([path]);
  expect(Object.keys(await revisionsIn(store)).sort()).toEqual(['calcs/a', 'calcs/b']);
  const unpacking = vi.spyOn(UnpackQuota.prototype, 'countEntry');
  expect(await ingest([path])).toMatchObject({ unchanged: 2 });
  expect(unpacking).not.toHaveBeenCalled();
  pack(12);
  expect(await ingest([path])).toMatchObject({ added: 0, unchanged: 1, updated: 1 });
  expect(unpacking).toHaveBeenCalled();
});

it('loses only the log when that is a damaged gzip file', async () => {
  const folder = copyExample('mno-forces', join(scratchFolder(), 'mno'));
  const log = join(folder, 'Conquest_out');
  writeFileSync(`${log}.gz`, gzipSync(readFileSync(log)).subarray(0, 900));
  rmSync(log);
  const run = await (await testDatabase([folder])).select('mno', 'formula energy diagnostics { severity file }');
  expect(run).toMatchObject({
    formula: 'Mn4O4',
    energy: null,
    diagnostics: expect.arrayContaining([{ severity: 'ERROR', file: 'Conquest_out.gz' }]),
  });
});

it('leaves out what is excluded', async () => {
  const root = writeFiles(join(scratchFolder(), 'calcs'), {
    ...under('new', smallRun()),
    ...under('old1/a', smallRun()),
    ...under('x/tmp', smallRun()),
  } as never);
  const { runs } = await (await testDatabase()).ingest([root], { exclude: ['old*', 'x/tmp/'] });
  expect(runs.map(({ name }) => name)).toEqual(['calcs/new']);
});

it('stores nothing on a dry run, and makes no database for one', async () => {
  const folder = writeFiles(join(scratchFolder(), 'si'), smallRun());
  const { ingest, store } = await testDatabase([folder]);
  const before = await revisionsIn(store);
  writeFiles(folder, smallRun({ atoms: 1 }));
  expect(await ingest([folder, join(EXAMPLES, 'si-bands')], { dryRun: true, tags: ['x'] })).toMatchObject({
    added: 1,
    updated: 1,
  });
  expect(await revisionsIn(store)).toEqual(before);
  expect(await (await store.database.client()).tag.count()).toBe(0);
  expect(conquestdb(['ingest', folder, '--dry-run', '--db', join(folder, 'db')]).stdout).toContain('1 added');
  expect(existsSync(join(folder, 'db'))).toBe(false);
});

it('stores the same on three threads as on one', async () => {
  const [one, three] = [await testDatabase(), await testDatabase()];
  await one.ingest([EXAMPLES], { threads: 1 });
  expect(await three.ingest([EXAMPLES], { threads: 3 })).toMatchObject({ ok: true });
  expect(await revisionsIn(three.store)).toEqual(await revisionsIn(one.store));
});

it('follows a running job, and finds a run where no event tells of it', async () => {
  const root = join(scratchFolder(), 'jobs');
  const log = join(copyExample('water-relax', join(root, 'deep/water')), 'relax.log');
  const whole = readFileSync(log);
  writeFileSync(log, whole.subarray(0, 5000));
  const { flags, select } = await testDatabase();
  const { child, ended } = launch(['ingest', root, '--watch', '--interval', '1', ...flags]);
  const statusOf = (name: string) =>
    expect.poll(async () => (await select(name, 'status'))?.status, { timeout: 60_000 });
  await statusOf('jobs/deep/water').toBe('INCOMPLETE');
  writeFileSync(log, whole);
  await statusOf('jobs/deep/water').toBe('COMPLETED');
  writeFiles(join(root, 'deep/si'), smallRun());
  await statusOf('jobs/deep/si').toBe('NOT_STARTED');
  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
});
