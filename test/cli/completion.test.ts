import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { CLI, conquestdb } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const [cwd, bin] = [scratchFolder(), scratchFolder()];
writeFileSync(join(bin, 'conquestdb'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });
mkdirSync(join(cwd, 'water folder'));

/** What bash offers for the last of the words. */
function offered(...words: string[]) {
  const script = `eval "$(conquestdb completion bash)"; COMP_WORDS=(conquestdb "$@"); COMP_CWORD=$#
    _conquestdb conquestdb "\${COMP_WORDS[COMP_CWORD]}"; printf '%s\\n' "\${COMPREPLY[@]}"`;
  const env = { ...process.env, CONQUESTDB_URL: '', PATH: `${bin}:${process.env.PATH}` };
  return spawnSync('bash', ['--norc', '-c', script, 'bash', ...words], { cwd, env, encoding: 'utf8' })
    .stdout.split('\n')
    .filter(Boolean);
}

it.each([
  [['comp'], ['compare', 'completion']],
  [['token', 'r'], ['revoke']],
  [['show', '.', 'surf'], ['surface-sites']],
  [['show', '--json', '.', 'surface-sites', '--hei'], ['--height']],
  [
    ['show', '.', 'surface-sites', '--side', ''],
    ['top', 'bottom'],
  ],
  [['list', '--status', '=', 'completed,not-c'], ['completed,not-converged']],
])('completes %j in bash', { timeout: 60_000 }, (words, expected) => {
  expect(offered(...words)).toEqual(expected);
});

it('offers folders and stored runs, and makes no database', { timeout: 60_000 }, () => {
  expect(offered('plot', 'wat')).toEqual(['water folder']);
  expect(existsSync(join(cwd, 'conquestdb-data'))).toBe(false);
  conquestdb(['ingest', packagePath('examples/water-relax'), '--db', join(cwd, 'db')]);
  expect(offered('compare', '--db', 'db', 'a', 'wat')).toEqual(['water-relax', 'water folder']);
});
