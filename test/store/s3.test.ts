import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it } from 'vitest';
import { S3ChunkStore } from '../../src/store/arrays/s3-chunk-store.js';
import { afterFile } from '../support/clean-up.js';

type Reply = [status: number, body?: string, headers?: Record<string, string>];
const NAME = 'ab'.repeat(32);
const refusal = (code: string) => `<?xml version="1.0"?>\n<Error><Code>${code}</Code></Error>`;

/** A store whose server answers as `reply` says, and whose pauses are counted and not waited for. */
async function answeredBy(reply: (seen: { requests: number; waited: number }) => Reply) {
  const seen = { requests: 0, waited: 0 };
  const server = createServer((request, response) => {
    seen.requests++;
    const [status, body, headers] = reply(seen);
    request.resume().on('end', () => response.writeHead(status, headers).end(body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterFile(() => server.close());
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = { AWS_ACCESS_KEY_ID: 'a', AWS_SECRET_ACCESS_KEY: 'b', AWS_ENDPOINT_URL: endpoint };
  return { seen, store: new S3ChunkStore('s3://lab/db', env, (ms) => Promise.resolve((seen.waited += ms))) };
}

it('tries again after RequestTimeout', async () => {
  const { seen, store } = await answeredBy(({ requests }) => (requests < 3 ? [400, refusal('RequestTimeout')] : [200]));
  await store.put(NAME, Buffer.from('x'));
  expect(seen.requests).toBe(3);
});

it('waits out a minute of SlowDown, but not for ever', async () => {
  const slow = await answeredBy(({ waited }) => (waited < 60_000 ? [503, refusal('SlowDown')] : [200]));
  expect(await slow.store.has(NAME)).toBe(true);
  const stuck = await answeredBy(() => [503, refusal('SlowDown')]);
  await expect(stuck.store.get(NAME)).rejects.toThrow(/SlowDown.*over a minute/);
  expect(stuck.seen.waited).toBeLessThan(90_000);
});

it.each<[Reply, RegExp]>([
  [[403, refusal('AccessDenied')], /s3:ListBucket/],
  [[403], /s3:ListBucket/],
  [[403, refusal('InvalidAccessKeyId')], /AWS_ACCESS_KEY_ID/],
  [[301, refusal('PermanentRedirect'), { 'x-amz-bucket-region': 'eu-west-2' }], /AWS_REGION to eu-west-2/],
  [[301, '', { location: '/elsewhere' }], /AWS_REGION/],
  [[404, refusal('NoSuchBucket')], /NoSuchBucket/],
])('says what to do about %j, at the first try', async (reply, advice) => {
  const { seen, store } = await answeredBy(() => reply);
  await expect(store.get(NAME)).rejects.toThrow(advice);
  expect(seen.requests).toBe(1);
});

it('reads a listing as XML, and takes nothing else for one', async () => {
  const page = (key: string, isTruncated: boolean) => `<ListBucketResult xmlns="urn:s3"><!-- <Contents> -->
    <IsTruncated>${isTruncated}</IsTruncated>
    <Contents ><Key>${key}</Key><Size>7</Size><LastModified>2026-01-02T03:04:05Z</LastModified></Contents></ListBucketResult>`;
  const pages = [page(`db&#x2F;ab&#47;${NAME}`, true), page(`<![CDATA[db/ab/${NAME}]]>`, true), '<html>Sign in</html>'];
  const entries = (await answeredBy(({ requests }) => [200, pages[requests - 1]])).store.list();
  const entry = { name: NAME, size: 7, writtenAt: new Date('2026-01-02T03:04:05Z') };
  expect([(await entries.next()).value, (await entries.next()).value]).toEqual([entry, entry]);
  await expect(entries.next()).rejects.toThrow(/does not list the bucket/);
});
