import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getIntrospectionQuery } from 'graphql';
import { expect, it } from 'vitest';
import { FIXED_BOUNDS } from '../../src/domain/limit-error.js';
import { packagePath } from '../../src/package.js';
import { DEFAULT_LIMITS, parseLimits } from '../../src/resolvers/limits.js';
import { RateLimiter } from '../../src/server/access/rate-limiter.js';
import { post } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';
import { send, testServer } from '../support/server.js';

const { store } = await testDatabase([join(EXAMPLES, 'mno-forces')]);
const { url } = await testServer(store);
const ofStructure = (selection: string) => `{ run(name: "mno-forces") { structure { ${selection} } } }`;
const nested = (levels: number, k: number) =>
  ofStructure(`atom(number: 1) { ${`neighbours(k: ${k}) { atom { `.repeat(levels)} number ${'} } '.repeat(levels)} }`);
const repeated = (count: number, make: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => make(at)).join(' ');

it.each([
  ['queryDepth', nested(12, 1)],
  ['queryDepth', `{ ${'a { '.repeat(50_000)} b ${'} '.repeat(50_001)}`],
  ['queryAliases', `{ ${repeated(501, (at) => `v${at}: version`)} }`],
  [
    'queryFields',
    `{ ...f0 } ${repeated(60, (at) => `fragment f${at} on Query { ...f${at + 1} ...f${at + 1} }`)} fragment f60 on Query { version }`,
  ],
  ['responseFields', nested(8, 20_000)],
])('refuses a query past %s with that one error', async (limit, query) => {
  const { data, errors } = await post(url, query);
  expect(errors).toMatchObject([
    { message: expect.stringContaining(`(${limit})`), extensions: { code: 'LIMIT_EXCEEDED' } },
  ]);
  expect(data ?? null).toBeNull();
});

it.each([
  ['pageRuns', '{ runs(first: 10001) { totalCount nodes { id } } }'],
  ['pageAtoms', ofStructure('atoms(first: 100001) { nodes { number } }')],
  ['structureAtoms', ofStructure('supercell(repeats: [999, 999, 999]) { atomCount }')],
  ['neighbours', ofStructure('atom(number: 1) { neighbours(k: 1000001) { distance } }')],
  ['editSteps', ofStructure(`edit(steps: [${repeated(1001, () => '{ reverse: true }')}]) { atomCount }`)],
])('names %s', async (limit, query) => {
  expect((await post(url, query)).errors).toMatchObject([
    { message: expect.stringContaining(`(${limit})`), extensions: { code: 'LIMIT_EXCEEDED' } },
  ]);
});

it('names queryBytes, whether or not the request tells its length', async () => {
  const strict = await testServer(store, { limits: { queryBytes: 1000 } });
  const query = JSON.stringify({ query: `{ version ${' '.repeat(1000)} }` });
  for (const framing of [{}, { 'transfer-encoding': 'chunked' }] as Record<string, string>[]) {
    const { status, body } = await send(
      `${strict.url}/graphql`,
      { 'content-type': 'application/json', ...framing },
      query,
    );
    expect([status, JSON.parse(body).errors]).toEqual([
      413,
      [{ message: expect.stringContaining('(queryBytes)'), extensions: { code: 'LIMIT_EXCEEDED' } }],
    ]);
  }
});

it('leaves room for introspection', async () => {
  expect((await post(url, getIntrospectionQuery())).errors).toBeUndefined();
});

it('weighs cost by the atoms touched, in workers too, and size by the bytes', async () => {
  const strict = await testServer(store, { limits: { queryCost: 20, responseBytes: 5000, queryBytes: 1000 } });
  const bonds = (from: number, count: number) =>
    ofStructure(repeated(count, (at) => `b${at}: bonds(cutoff: ${from + at}) { count }`));
  expect((await post(strict.url, bonds(2, 2))).errors).toBeUndefined();
  for (const from of [4, 40])
    expect((await post(strict.url, bonds(from, 3))).errors[0].message).toContain('(queryCost)');
  expect(
    (await post(strict.url, '{ runs { nodes { sources(role: LOG) { file { text } } } } }')).errors[0].message,
  ).toContain('(responseBytes)');
  expect(
    (
      await send(
        `${strict.url}/graphql`,
        { 'content-type': 'application/json' },
        JSON.stringify({ query: `{ version ${' '.repeat(1000)} }` }),
      )
    ).status,
  ).toBe(413);
});

it('holds a caller to a rate, and says how long to wait', async () => {
  const limiter = new RateLimiter(2);
  expect(Array.from({ length: 11 }, () => limiter.take('a', 0))).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);
  expect([limiter.take('b', 0), limiter.take('a', 500), limiter.take('a', 500)]).toEqual([0, 0, 1]);
  const slow = await testServer(store, { limits: { requestsPerSecond: 0.001 } });
  await post(slow.url, '{ version }');
  expect(await send(`${slow.url}/graphql?query={version}`)).toMatchObject({
    status: 429,
    headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
  });
});

it('reads limits from text, and documents every one', () => {
  expect(parseLimits('queryDepth=30, upload-bytes=2G,')).toEqual({ queryDepth: 30, uploadBytes: 2 ** 31 });
  for (const text of ['depth=3', 'queryDepth=0', 'queryDepth'])
    expect(() => parseLimits(text)).toThrow(/sets no limit/);
  const [changeable, fixed] = readFileSync(packagePath('docs/limits.md'), 'utf8').split('## Fixed bounds');
  expect([...fixed.matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name)).toEqual(FIXED_BOUNDS);
  const rows = changeable.matchAll(/^\| `(\w+)` +\| +(\S+) \|/gm);
  expect(parseLimits([...rows].map(([, name, value]) => `${name}=${value.replaceAll(',', '')}`).join())).toEqual(
    DEFAULT_LIMITS,
  );
});
