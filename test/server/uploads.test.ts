import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { ingestRemotely } from '../../src/client/ingest-remotely.js';
import { tarOf, under } from '../support/archives.js';
import { afterFile } from '../support/clean-up.js';
import { launch } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { copyExample, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { finishedJob, send, testServer, upload } from '../support/server.js';
import { revisionsIn } from '../support/snapshots.js';

const { store, query } = await testDatabase();
const limits = { uploadBytes: 1e6, unpackedBytes: 3e6, unpackedEntries: 50 };
const { url } = await testServer(store, { limits });
const ingested = async (search: string, content: Buffer) => finishedJob(url, await upload(url, search, content));

it('tells a subscriber of a job until it is done, and never overwrites a namesake', async () => {
  const id = await upload(
    url,
    'name=calcs.tgz&project=drop&tag=new&species=1=Ge',
    gzipSync(tarOf(under('calcs/si', smallRun()))),
  );
  const subscription = JSON.stringify({
    query: `subscription { job(id: "${id}") { status done total report { runs { run { formula tags } } } } }`,
  });
  const { body } = await send(
    `${url}/graphql`,
    { accept: 'text/event-stream', 'content-type': 'application/json' },
    subscription,
  );
  const events = [...body.matchAll(/^data: (\{.*)$/gm)].map(([, json]) => JSON.parse(json).data.job);
  expect(events[0].report).toBeNull();
  expect(events.at(-1)).toEqual({
    status: 'DONE',
    done: 1,
    total: 1,
    report: { runs: [{ run: { formula: 'Ge2', tags: ['new'] } }] },
  });
  expect((await ingested('name=calcs.tar&project=drop', tarOf(under('calcs/si', smallRun())))).report.unchanged).toBe(
    1,
  );
  expect(
    (await ingested('name=calcs.tar&project=drop', tarOf(under('calcs/si', smallRun({ atoms: 1 }))))).report.runs,
  ).toMatchObject([{ name: 'calcs/si~2' }]);
});

it('lets an upload read and write nothing outside itself', async () => {
  const outside = writeFiles(scratchFolder(), { 'coords.dat': smallRun({ atoms: 3, side: 30 })['coords.dat'] });
  const [secret, up] = [join(outside, 'coords.dat'), '../'.repeat(12)];
  const naming = (path: string) => ({
    Conquest_input: smallRun({ settings: `IO.Coordinates ${path}` }).Conquest_input,
  });
  const { report } = await ingested(
    'name=odd.tar&project=odd',
    tarOf({
      ...under('absolute', naming(secret)),
      ...under('climbing', naming(up + secret)),
      ...under('symlink', { ...naming('c'), c: { symlink: secret } }),
      ...under('hardlink', { ...naming('c'), c: { link: secret } }),
      ...under('through', { ...naming('d/coords.dat'), d: { symlink: up + outside } }),
      ...under('chain', { ...naming('top/../x'), top: { symlink: '..' }, x: { symlink: 'top/../upload' } }),
      ...under('inside', { ...naming('../lib/c'), 'Si.ion': { symlink: 'nowhere' } }),
      lib: { symlink: 'library' },
      'library/c': smallRun()['coords.dat'],
      out: { symlink: outside },
      'out/planted': 'x',
      [`${up}${outside}/climbed`]: 'x',
      [`${outside}/absolute`]: 'x',
    }),
  );
  expect(report.runs.filter(({ formula }: any) => formula)).toMatchObject([{ name: 'odd/inside', formula: 'Si2' }]);
  expect(report.runs).toHaveLength(7);
  expect(report.problems.map(({ message }: any) => /leads out of the archive/.test(message))).toEqual([true, true]);
  expect(['planted', 'climbed', 'absolute'].filter((name) => existsSync(join(outside, name)))).toEqual([]);
});

it('refuses an upload past a limit, and keeps none of it', async () => {
  await expect(upload(url, 'name=big.tar', Buffer.alloc(2e6))).rejects.toThrow(/^413 .*uploadBytes/);
  await expect(upload(`${url}`, 'project=x', 'x')).rejects.toThrow(/^400 /);
  const many = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`f${at}`, '']));
  expect(await ingested('name=many.tar', tarOf(many))).toMatchObject({
    status: 'FAILED',
    error: expect.stringContaining('unpackedEntries'),
  });
  expect(await ingested('name=wide.tar.gz', gzipSync(tarOf({ zeros: Buffer.alloc(9e6) })))).toMatchObject({
    error: expect.stringContaining('unpackedBytes'),
  });
  const nested = await ingested(
    'name=nested.tar',
    tarOf(under('si', { ...smallRun(), 'Conquest_out.gz': gzipSync(Buffer.alloc(9e6)) })),
  );
  expect(nested.report).toMatchObject({ runs: [], problems: [{ message: expect.stringContaining('unpackedBytes') }] });
  await expect
    .poll(async () => (await store.chunks.store.list()[Symbol.asyncIterator]().next()).done, { timeout: 20_000 })
    .toBe(true);
});

