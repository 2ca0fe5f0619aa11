import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise((closed) => probe.close(closed));
  return port;
}

/** PostgreSQL will not run as root. */
export function asPostgres(path: string, args: string[]) {
  const [command, ...rest] = [...(process.getuid?.() === 0 ? ['runuser', '-u', 'postgres', '--'] : []), path, ...args];
  execFileSync(command, rest, { cwd: tmpdir(), stdio: ['ignore', 'ignore', 'inherit'] });
}

function toolPath(tool: string) {
  return existsSync(DEBIAN_POSTGRES)
    ? join(DEBIAN_POSTGRES, readdirSync(DEBIAN_POSTGRES).sort().at(-1)!, 'bin', tool)
    : tool;
}

/** Makes a PostgreSQL server for loopback, in a folder that anyone may write in. */
export async function newPostgres(folder: string) {
  const [data, port] = [join(folder, 'postgres'), await freePort()];
  // A locale that does not sort by bytes, as most real servers have.
  const locale = ['--locale=C.UTF-8', '--locale-provider=icu', '--icu-locale=en'];
  asPostgres(toolPath('initdb'), ['-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync', ...locale]);
  const control = (...args: string[]) => asPostgres(toolPath('pg_ctl'), ['-D', data, '-w', ...args]);
  return {
    data,
    port,
    url: `postgres://postgres@127.0.0.1:${port}`,
    start: (settings = '') =>
      control('-l', join(folder, 'log'), '-o', `-h 127.0.0.1 -p ${port} -k '' -F -N 300 ${settings}`, 'start'),
    stop: (mode: 'fast' | 'immediate') => control('-m', mode, 'stop'),
  };
}
