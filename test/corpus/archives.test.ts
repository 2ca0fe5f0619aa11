import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { decompressed } from '../../src/formats/archive/compression.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, SHARED } from '../support/scratch.js';

const archive = (name: string) => join(SHARED, 'corpus/faults/archives', name);

it.each([
  ['bz.zip', 'wr'],
  ['long31.tar.zst', 'wr'],
  ['calcs.tar.zst', 'big/a'],
])('reads the one run of water in %s', async (name, run) => {
  const database = await testDatabase();
  expect(await database.ingest([archive(name)])).toMatchObject({ runs: [{ name: run }], problems: [] });
  expect(await database.select(run, 'status structure { formula }')).toEqual({
    status: 'COMPLETED',
    structure: { formula: 'H2O' },
  });
});

it.each([
  ['dict128.tar.xz', 'a dictionary of over 64 MiB is not supported'],
  ['sha.tar.xz', 'a SHA-256 check is not supported'],
])('names the variant of %s', async (name, variant) => {
  const { problems } = await (await testDatabase()).ingest([archive(name)]);
  expect(problems).toMatchObject([{ message: expect.stringContaining(variant) }]);
});

it('takes no archive in a folder for a log, whatever its name', async () => {
  const folder = scratchFolder();
  for (const name of ['calcs.tar.zst', 'calcs.tzst', 'backup'])
    copyFileSync(archive('calcs.tar.zst'), join(folder, name));
  const tar = await buffer(decompressed(archive('long31.tar.zst')));
  writeFileSync(join(folder, 'copy'), tar);
  writeFileSync(join(folder, 'other.gz'), gzipSync(tar));
  expect((await (await testDatabase()).ingest([folder])).runs).toEqual([]);
});
