import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createToken } from '../../src/store/tokens.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';
import { send, testServer } from '../support/server.js';

const molecule = `${writeFiles(scratchFolder(), { 'co.xyz': '2\n\nC 0 0 0\nO 0 0 1.13\n' })}/co.xyz`;
const db = await testDatabase([...['si-eos', 'mno-afm', 'water-relax'].map((name) => `${EXAMPLES}/${name}`), molecule]);
const { url } = await testServer(db.store, { threads: 0, runsJobs: false });

async function get(path: string, query: Record<string, string> = {}, headers = {}, base = url) {
  const { status, body } = await send(`${base}/optimade${path}?${new URLSearchParams(query)}`, headers);
  return { status, ...JSON.parse(body) };
}
const found = async (filter: string, more = {}) => {
  const { data, errors } = await get('/v1/structures', { filter, response_fields: '_conquestdb_name', ...more });
  return errors?.[0] ?? data.map(({ attributes }: any) => attributes._conquestdb_name);
};
const all = (await get('/v1/structures')).data.map(({ attributes }: any) => attributes);

it('tells its version, endpoints and properties', async () => {
  expect((await send(`${url}/optimade/versions`)).body).toBe('version\n1\n');
  expect(await get('/v1/info')).toMatchObject({
    data: { attributes: { api_version: '1.2.0' } },
    meta: { provider: { prefix: 'conquestdb' } },
  });
  expect((await get('/v1/links')).data).toMatchObject([
    { attributes: { base_url: `${url}/optimade`, link_type: 'root' } },
  ]);
  expect((await get('/v1/info/structures')).data.properties._conquestdb_volume).toMatchObject({
    'x-optimade-unit': 'angstrom^3',
    sortable: true,
  });
  expect([
    (await get('/v2/info')).status,
    (await get('/v1/versions')).status,
    (await get('/v1/structures/none')).status,
  ]).toEqual([553, 404, 404]);
});

it("gives GraphQL's numbers", async () => {
  const run = await db.select('mno-afm', 'id energy structure { positions cell { vectors } }');
  const { attributes } = (await get(`/v1/structures/${run.id}`)).data;
  expect(attributes.cartesian_site_positions.flat()).toEqual(run.structure.positions);
  expect(attributes).toMatchObject({
    _conquestdb_energy: run.energy,
    lattice_vectors: run.structure.cell.vectors,
    elements: ['Mn', 'O'],
    elements_ratios: [0.5, 0.5],
    chemical_formula_anonymous: 'AB',
    nperiodic_dimensions: 3,
  });
  expect(attributes.species.map(({ chemical_symbols }: any) => chemical_symbols[0])).toEqual(['Mn', 'O']);
  expect(new Set(attributes._conquestdb_labels_at_sites).size).toBe(3);
  expect(await found(`_conquestdb_energy = ${run.energy}`)).toEqual(['mno-afm']);
});

it.each([
  ['elements HAS ALL "O","Mn"', ['mno-afm']],
  ['elements HAS ONLY "C","O","H" AND nelements = 2 AND chemical_formula_anonymous = "A2B"', ['water-relax']],
  ['elements:elements_ratios HAS "H":>0.6', ['water-relax']],
  ['elements HAS "Co" OR chemical_formula_reduced STARTS "co"', []],
  ['chemical_formula_descriptive ENDS WITH "O4" AND 8 = nsites', ['mno-afm']],
  ['nperiodic_dimensions = 0 AND _conquestdb_energy IS UNKNOWN', ['co.xyz']],
  ['NOT _other_thing = 1', []],
  ['last_modified < "2020-01-01T00:00:00Z" OR elements LENGTH > 2', []],
  [`_conquestdb_name = "x' OR 1=1 --" OR _conquestdb_name CONTAINS "%"`, []],
])('finds by %s', async (filter, names) => {
  expect(await found(filter)).toEqual(names);
});

