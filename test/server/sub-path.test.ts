import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { send, testServer } from '../support/server.js';

const { store } = await testDatabase([writeFiles(join(scratchFolder(), 'si'), smallRun())]);
const QUERY = `/graphql?query=${encodeURIComponent('{ runs { nodes { sources(role: COORDINATES) { file { url } } } } }')}`;

async function linkAndCookie(url: string, headers: Record<string, string> = {}) {
  const { data } = JSON.parse((await send(url + QUERY, headers)).body);
  const [cookie] = (await send(`${url}/session`, headers, undefined, 'DELETE')).headers['set-cookie'];
  return [data.runs.nodes[0].sources[0].file.url.split('/files/')[0], /Path=(.*?);/.exec(cookie)![1]];
}

it('works under the path of its public address, whether or not the proxy takes that off', async () => {
  const [path, publicUrl] = ['/node/c01/4000', 'https://ondemand.example.org/node/c01/4000'];
  const { url } = await testServer(store, { publicUrl, isPublic: true });
  for (const root of [url, url + path]) expect(await linkAndCookie(root)).toEqual([publicUrl, path]);
  expect(await send(`${url}${path}?tag=a`)).toMatchObject({ status: 307, headers: { location: `${path}/?tag=a` } });
  expect((await send(`${url}${path}0/graphql`)).status).toBe(404);
});

it('takes the path from X-Forwarded-Prefix, if that is a path', async () => {
  const { url } = await testServer(store);
  const path = '/user/ada@lab/proxy/4000';
  expect(await linkAndCookie(url, { 'x-forwarded-prefix': `${path}/` })).toEqual([url + path, path]);
  for (const prefix of ['/', '//example.org', '/a; Domain=example.org'])
    expect(await linkAndCookie(url, { 'x-forwarded-prefix': prefix })).toEqual([url, '/']);
});
