import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { inject } from 'vitest';
import { scratchFolder } from './scratch.js';

declare module 'vitest' {
  interface ProvidedContext {
    services?: { postgres: string; s3: string };
  }
}

/** Set in the `services` project alone. */
export const services = inject('services');

if (services)
  Object.assign(process.env, {
    AWS_ENDPOINT_URL_S3: services.s3,
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
    AWS_SESSION_TOKEN: '',
  });

export async function newPostgresUrl() {
  const name = `test_${randomBytes(6).toString('hex')}`;
  const client = new (await import('pg')).Client(`${services!.postgres}/postgres`);
  await client.connect();
  await client.query(`CREATE DATABASE ${name}`);
  await client.end();
  return `${services!.postgres}/${name}`;
}

/** The place for a new store: a folder, or in the `services` project PostgreSQL with S3. `flags` name it to a command. */
export async function newLocation() {
  const location = services ? await newPostgresUrl() : join(scratchFolder(), 'db');
  const arrays = services && `s3://chunks/${randomBytes(6).toString('hex')}`;
  return { location, arrays, flags: ['--db', location, ...(arrays ? ['--arrays', arrays] : [])] };
}
