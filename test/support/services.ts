import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import S3rver from 's3rver';
import type { TestProject } from 'vitest/node';
import { newPostgres } from './postgres.js';

/** Starts a PostgreSQL server and an S3 server on loopback, for as long as the tests take. */
export default async function startServices(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'conquestdb-services-'));
  chmodSync(folder, 0o777);
  const postgres = await newPostgres(folder);
  postgres.start();
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: join(folder, 's3'),
    configureBuckets: [{ name: 'chunks' }],
  });
  const { port: s3Port } = await s3.run();
  project.provide('services', { postgres: postgres.url, s3: `http://127.0.0.1:${s3Port}` });
  return async () => {
    postgres.stop('immediate');
    await s3.close();
    rmSync(folder, { recursive: true, force: true });
  };
}
