import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EV_PER_HARTREE } from '../../src/domain/units.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const { ingest, select } = await testDatabase();

const lines = (values: (number | string)[], end = '\n') =>
  values.map((value) => (typeof value === 'number' ? value.toFixed(15) : value).padStart(30) + end).join('');

/** Three blocks of two points along z: the first process has the last and the first. */
const FILES = {
  ...smallRun({ settings: 'Grid.InBlockX 1\nGrid.InBlockY 1\nGrid.InBlockZ 2' }),
  'hilbert_make_blk.dat': '1 1 3\n2\n1 2 1\n1 3\n2 1\n2 1 3\n1 2\n',
  'locpsES.001': lines([5, 6, 1, -2, 0]),
  'locpsES.002': lines([3, 4, 0, 0, 0]),
};

let count = 0;
async function read(change: Record<string, string>, field = 'potential') {
  const name = `run-${count++}`;
  const files = Object.entries({ ...FILES, ...change }).map(([file, text]) => [`${name}/${file}`, text]);
  await ingest([join(writeFiles(scratchFolder(), Object.fromEntries(files)), name)]);
  const { grid, diagnostics } = await select(
    name,
    `grid: ${field} { planarAverage(axis: C) { valuesOrNull } } diagnostics { file line message }`,
  );
  return {
    values: grid?.planarAverage.valuesOrNull.map(
      (value: number) => value && Number((value / EV_PER_HARTREE).toFixed(9)),
    ),
    said: diagnostics.map(({ file, line, message }: any) => `${file}:${line}: ${message}`).join('\n'),
  };
}

test.each([
  ['as CONQUEST writes it', FILES['locpsES.002']],
  ['with CRLF', lines([3, 4, 0, 0, 0], '\r\n')],
  ['with no padding', lines([3, 4])],
  ['with a byte order mark and a blank line', `\uFEFF${FILES['locpsES.002']}\n`],
  ['with no last line end', FILES['locpsES.002'].trimEnd()],
])('a potential is read in eV %s', async (_, text) => {
  expect((await read({ 'locpsES.002': text })).values).toEqual([1, -2, 3, 4, 5, 6]);
});

test('an overflowed value is missing, and shifts no other', async () => {
  expect((await read({ 'locpsES.002': lines(['*'.repeat(30), 4, 0]) })).values).toEqual([1, -2, null, 4, 5, 6]);
});

test.each([
  [lines([3, 4, 0, 7, 0]), /locpsES.002:4: .*more follow that are not 0/],
  [lines([3]), /locpsES.002.*the file ends after 1/],
  [lines([3, 4]).slice(0, -5), /locpsES.002.*inside its last value/],
])('a file that does not fit the blocks is refused: %#', async (text, cause) => {
  expect(await read({ 'locpsES.002': text })).toEqual({ values: undefined, said: expect.stringMatching(cause) });
});

test.each([
  ['UP', 3],
  ['DOWN', 1],
  ['TOTAL', 2],
  ['DIFFERENCE', 2],
])('the exchange-correlation potential of spin %s', async (spin, value) => {
  const files = {
    Conquest_input: `Spin.SpinPolarised T\n${FILES.Conquest_input}`,
    'locpsXC_up.001': lines([3, 3, 3, 3]),
    'locpsXC_up.002': lines([3, 3, 0, 0]),
    'locpsXC_dn.001': lines([1, 1, 1, 1]),
    'locpsXC_dn.002': lines([1, 1, 0, 0]),
  };
  const { values } = await read(files, `potential(kind: EXCHANGE_CORRELATION, spin: ${spin})`);
  expect(values).toEqual(Array(6).fill(value));
});

test('a potential that the run did not ask for is warned of', async () => {
  const { said } = await read({ Conquest_input: `IO.DumpESPot F\n${FILES.Conquest_input}` });
  expect(said).toContain('This run did not write locpsES');
});
