import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { auditServer } from 'graphql-http';
import { expect, it } from 'vitest';
import { EXAMPLE_QUERIES } from '../../src/server/example-queries.js';
import { post } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { testServer } from '../support/server.js';
import { EXAMPLES } from '../support/scratch.js';

const { store } = await testDatabase([EXAMPLES]);
const { url, logged } = await testServer(store);

it.each(EXAMPLE_QUERIES.map((query) => [/query (\w+)/.exec(query)![1], query]))(
  'answers the example %s',
  async (_, query) => {
    const { data, errors } = await post(url, query);
    expect(errors).toBeUndefined();
    expect(data.runs.nodes.length).toBeGreaterThan(0);
  },
);

it('serves GraphiQL with its scripts inside the page', async () => {
  const page = await (await fetch(`${url}/graphql`, { headers: { accept: 'text/html' } })).text();
  expect(page.includes('query Neighbours')).toBe(true);
  expect(page.match(/<(script|link)[^>]*(src|href)="https?:[^>]*>/g)).toBeNull();
});

it('serves a stored file as an attachment, never as a page', async () => {
  const { data } = await post(url, '{ run(name: "examples/water-relax") { sources(role: LOG) { file { url } } } }');
  const address: string = data.run.sources[0].file.url;
  expect(await (await fetch(address)).text()).toBe(readFileSync(join(EXAMPLES, 'water-relax/relax.log'), 'utf8'));
  const { headers } = await fetch(address.replace(/[^/]+$/, encodeURIComponent('../é"\r\nx: y.html')));
  expect(headers.get('content-type')).toBe('text/plain; charset=utf-8');
  expect(headers.get('content-disposition')).toBe(
    `attachment; filename="___x_ y.html"; filename*=UTF-8''_%C3%A9_x_%20y.html`,
  );
  expect((await fetch(`${url}/files/nonsense/a.txt`)).status).toBe(404);
});

it('tells a fault of the query plainly', async () => {
  expect((await post(url, '{ runs { nope } }')).errors[0].message).toMatch(/Cannot query field "nope"/);
  expect((await post(url, 'query ($n: Int) { runs(first: $n) { totalCount } }', { n: 'x' })).errors[0].message).toMatch(
    /\$n/,
  );
  expect((await post(url, '{ run { id } }')).errors).toMatchObject([
    { extensions: { code: 'BAD_INPUT' }, path: ['run'] },
  ]);
});

it('masks and logs a fault of its own', async () => {
  await (
    await store.database.client()
  ).structure.updateMany({
    where: { run: { name: 'examples/scf-not-converged' } },
    data: { outline: 'secret' },
  });
  const reply = await post(url, '{ run(name: "examples/scf-not-converged") { structure { formula } } }');
  expect(reply.errors).toMatchObject([{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
  expect(JSON.stringify(reply)).not.toContain('secret');
  expect(logged.join()).toContain('secret');
});

it('says when its port is taken', async () => {
  await expect(testServer(store, { port: Number(new URL(url).port) })).rejects.toThrow(/in use.*--port/);
});

it('gives long lists whole and in their places, beside an error too', async () => {
  const lists = 'supercell(repeats: [5, 5, 5]) { positions n: speciesNumbers last: atom(number: 1000) { position } }';
  const { data, errors } = await post(
    url,
    `{ runs(where: { formula: "MnO" }) { nodes {
    good: structure { ${lists} } bad: structure { ${lists} distance(atoms: [1]) } } } }`,
  );
  expect(errors).toHaveLength(2);
  for (const { good, bad } of data.runs.nodes) {
    const { positions, n, last } = good.supercell;
    expect([bad, positions.length, positions.slice(-3), n.length, n.at(-1)]).toEqual([
      null,
      3000,
      last.position,
      1000,
      3,
    ]);
  }
});

it('passes the GraphQL-over-HTTP audit', async () => {
  const results = await auditServer({ url: `${url}/graphql` });
  expect(results.length).toBeGreaterThan(50);
  expect(results.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
});

it('logs each request as JSON, and counts it in /metrics', async () => {
  await post(url, '{ version }');
  expect(await (await fetch(`${url}/metrics`)).text()).toMatch(
    /^conquestdb_request_duration_seconds_count\{route="\/graphql",status="200"\} \d+$/m,
  );
  expect(logged.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ msg: 'request', route: '/graphql', status: 200 }),
  );
});