it('allocates nothing for a header that claims a billion atoms', async () => {
  const { report } = await ingested(
    'name=claim.tar&project=claim',
    tarOf(under('si', { ...smallRun(), 'coords.dat': '9 0 0\n0 9 0\n0 0 9\n1000000000\n0 0 0 1 T T T\n' })),
  );
  expect(report.runs[0].diagnostics).toContainEqual({
    severity: 'ERROR',
    message: expect.stringMatching(/promises 1000000000 atoms/),
  });
});

/** Passes requests on to the server, but hangs up on the first upload. */
async function unreliableProxy() {
  const uploads: number[] = [];
  const proxy = createServer((incoming, outgoing) => {
    if (incoming.url!.startsWith('/uploads?') && uploads.push(Number(incoming.headers['content-length'])) === 1)
      return void incoming.destroy();
    const passed = request(url + incoming.url, { method: incoming.method, headers: incoming.headers }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode!, reply.headers)),
    );
    incoming.pipe(passed);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  afterFile(() => proxy.close().closeAllConnections());
  return { uploads, address: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}` };
}

it('sends from a cluster only what changed, with its outside files, and tries again', async () => {
  const root = join(scratchFolder(), 'cluster');
  copyExample('water-relax', join(root, 'water'));
  const { Conquest_input, 'coords.dat': coordinates } = smallRun({ settings: 'IO.Coordinates ../coords.dat' });
  writeFiles(root, { 'si/Conquest_input': Conquest_input, 'real.dat': coordinates });
  symlinkSync('real.dat', join(root, 'coords.dat'));
  const { uploads, address } = await unreliableProxy();

  const first = await launch(['ingest', root, '--server', address, '--project', 'sent', '--json'], {
    XDG_CONFIG_HOME: scratchFolder(),
    CONQUESTDB_ORIGIN: 'a',
  }).ended;
  expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining('trying again') });
  expect(await revisionsIn(store)).toMatchObject(await revisionsIn((await testDatabase([root])).store));

  const again = (origin = 'a') => ingestRemotely([root], { server: address, project: 'sent', origin });
  expect(await again()).toEqual({
    ...JSON.parse(first.stdout),
    added: 0,
    unchanged: 2,
    runs: JSON.parse(first.stdout).runs.map((run: any) => ({ ...run, outcome: 'unchanged' })),
  });
  expect(uploads).toHaveLength(2);
  writeFiles(root, { 'real.dat': smallRun({ atoms: 1 })['coords.dat'] });
  expect(await again()).toMatchObject({ updated: 1, unchanged: 1 });
  expect(uploads[2]).toBeLessThan(uploads[1] / 5);
  await again('another cluster');
  expect((await query('{ runs(where: { project: "sent" }) { totalCount } }')).runs.totalCount).toBe(4);
});
