import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Kind, parse, separateOperations, validate } from 'graphql';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { schema } from '../../src/schema/schema.js';
import { createToken } from '../../src/store/tokens.js';
import { testDatabase } from '../support/database.js';
import { send, testServer } from '../support/server.js';

const { store } = await testDatabase();
await createToken(store.database, { name: 'ada', canWrite: false, projects: null });
const { url } = await testServer(store);

test.each([
  '/',
  '/runs/abc',
  '/runs/abc/dos?width=1',
  '/runs/si/eos/a9.90/dos',
  '/compare/eos',
  '/uploads',
  '/sign-in',
])('%s is served with no token, and leads to its script and styles', async (path) => {
  const page = await send(url + path);
  expect(page.headers).toMatchObject({ 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-cache' });
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  const assets = [...page.body.matchAll(/"([./]*assets\/[^"]+)"/g)].map(([, href]) =>
    send(new URL(href, url + path).href),
  );
  expect((await Promise.all(assets)).map(({ headers }) => [headers['content-type'], headers['cache-control']])).toEqual(
    [
      ['text/css; charset=utf-8', 'public, max-age=31536000, immutable'],
      ['text/javascript; charset=utf-8', 'public, max-age=31536000, immutable'],
    ],
  );
});

test('a page is compressed where that is welcome, and not sent twice', async () => {
  const { headers } = await send(url, { 'accept-encoding': 'br, gzip' });
  expect(headers['content-encoding']).toBe('gzip');
  expect((await send(url, { 'accept-encoding': 'gzip;q=0' })).headers['content-encoding']).toBeUndefined();
  expect(await send(url, { 'if-none-match': headers.etag })).toMatchObject({ status: 304, body: '' });
  expect(await send(url, {}, undefined, 'HEAD')).toMatchObject({ status: 200, body: '' });
});

test('no other file is served', async () => {
  for (const path of ['/package.json', '/index.html', '/assets/', '/assets/..%2f..%2findex.js', '/assets/%00', '/runs'])
    expect((await send(url + path)).status, path).toBe(404);
  expect((await send(url, {}, 'text')).status).toBe(404);
});

test('every query of the dashboard fits the schema', () => {
  const folder = packagePath('web/src');
  const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join();
  const documents = [...sources.matchAll(/\bgraphql\(\s*`([^`]+)`/g)].map(([, text]) => text);
  const all = parse(documents.join('\n'));
  const operations = Object.values(separateOperations(all));
  expect(documents).toHaveLength(sources.match(/\bgraphql\(/g)!.length);
  expect(operations).toHaveLength(all.definitions.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION).length);
  expect(operations.flatMap((each) => validate(schema, each).map(({ message }) => message))).toEqual([]);
});