it.each([
  ['nsites >', '400'],
  ['colour = "red"', '400'],
  ['_conquestdb_colour = 1', '400'],
  ['last_modified > "yesterday"', '400'],
  [`${'('.repeat(5000)}nsites = 1${')'.repeat(5000)}`, '400'],
  ['nsites = "8"', '501'],
  ['species_at_sites HAS "Si"', '501'],
  ['species.name HAS "Si"', '501'],
])('refuses a filter, case %#', async (filter, status) => {
  expect((await found(filter)).status).toBe(status);
});

it('agrees with three-valued logic on random filters', async () => {
  type Tried = [text: string, holds: (entry: any) => boolean | null];
  const compared = (name: string, values: number[]) =>
    fc
      .tuple(fc.constantFrom('<', '>=', '!='), fc.constantFrom(...values))
      .map(([operator, value]): Tried => [
        `${name}${operator}${value}`,
        ({ [name]: own }) =>
          own === null ? null : operator === '<' ? own < value : operator === '>=' ? own >= value : own !== value,
      ]);
  const simple = fc.oneof(
    compared('nsites', [2, 3.5, 8]),
    compared('nelements', [1, 2]),
    compared('_conquestdb_volume', [100, 160]),
    compared('_conquestdb_total_moment', [-1, 1]),
    fc
      .constantFrom('O', 'Si', 'S')
      .map((symbol): Tried => [`elements HAS "${symbol}"`, ({ elements }) => elements.includes(symbol)]),
  );
  const { filter } = fc.letrec<{ filter: Tried }>((tie) => ({
    filter: fc.oneof(
      { maxDepth: 3 },
      simple,
      tie('filter').map(([text, holds]): Tried => [
        `NOT (${text})`,
        (entry) => (holds(entry) === null ? null : !holds(entry)),
      ]),
      fc.tuple(tie('filter'), fc.boolean(), tie('filter')).map(([[a, first], isOr, [b, second]]): Tried => [
        `(${a}) ${isOr ? 'OR' : 'AND'} (${b})`,
        (entry) => {
          const both = [first(entry), second(entry)];
          return both.includes(isOr) ? isOr : both.includes(null) ? null : !isOr;
        },
      ]),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(filter, async ([text, holds]) => {
      expect(await found(text)).toEqual(all.filter(holds).map((entry: any) => entry._conquestdb_name));
    }),
    { numRuns: 60 },
  );
});

it('sorts, with unknown values last, and pages through all', async () => {
  const volumes = [];
  let next = `${url}/optimade/v1/structures?sort=-_conquestdb_volume&page_limit=4&response_fields=_conquestdb_volume`;
  while (next) {
    const { data, links, meta } = JSON.parse((await send(next)).body);
    expect(meta).toMatchObject({ data_returned: 10, more_data_available: links.next !== null });
    volumes.push(...data.map(({ attributes }: any) => attributes._conquestdb_volume));
    next = links.next;
  }
  expect(volumes).toEqual(
    all.map((entry: any) => entry._conquestdb_volume).sort((a: any, b: any) => (b ?? 0) - (a ?? 0)),
  );
  expect((await get('/v1/structures', { page_limit: '99999' })).status).toBe(403);
  expect((await get('/v1/structures', { sort: 'species' })).status).toBe(400);
});

describe('with tokens', () => {
  it("shows each token only its projects' runs", async () => {
    const guarded = await testDatabase();
    await guarded.ingest([molecule], { project: 'open' });
    const [secret] = (await guarded.ingest([`${EXAMPLES}/si-bands`], { project: 'secret' })).runs;
    const token = await createToken(guarded.store.database, { name: 'guest', projects: ['open'], canWrite: false });
    const base = (await testServer(guarded.store, { threads: 0, runsJobs: false })).url;
    const headers = { authorization: `Bearer ${token.secret}` };
    expect(await get('/v1/structures', {}, {}, base)).toMatchObject({ status: 401, errors: [{ status: '401' }] });
    expect((await get('/v1/structures', { filter: 'nsites > 0 OR nsites < 0' }, headers, base)).meta).toMatchObject({
      data_returned: 1,
      data_available: 1,
    });
    expect((await get(`/v1/structures/${secret.id}`, {}, headers, base)).status).toBe(404);
  });
});
