import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import S3rver from 's3rver';
import type { TestProject } from 'vitest/node';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise((closed) => probe.close(closed));
  return port;
}

/** PostgreSQL will not run as root. */
function postgres(tool: string, args: string[]) {
  const path = existsSync(DEBIAN_POSTGRES)
    ? join(DEBIAN_POSTGRES, readdirSync(DEBIAN_POSTGRES).sort().at(-1)!, 'bin', tool)
    : tool;
  const [command, ...rest] = [...(process.getuid?.() === 0 ? ['runuser', '-u', 'postgres', '--'] : []), path, ...args];
  execFileSync(command, rest, { cwd: tmpdir(), stdio: ['ignore', 'ignore', 'inherit'] });
}

/** Starts a PostgreSQL server and an S3 server on loopback, for as long as the tests take. */
export default async function startServices(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'conquestdb-services-'));
  chmodSync(folder, 0o777);
  const [data, port] = [join(folder, 'postgres'), await freePort()];
  // A locale that does not sort by bytes, as most real servers have.
  postgres('initdb', [
    '-D',
    data,
    '-U',
    'postgres',
    '-A',
    'trust',
    '-E',
    'UTF8',
    '--no-sync',
    '--locale=C.UTF-8',
    '--locale-provider=icu',
    '--icu-locale=en',
  ]);
  postgres('pg_ctl', [
    '-D',
    data,
    '-l',
    join(folder, 'log'),
    '-w',
    '-o',
    `-h 127.0.0.1 -p ${port} -k '' -F -N 300`,
    'start',
  ]);
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: join(folder, 's3'),
    configureBuckets: [{ name: 'chunks' }],
  });
  const { port: s3Port } = await s3.run();
  project.provide('services', { postgres: `postgres://postgres@127.0.0.1:${port}`, s3: `http://127.0.0.1:${s3Port}` });
  return async () => {
    postgres('pg_ctl', ['-D', data, '-m', 'immediate', 'stop']);
    await s3.close();
    rmSync(folder, { recursive: true, force: true });
  };
}
