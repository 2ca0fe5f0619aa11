import { randomBytes } from 'node:crypto';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { tarOf, under } from '../support/archives.js';
import { launch, post, serving } from '../support/cli.js';
import { startDaemon } from '../support/daemons.js';
import { examplesIn } from '../support/docs.js';
import { freePort } from '../support/postgres.js';
import { scratchFolder, smallRun } from '../support/scratch.js';
import { finishedJob, send, upload } from '../support/server.js';

const folder = scratchFolder();
chmodSync(folder, 0o755);
const flags = ['--db', join(folder, 'db')];
const token = (await launch(['token', 'create', 'ada', '--write', ...flags]).ended).stdout.trim();
const port = await freePort();
const base = `http://127.0.0.1:${port}/conquestdb`;
const server = await serving(['serve', '--public-url', `${base}/`, ...flags]);

const [documented] = examplesIn('docs/deployment.md', 'nginx');
const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
  (name) => `${name}_temp_path ${folder}/${name};`,
);
writeFileSync(
  join(folder, 'nginx.conf'),
  `daemon off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join(' ')}
    server { listen 127.0.0.1:${port}; ${documented.replace('http://127.0.0.1:4000', server.url)} } }`,
);
await startDaemon('nginx', ['-e', 'stderr', '-c', join(folder, 'nginx.conf')], port);

it('takes a large upload, and serves downloads to a cookie that is kept to the sub-path', async () => {
  const files = under('si', { ...smallRun(), padding: randomBytes(1 << 20).toString('hex') });
  const id = await upload(base, 'name=si.tar', tarOf(files), token);
  expect(await finishedJob(base, id, token)).toMatchObject({ status: 'DONE' });

  const session = await send(`${base}/session`, { authorization: `Bearer ${token}` }, undefined, 'POST');
  const [cookie] = session.headers['set-cookie'];
  expect(cookie).toContain('; Path=/conquestdb;');
  const { data } = await post(base, '{ runs { nodes { sources(role: COORDINATES) { file { url } } } } }', {}, token);
  const { url } = data.runs.nodes[0].sources[0].file;
  expect(url.startsWith(`${base}/files/`)).toBe(true);
  expect((await send(`${url}?${'x'.repeat(20_000)}`, { cookie: cookie.split(';')[0] })).body).toBe(
    files['si/coords.dat'],
  );
});

it('serves the dashboard and its scripts from any view', async () => {
  for (const path of ['', '/', '/runs/abc/structure']) {
    const page = await fetch(base + path);
    const script = new URL(/src="([^"]+)"/.exec(await page.text())![1], page.url).href;
    expect(script.startsWith(`${base}/assets/`)).toBe(true);
    expect((await send(script)).status).toBe(200);
  }
});
