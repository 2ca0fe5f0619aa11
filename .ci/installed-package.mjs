// Checks that `npm start` serves, and that the package works outside the checkout, from a tarball and from git.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../scripts/shell.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'conquestdb-package-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

/** Starts a server, asks it for what needs the store and a worker thread, and stops it. */
async function checkServer(cwd, command, ...args) {
  const child = spawn(command, [...args, '--port', '0'], { cwd, detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (piece) => {
      const found = /http:\/\/[\d.]+:\d+/.exec((output += piece));
      if (found) resolve(found[0]);
    });
    void closed.then(() => reject(new Error(`The server ended early:\n${output}`)));
  });
  try {
    const query =
      '{ run(name: "examples/water-relax") { structure { formula } sources(role: INPUT) { file { text } } } }';
    const reply = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
    const { data, errors } = await reply.json();
    assert.equal(errors, undefined);
    assert.equal(data.run.structure.formula, 'H2O');
    assert.ok(data.run.sources.some(({ file }) => file.text.includes('water.in')));
  } finally {
    process.kill(-Number(child.pid), 'SIGINT');
    await closed;
  }
}

async function checkInstall(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error', source);
  const bin = join(folder, 'node_modules/.bin/conquestdb');
  run(folder, bin, 'ingest', join(root, 'examples'));
  await checkServer(folder, bin, 'serve');
  const library = `const { readRun } = await import('conquestdb'); console.log((await readRun(process.argv[1])).structure().formula)`;
  assert.equal(run(folder, 'node', '--input-type=module', '-e', library, join(root, 'examples/water-relax')), 'H2O\n');
  console.log(`Installed from ${name}: ingest, serve and the library work.`);
}

try {
  await checkServer(root, 'npm', 'start', '--silent', '--', '--db', join(scratch, 'db'));
  console.log('npm start serves the examples.');
  const tarball = run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1);
  await checkInstall('a tarball', join(scratch, tarball));
  await checkInstall('a git URL', `git+${pathToFileURL(root).href}#${run(root, 'git', 'rev-parse', 'HEAD').trim()}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
