import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { once } from 'node:events';
import { packagePath } from '../../src/package.js';
import { afterFile } from './clean-up.js';

export const CLI = packagePath('dist/cli/main.js');

/** Runs the built command line to its end. */
export function conquestdb(args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { ...options, encoding: 'utf8' });
  return { status, stdout, stderr };
}

/** Starts the built command line, and ends it with the test file if it is still going then. */
export function launch(args: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (piece) => (output[name] += piece));
  afterFile(() => child.kill('SIGKILL'));
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

/** Starts a command that serves, on a free port, and waits for its address. */
export async function serving(args: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [CLI, ...args, '--port', '0', '--log-level', 'warn'], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit');
  afterFile(() => child.kill('SIGKILL'));
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (piece) => {
      const found = /http:\/\/[\d.]+:\d+/.exec((output += piece));
      if (found) resolve(found[0]);
    });
    void exited.then(() => reject(new Error(`the server ended early:\n${output}`)));
  });
  return { url, child, exited };
}

export async function post(url: string, query: string, variables?: object, token?: string): Promise<any> {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  return (
    await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query, variables }) })
  ).json();
}
