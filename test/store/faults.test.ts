import { closeSync, openSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { createJob } from '../../src/store/jobs/uploads.js';
import { backUp } from '../../src/store/maintenance/backup.js';
import { verifyStore } from '../../src/store/maintenance/verify.js';
import { Store } from '../../src/store/store.js';
import { tarOf, under } from '../support/archives.js';
import { afterFile } from '../support/clean-up.js';
import { testDatabase } from '../support/database.js';
import { copyExample, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

async function newBackup(store: Store) {
  const folder = join(scratchFolder(), 'backup');
  await backUp(store, folder);
  return { folder, file: join(folder, 'catalogue.sqlite') };
}

async function opened(folder: string) {
  const store = await Store.open(folder, { mustExist: true });
  afterFile(() => store.close());
  return store;
}

const { store } = await testDatabase([writeFiles(join(scratchFolder(), 'si'), smallRun())]);

it('opens no descriptor for a write, and goes on after one that failed', async () => {
  const { database } = await opened((await newBackup(store)).folder);
  const put = (key: string) => database.write((client) => client.setting.create({ data: { key, value: '' } }));
  await put('first');
  const before = readdirSync('/dev/fd').length;
  for (let at = 0; at < 20; at++) await put(`key${at}`);
  expect(readdirSync('/dev/fd').length).toBeLessThan(before + 10);
  const half = database.write(async (client) => {
    await client.setting.create({ data: { key: 'half', value: '' } });
    await client.setting.create({ data: { key: 'first', value: '' } });
  });
  await expect(half).rejects.toThrow(/Unique/);
  await put('half');
});

it('makes a backup that is read without writing in its folder', async () => {
  const { folder, file } = await newBackup(store);
  const bytes = readFileSync(file);
  expect(await verifyStore(await opened(folder))).toMatchObject({ ok: true, runs: 1 });
  expect(readdirSync(folder).sort()).toEqual(['arrays', 'catalogue.sqlite']);
  expect(readFileSync(file).equals(bytes)).toBe(true);
});

it('backs up though a job ends meanwhile', async () => {
  const { store: busy } = await testDatabase();
  const request = { tags: [], force: false, writable: null, limits: { unpackedBytes: 1, unpackedEntries: 1 } };
  const content = new Blob(['abc']).stream();
  await createJob(busy, { project: 'default', name: 'a.tar', request, content });
  vi.spyOn(busy.chunks.store, 'get').mockResolvedValue(null);
  const { database } = await opened((await newBackup(busy)).folder);
  expect(await (await database.client()).job.findMany()).toMatchObject([{ status: 'FAILED', upload: '[]' }]);
});

it.each([
  ['empty', (file: string) => writeFileSync(file, '')],
  ['missing', (file: string) => rmSync(file)],
  ['garbage', (file: string) => writeFileSync(file, 'garbage'.repeat(1000))],
])('does not take a catalogue that is %s for a new one', async (_, damage) => {
  const { folder, file } = await newBackup(store);
  damage(file);
  await expect(Store.open(folder)).rejects.toMatchObject({ code: 'DAMAGED_STORE' });
});

it('tells in plain words of a damaged page of the catalogue', async () => {
  const { folder, file } = await newBackup(store);
  const client = await (await opened(folder)).database.client();
  const [{ rootpage }] = await client.$queryRaw<any[]>`SELECT rootpage FROM sqlite_master WHERE name = 'Run'`;
  const descriptor = openSync(file, 'r+');
  writeSync(descriptor, 'x'.repeat(4096), 4096 * (Number(rootpage) - 1));
  closeSync(descriptor);
  const damaged = await opened(folder);
  await expect((await damaged.database.client()).run.findMany()).rejects.toMatchObject({ code: 'DAMAGED_STORE' });
  await expect(verifyStore(damaged)).rejects.toMatchObject({ code: 'DAMAGED_STORE' });
});

it('keeps a run whose log has become unreadable, even when it is forced', async () => {
  const folder = copyExample('si-bands', join(scratchFolder(), 'si'));
  const { ingest, select } = await testDatabase([folder]);
  const before = await select('si', 'energy status');
  const log = join(folder, 'Conquest_out');
  writeFileSync(`${log}.gz`, gzipSync(readFileSync(log)).subarray(0, statSync(log).size / 20));
  rmSync(log);
  expect(await ingest([folder])).toMatchObject({
    ok: false,
    problems: [{ message: expect.stringMatching(/stays as it was/) }],
  });
  expect(await select('si', 'energy status')).toEqual(before);
  const [{ diagnostics }] = (await ingest([folder], { force: true })).runs;
  expect(diagnostics.at(-1)).toMatchObject({ code: 'FILES_GONE', message: expect.stringMatching(/Conquest_out/) });
  expect(await select('si', 'energy status')).toEqual(before);
});

it('does not pour two folders whose names are not UTF-8 into one run', async () => {
  const path = join(scratchFolder(), 'calcs.tar');
  const bytes = tarOf({ ...under('caf~~~~', smallRun()), ...under('caf~~}\x7f', smallRun({ atoms: 3 })) });
  // The new bytes have the same sum, so the headers' checksums hold.
  const names = bytes
    .toString('latin1')
    .replaceAll('caf~~~~', 'caf\xe8\xe0\x18\x18')
    .replaceAll('caf~~}\x7f', 'caf\xe9\xdf\x18\x18');
  writeFileSync(path, names, 'latin1');
  expect(await (await testDatabase()).ingest([path])).toMatchObject({
    runs: [],
    problems: [{ message: expect.stringMatching(/not UTF-8/) }],
  });
});

it('answers odd text in arguments without an unexpected error', async () => {
  const { execute } = await testDatabase([writeFiles(join(scratchFolder(), 'si'), smallRun())]);
  const queries = [
    'query ($text: String!) { run(name: $text) { id } }',
    'query ($text: ID!) { run(id: $text) { id } job(id: $text) { id } }',
    'query ($text: String!) { jobs(project: $text) { id } runs(where: { project: $text }) { totalCount } }',
    'query ($text: String!) { runs(where: { search: $text }) { totalCount } }',
  ];
  for (const query of queries) {
    expect((await execute(query, { text: 'plain' })).errors).toBeUndefined();
    for (const text of ['a\0b', '\ud800', 'long'.repeat(100_000)])
      expect((await execute(query, { text })).errors?.[0].extensions.code ?? 'BAD_INPUT', query).toBe('BAD_INPUT');
  }
});
