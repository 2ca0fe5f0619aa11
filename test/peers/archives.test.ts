import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { decompressed } from '../../src/formats/archive/compression.js';
import { testDatabase } from '../support/database.js';
import { copyExample, EXAMPLES, scratchFolder } from '../support/scratch.js';
import { revisionsIn } from '../support/snapshots.js';

function calculations() {
  const root = scratchFolder();
  for (const name of ['water-relax', 'mno-forces', 'si-md-npt'])
    copyExample(name, join(root, 'calcs', `é ${'long'.repeat(30)}`, name));
  const shell = (command: string) => execFileSync('sh', ['-c', command], { cwd: root });
  shell('cd calcs/*/water-relax && mv water.in ../shared.in && ln -s ../shared.in water.in');
  return { root, shell };
}

const { root, shell } = calculations();
const plain = await revisionsIn((await testDatabase([join(root, 'calcs')])).store);

it.each(['tar', 'tar.gz', 'tar.xz', 'tar.bz2', 'tar.zst', 'zip'])(
  'reads a .%s as the plain folder, and none of one that is cut',
  async (ending) => {
    const path = join(root, `packed.${ending}`);
    shell(ending === 'zip' ? `zip -qry ${path} calcs` : `tar -caf ${path} calcs`);
    const { store, ingest } = await testDatabase([path]);
    expect(Object.keys(plain)).toHaveLength(3);
    expect(await revisionsIn(store)).toEqual(plain);
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.subarray(0, 512 * Math.floor((0.6 * bytes.length) / 512)));
    expect(await ingest([path], { project: 'cut' })).toMatchObject({
      runs: [],
      problems: [{ message: expect.stringMatching(/^cannot be unpacked/) }],
    });
  },
);

it.each(['gzip', 'xz', 'bzip2', 'zstd -q --rm'])('reads a run whose every file went through %s', async (tool) => {
  const packed = calculations();
  packed.shell(`cd calcs/*/ && rm water-relax/water.in && mv shared.in water-relax/water.in && ${tool} */*`);
  expect(await revisionsIn((await testDatabase([join(packed.root, 'calcs')])).store)).toEqual(plain);
});

it('refuses a zip archive in which a digit has changed', async () => {
  shell('zip -qr0 stored.zip calcs');
  const path = join(root, 'stored.zip');
  writeFileSync(path, readFileSync(path, 'latin1').replace('-480.659', '-480.559'), 'latin1');
  expect((await (await testDatabase()).ingest([path])).problems[0].message).toMatch(/does not match its checksum/);
});

it.each(['zstd -q', 'zstd -q --no-check', 'zstd -q -19 --long', 'pzstd -q'])(
  'unpacks what %s makes, frame after frame',
  async (tool) => {
    const log = readFileSync(join(EXAMPLES, 'water-relax/relax.log'));
    const parts = [log, Buffer.alloc(0), Buffer.from('a'), Buffer.alloc(300_000), randomBytes(200_000)];
    const path = join(root, 'frames.zst');
    writeFileSync(path, Buffer.concat(parts.map((input) => execFileSync('sh', ['-c', `${tool} -c`], { input }))));
    expect((await buffer(decompressed(path))).equals(Buffer.concat(parts))).toBe(true);
  },
);

it('refuses a Zstandard file in which a byte has changed', async () => {
  const path = join(root, 'changed.zst');
  const bytes = execFileSync('zstd', ['-qc'], { input: randomBytes(1000) });
  bytes[500] ^= 1;
  writeFileSync(path, bytes);
  await expect(buffer(decompressed(path))).rejects.toThrow(/does not match its checksum/);
});

it.each([
  ['tar.xz', 'tar -c calcs | xz --check=sha256 >', 'xz with a SHA-256 check'],
  ['tar.xz', 'tar -c calcs | xz --lzma2=preset=0,dict=96MiB >', 'xz with a dictionary of over 64 MiB'],
  ['tar.xz', 'tar -c calcs | xz --delta --lzma2 >', 'xz with a filter besides LZMA2'],
  ['tar.lzma', 'tar -c calcs | xz --format=lzma >', 'packing by LZMA (.lzma)'],
  ['zip', 'zip -qr -P secret - calcs >', 'an encrypted zip archive'],
  ['zip', 'zip -qr0 -s 64k parts.zip calcs && mv parts.zip', 'a zip archive in several parts'],
])('names what is not supported in a .%s made by %s', async (ending, command, variant) => {
  const path = join(root, `variant.${ending}`);
  shell(`${command} ${path}`);
  const { runs, problems } = await (await testDatabase()).ingest([path]);
  expect([runs, problems.map(({ message }) => message)]).toEqual([
    [],
    [`cannot be unpacked: ${variant} is not supported. Unpack it yourself, or pack it again with gzip.`],
  ]);
});

it.each(['xz', 'bzip2', 'gzip'])('unpacks every stream of files from %s that were joined', async (tool) => {
  const parts = [Buffer.from('first'), randomBytes(200_000), Buffer.from('last')];
  const path = join(root, 'joined');
  writeFileSync(path, Buffer.concat(parts.map((input) => execFileSync(tool, ['-c'], { input }))));
  expect((await buffer(decompressed(path))).equals(Buffer.concat(parts))).toBe(true);
});

it('calls an xz file damaged in which a byte has changed', async () => {
  const path = join(root, 'changed.xz');
  const bytes = execFileSync('xz', ['-c'], { input: randomBytes(1000) });
  bytes[500] ^= 1;
  writeFileSync(path, bytes);
  await expect(buffer(decompressed(path))).rejects.toThrow('it is damaged');
});
