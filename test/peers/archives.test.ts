import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { copyExample, scratchFolder } from '../support/scratch.js';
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
