import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { columns, sql } from '../../src/store/database/sql.js';
import { readRuns } from '../../src/store/runs/run-parts.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const { store, context, ingest, execute } = await testDatabase([join(EXAMPLES, 'si-cutoff')]);
const { database } = store;
const { runs } = await context().findRuns({}, { first: 10 });

afterEach(() => vi.unstubAllEnvs());

it('binds every value, in order, and never writes one into the text', () => {
  const query = sql`SELECT ${columns('a')} WHERE ${sql`b = ${"';--"}`} AND c = ${2}`;
  expect(query.statementFor('sqlite')).toEqual({ text: 'SELECT "a" WHERE b = ? AND c = ?', values: ["';--", 2] });
  expect(query.statementFor('postgresql').text).toBe('SELECT "a" WHERE b = $1 AND c = $2');
});

it.each(['UTC', 'Asia/Kathmandu'])(
  "reads a run as Prisma's client does, and pages by date, in the zone %s",
  async (zone) => {
    vi.stubEnv('TZ', zone);
    const rows = await (await database.client()).run.findMany({ orderBy: [{ startedAt: 'asc' }, { sortKey: 'asc' }] });
    const read = await readRuns(
      database,
      rows.map(({ id }) => id),
    );
    expect(rows[0].startedAt).toBeInstanceOf(Date);
    expect(read).toMatchObject(
      rows.map(({ startedAt, ingestedAt, volume, energyPerAtom, atomCount, note }) => ({
        startedAt,
        ingestedAt,
        volume,
        energyPerAtom,
        atomCount,
        note,
      })),
    );
    const order = { field: 'DATE', descending: false } as const;
    const { endCursor } = await context().findRuns({}, { order, first: 1 });
    const rest = await context().findRuns({}, { order, first: 9, after: endCursor });
    expect(rest.runs.map(({ id }) => id)).toEqual(rows.slice(1).map(({ id }) => id));
  },
);

it('takes more ids and words than a statement may have values or depth', async () => {
  const ids = [...Array.from({ length: 70_000 }, (_, at) => `"{\\${at},`), runs[1].id];
  expect(await context().countRuns({ ids })).toBe(1);
  expect(await context().countRuns({ ids: [] })).toBe(0);
  expect(await context().countRuns({ search: Array.from({ length: 1500 }, (_, at) => `w${at}`).join(' ') })).toBe(0);
});

it.each([
  ['a NUL', 'where: { search: "si\\u0000x" }'],
  [
    'a cursor with no such date',
    `orderBy: { field: DATE }, after: "${Buffer.from('["DATE",false,1e99,"a","b"]').toString('base64url')}"`,
  ],
])('refuses %s as bad input', async (_, args) => {
  const { errors } = await execute(`{ runs(${args}) { nodes { id } } }`);
  expect(errors[0].extensions.code).toBe('BAD_INPUT');
});

it('names the limit on the words of a search', async () => {
  const search = Array.from({ length: 70_000 }, (_, at) => at).join(' ');
  const { errors } = await execute(`{ runs(where: { search: "${search}" }) { nodes { id } } }`);
  expect(errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  expect(errors[0].message).toContain('filterConditions');
});

it('sees each later write, whatever it read or failed to read before', async () => {
  const hundred = sql`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 25) SELECT "id" FROM "Run", n LIMIT 100`;
  expect(await database.rows(hundred)).toHaveLength(100);
  await ingest([writeFiles(join(scratchFolder(), 'a'), smallRun())]);
  expect(await context().countRuns({})).toBe(5);
  await expect(
    database.rows(sql`SELECT abs(-9223372036854775807 - "atomCount" / "atomCount") FROM "Run"`),
  ).rejects.toThrow(/overflow|out of range/);
  await ingest([writeFiles(join(scratchFolder(), 'b'), smallRun())]);
  expect(await context().countRuns({})).toBe(6);
});
