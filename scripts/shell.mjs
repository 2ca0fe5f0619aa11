// What the scripts share. It may import nothing that needs installing.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** Runs a command in the checkout, with its output on standard error, and exits if it fails. */
export function run(command, args, options = {}) {
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell, ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs the command-line tool of an installed package. */
export function runTool(packageName, binName, args, options) {
  const folder = join(root, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  run(process.execPath, [join(folder, typeof bin === 'string' ? bin : bin[binName]), ...args], options);
}

/** Does `work` unless it was last done for the same `input`, as the file `stamp` records. */
export function whenChanged(stamp, input, work) {
  const digest = createHash('sha256').update(input).digest('hex');
  const path = join(root, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === digest) return;
  work();
  writeFileSync(path, digest);
}

/** No dependency needs its install script, and Prisma's would try to download an engine that is never used. */
export function installIfNeeded() {
  whenChanged('node_modules/.installed', readFileSync(join(root, 'package-lock.json')), () => {
    console.error('Installing dependencies…');
    run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error']);
  });
}

export function build() {
  run(process.execPath, [join(root, 'scripts/build.mjs')]);
}
