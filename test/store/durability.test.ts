import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { backUp } from '../../src/store/maintenance/backup.js';
import { collectGarbage } from '../../src/store/maintenance/collect-garbage.js';
import { verifyStore } from '../../src/store/maintenance/verify.js';
import { createToken, findToken } from '../../src/store/tokens.js';
import { Store } from '../../src/store/store.js';
import { newLocation } from '../support/back-ends.js';
import { launch } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { revisionsIn } from '../support/snapshots.js';

/** Runs whose positions are too many to lie in the catalogue. */
function largeRuns(count: number, root = join(scratchFolder(), 'calcs'), side = 20_000) {
  for (let at = 0; at < count; at++) writeFiles(join(root, `run${at}`), smallRun({ atoms: 2000 + at, side }));
  return root;
}

async function chunkNames({ chunks }: Store) {
  const names = [];
  for await (const { name } of chunks.store.list()) names.push(name);
  return names.sort();
}

const calcs = largeRuns(24);
const reference = await testDatabase([calcs]);
const whole = await revisionsIn(reference.store);

it('has each run whole or absent wherever an ingest is killed, and completes on the next try', async () => {
  const { flags, store } = await testDatabase();
  const total = (await chunkNames(reference.store)).length;
  let interrupted = 0;
  // Each try gets further than the last: first by the chunks that are there, then by the milliseconds after the last.
  const points = [
    ...[0.02, 0.2, 0.45, 0.7, 0.95].map((share) => [share * total, 0]),
    ...[0, 15, 40].map((ms) => [total, ms]),
  ];
  for (const [chunks, ms] of points) {
    const { child, ended } = launch(['ingest', calcs, ...flags]);
    while (child.exitCode === null && (await chunkNames(store)).filter((name) => name.length === 64).length < chunks)
      await sleep(2);
    await sleep(ms);
    child.kill('SIGKILL');
    if ((await ended).status === null) interrupted++;
    expect(whole).toMatchObject(await revisionsIn(store));
    expect((await verifyStore(store)).damage).toEqual([]);
  }
  expect(interrupted).toBeGreaterThan(2);
  expect((await launch(['ingest', calcs, ...flags]).ended).status).toBe(0);
  expect(await revisionsIn(store)).toEqual(whole);
  await collectGarbage(store, { graceMinutes: 0 });
  expect(await chunkNames(store)).toEqual(await chunkNames(reference.store));
});

it('takes several ingests of the same runs at once, into a database that none has made yet', async () => {
  const { location, flags } = await newLocation();
  const results = await Promise.all([1, 2, 3].map(() => launch(['ingest', calcs, '--json', ...flags]).ended));
  expect(results.map(({ status, stderr }) => [status, stderr])).toEqual([1, 2, 3].map(() => [0, '']));
  expect(results.reduce((sum, { stdout }) => sum + JSON.parse(stdout).added, 0)).toBe(24);
  const store = await Store.open(location);
  expect(await revisionsIn(store)).toEqual(whole);
  await store.close();
});

it('reports a corrupt chunk, serves none of it, will not back it up, and mends it with --force', async () => {
  const folder = largeRuns(2);
  const { store, execute, ingest, flags } = await testDatabase([folder]);
  const { record } = await (
    await store.database.client()
  ).structure.findFirstOrThrow({ where: { run: { name: 'calcs/run1' } } });
  const [name] = JSON.parse(record).positions.$array.chunks;
  const bytes = (await store.chunks.store.get(name))!;
  bytes[5000] ^= 4;
  await store.chunks.store.put(name, bytes);

  expect(await launch(['verify', ...flags]).ended).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^calcs\/run1 .*checksum/),
  });
  const { data, errors } = await execute('{ runs { nodes { structure { atom(number: 1) { number } } } } }');
  expect(data.runs.nodes.map(({ structure }: any) => structure.atom)).toEqual([{ number: 1 }, null]);
  expect(errors).toMatchObject([{ extensions: { code: 'DAMAGED_STORE' } }]);
  await expect(backUp(store, join(folder, 'backup'))).rejects.toThrow(/checksum/);
  expect(existsSync(join(folder, 'backup'))).toBe(false);
  await ingest([folder], { force: true });
  expect((await verifyStore(store)).ok).toBe(true);
});

it('reports a corrupt chunk that no run uses, before a run comes to use it', async () => {
  const { store } = await testDatabase([largeRuns(1)]);
  await (await store.database.client()).run.deleteMany();
  await store.chunks.store.put((await chunkNames(store))[0], Buffer.from('rot'));
  expect((await verifyStore(store)).damage).toEqual([
    { run: null, message: expect.stringMatching(/unused chunk .* gc/) },
  ]);
});

it('collects the chunks of replaced runs only after the grace, and no others', async () => {
  const folder = largeRuns(2);
  const { store, ingest } = await testDatabase([folder]);
  await ingest([largeRuns(1, folder, 30_000)]);
  expect(await collectGarbage(store)).toMatchObject({ chunks: 0, spared: 2 });
  expect(await collectGarbage(store, { graceMinutes: 0, dryRun: true })).toMatchObject({ chunks: 2 });
  expect(await collectGarbage(store, { graceMinutes: 0 })).toMatchObject({ chunks: 2 });
  expect(await chunkNames(store)).toEqual(await chunkNames((await testDatabase([folder])).store));
});

it('stores a run whole although gc takes its chunks just before the commit', async () => {
  const { store, ingest } = await testDatabase();
  let collected = 0;
  vi.spyOn(store.database, 'write').mockImplementationOnce(async (work) => {
    collected = (await collectGarbage(store, { graceMinutes: 0 })).chunks;
    return store.database.write(work);
  });
  expect(await ingest([largeRuns(1)])).toMatchObject({ ok: true, added: 1 });
  expect(collected).toBe(2);
  expect(await verifyStore(store)).toMatchObject({ ok: true, runs: 1 });
});

it('restores a backup with its ids, tags and tokens, and never over other runs', async () => {
  await reference.ingest([calcs], { tags: ['kept'] });
  const { secret } = await createToken(reference.store.database, { name: 'ci', projects: ['a'], canWrite: true });
  const backup = join(scratchFolder(), 'backup');
  const restored = await testDatabase();
  expect((await launch(['backup', backup, ...reference.flags]).ended).status).toBe(0);
  expect((await launch(['restore', backup, ...restored.flags]).ended).status).toBe(0);
  const everything =
    '{ runs { nodes { id name tags ingestedAt parameters { key value } structure { atom(number: 2000) { position } } } } }';
  expect(await restored.query(everything)).toEqual(await reference.query(everything));
  expect(await findToken(restored.store.database, secret)).toMatchObject({ projects: ['a'], canWrite: true });
  expect(await restored.ingest([calcs])).toMatchObject({ unchanged: 24 });
  expect(await launch(['restore', backup, ...restored.flags]).ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('holds runs already'),
  });
  await expect(backUp(reference.store, backup)).rejects.toThrow(/exists/);
});

it("refuses an array store that is another database's, or lacks its own chunks", async () => {
  await expect(Store.open((await newLocation()).location, { arrays: reference.store.arraysLocation })).rejects.toThrow(
    /another database/,
  );
  await expect(Store.open(reference.location, { arrays: scratchFolder() })).rejects.toThrow(
    /does not hold this database's arrays/,
  );
});
