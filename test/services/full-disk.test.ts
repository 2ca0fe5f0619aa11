import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { afterFile } from '../support/clean-up.js';
import { conquestdb } from '../support/cli.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

// Only root can mount a file system small enough to fill.
it.skipIf(process.getuid?.() !== 0).each([
  ['the array store', 12, 9000],
  ['the catalogue', 150, 700],
])('says so when %s fills the disk, keeps what it had, and completes once there is room', (_, count, atoms) => {
  const disk = scratchFolder();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=1500k', 'tmpfs', disk]);
  afterFile(() => execFileSync('umount', [disk]));
  const db = ['--db', join(disk, 'db')];
  const root = scratchFolder();
  conquestdb(['ingest', writeFiles(join(root, 'first'), smallRun()), ...db]);
  for (let at = 0; at < count; at++) writeFiles(join(root, `run${at}`), smallRun({ atoms: atoms + at, side: 1e5 }));

  expect(conquestdb(['ingest', root, ...db])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^conquestdb: Cannot (write|use) .*full/),
  });
  execFileSync('mount', ['-o', 'remount,size=64m', disk]);
  expect(conquestdb(['verify', ...db])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Checked [1-9]/) });
  expect(conquestdb(['ingest', root, ...db]).status).toBe(0);
  expect(conquestdb(['verify', ...db]).stdout).toMatch(new RegExp(`^Checked ${count + 1} runs .* sound`));
});
