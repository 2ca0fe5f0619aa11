// PostgreSQL as computing centres run it: with TLS, behind PgBouncer, and restarted without warning.

import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { expect, it, vi } from 'vitest';
import { sql } from '../../src/store/database/sql.js';
import { Store } from '../../src/store/store.js';
import { tarOf, under } from '../support/archives.js';
import { afterFile } from '../support/clean-up.js';
import { launch, serving } from '../support/cli.js';
import { startDaemon } from '../support/daemons.js';
import { asPostgres, freePort, newPostgres } from '../support/postgres.js';
import { scratchFolder, smallRun } from '../support/scratch.js';
import { finishedJob, upload } from '../support/server.js';

const folder = scratchFolder();
chmodSync(folder, 0o777);
const postgres = await newPostgres(folder);

function newCertificate(name: string) {
  const [key, certificate] = [join(folder, `${name}.key`), join(folder, `${name}.crt`)];
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost'.split(' ');
  asPostgres('openssl', [...request, '-keyout', key, '-out', certificate]);
  return { key, certificate };
}

const [own, other] = ['own', 'other'].map(newCertificate);
const TLS = `-c ssl=on -c ssl_cert_file=${own.certificate} -c ssl_key_file=${own.key}`;
const rules = join(postgres.data, 'pg_hba.conf');
writeFileSync(rules, `hostnossl secure all all reject\nhostssl plain all all reject\n${readFileSync(rules, 'utf8')}`);
postgres.start(TLS);
afterFile(() => postgres.stop('immediate'));

async function ask(statement: string) {
  const client = new Client(`${postgres.url}/postgres`);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

for (const name of ['secure', 'plain', 'either', 'pooled', 'restarted']) await ask(`CREATE DATABASE ${name}`);

const archive = (count: number, atoms: number) =>
  tarOf(
    Object.assign(
      {},
      ...Array.from({ length: count }, (_, at) =>
        under(`calcs/run${at}`, smallRun({ atoms: atoms + at, side: 20_000 })),
      ),
    ),
  );

it('connects, with or without TLS, exactly where psql does', async () => {
  const settings = [
    ...['secure', 'plain', 'either'].flatMap((name) => [
      name,
      ...['disable', 'allow', 'prefer', 'require', 'verify-full'].map((mode) => `${name}?sslmode=${mode}`),
    ]),
    ...['require', 'verify-ca', 'verify-full'].flatMap((mode) =>
      [own, other].map(({ certificate }) => `either?sslmode=${mode}&sslrootcert=${certificate}`),
    ),
    'either?sslmode=requir',
  ];
  const urls = [
    ...settings.map((setting) => `${postgres.url}/${setting}`),
    `postgres://postgres@localhost:${postgres.port}/either?sslmode=verify-full&sslrootcert=${own.certificate}`,
  ];
  const seen = new Set<string>();
  for (const url of urls) {
    const query = 'SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
    const expected = spawnSync('psql', ['-XAtc', query, url], { encoding: 'utf8' }).stdout.trim() || 'refused';
    const store = await Store.open(url).catch(() => null);
    const rows = await store?.database.rows<{ ssl: string }>(
      sql`SELECT ssl::text FROM pg_stat_ssl WHERE pid = pg_backend_pid()`,
    );
    await store?.close();
    expect(rows?.[0].ssl ?? 'refused', url).toBe(expected);
    seen.add(expected);
  }
  expect([...seen].sort()).toEqual(['false', 'refused', 'true']);
});

it('works through PgBouncer in transaction mode, and leaves no lock behind', async () => {
  const [port, settings, users] = [await freePort(), join(folder, 'pgbouncer.ini'), join(folder, 'users')];
  writeFileSync(users, '"postgres" ""\n');
  writeFileSync(
    settings,
    `[databases]\npooled = host=127.0.0.1 port=${postgres.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}
unix_socket_dir =\nauth_type = trust\nauth_file = ${users}\npool_mode = transaction\nserver_round_robin = 1\ndefault_pool_size = 2\n`,
  );
  await startDaemon('pgbouncer', ['-q', ...(process.getuid?.() === 0 ? ['-u', 'postgres'] : []), settings], port);
  const url = `postgres://postgres@127.0.0.1:${port}/pooled`;
  for (const store of await Promise.all([1, 2, 3, 4].map(() => Store.open(url)))) await store.close();
  expect(await ask(`SELECT * FROM pg_locks WHERE locktype = 'advisory'`)).toEqual([]);

  const server = await serving(['serve', '--run-jobs', '--db', url]);
  const id = await upload(server.url, 'name=calcs.tar', archive(2, 3000));
  expect(await finishedJob(server.url, id)).toMatchObject({ status: 'DONE', report: { ok: true, added: 2 } });
  server.child.kill('SIGTERM');
  await server.exited;
  expect(await launch(['verify', '--db', url]).ended).toMatchObject({ status: 0 });
});

it('has a worker wait out restarts during its job, which cost it no attempt', async () => {
  const flags = ['--db', `${postgres.url}/restarted?sslmode=require`];
  const server = await serving(['serve', ...flags]);
  const worker = launch(['worker', ...flags]);
  const id = await upload(server.url, 'name=calcs.tar', archive(60, 4000));
  const logged = (words: string, times: number) =>
    vi.waitUntil(() => worker.output.stderr.split(words).length > times, { timeout: 60_000, interval: 10 });
  await logged('job started', 1);
  const client = new Client(`${postgres.url}/restarted`);
  await client.connect();
  await vi.waitUntil(async () => (await client.query('SELECT 1 FROM "Job" WHERE "total" > 0')).rowCount, {
    timeout: 60_000,
    interval: 10,
  });
  await client.end();
  for (const [at, mode] of (['immediate', 'fast'] as const).entries()) {
    postgres.stop(mode);
    await logged('waiting for the database', at + 1);
    await sleep(1500);
    postgres.start(TLS);
    await logged('starts again', at + 1);
  }
  const job = await finishedJob(server.url, id);
  expect(job).toMatchObject({ status: 'DONE', attempts: 1, report: { ok: true, runs: { length: 60 } } });
  const next = await upload(server.url, 'name=more.tar', tarOf(under('more', smallRun())));
  expect(await finishedJob(server.url, next)).toMatchObject({ status: 'DONE' });
  worker.child.kill('SIGTERM');
  expect(await worker.ended).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/ {4}at /) });
});
