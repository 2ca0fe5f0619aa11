import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';

it('removes a scratch folder when a signal ends the process', () => {
  const script = `import { withScratch } from '${pathToFileURL(packagePath('dist/ingest/finding/scratch.js')).href}';
    await withScratch((folder) => {
      console.log(folder);
      process.kill(process.pid, 'SIGTERM');
      return new Promise((done) => setTimeout(done, 60_000));
    });`;
  const { stdout, signal } = spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect({ stdout, signal }).toEqual({ stdout: expect.stringContaining('conquestdb-'), signal: 'SIGTERM' });
  expect(existsSync(stdout.trim())).toBe(false);
});
