import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { scratchFolder, writeFiles } from '../support/scratch.js';

const built = (path: string) => JSON.stringify(pathToFileURL(packagePath(`dist/${path}`)).href);
const CLEAR = '\r\u001b[2K';

// It never lets the event loop turn, as a long computation does not, and ends once it has seen its own line.
const cwd = writeFiles(scratchFolder(), {
  'busy.mjs': `import { readFileSync } from 'node:fs';
    import { showProgress } from ${built('cli/terminal/progress.js')};
    import { reportProgress } from ${built('domain/progress.js')};
    showProgress('Working…');
    do {
      reportProgress('Reading a\\u001bb', 0.43);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    } while (process.stderr.isTTY ? !readFileSync('screen', 'utf8').includes('43%') : process.uptime() < 2);
    console.log('the answer');`,
});
const options = { cwd, encoding: 'utf8', timeout: 60_000 } as const;
const hasScript = spawnSync('script', ['--version'], options).stdout?.includes('util-linux');

test.runIf(hasScript)('a terminal shows the time and the step of a busy command, and the answer replaces them', () => {
  const { stdout } = spawnSync('script', ['-qfc', `'${process.execPath}' busy.mjs`, 'screen'], options);
  const lines = stdout.split(CLEAR);
  expect(lines.at(-2)).toMatch(/^. \d+ s {2}Working… {2}Reading a.+b: 43%$/);
  expect(lines.at(-2)).not.toContain('\u001b');
  expect(lines.at(-1)).toBe('the answer\r\n');
});

test('a pipe gets no progress', () => {
  expect(spawnSync(process.execPath, ['busy.mjs'], options)).toMatchObject({ stdout: 'the answer\n', stderr: '' });
});
