import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAGNET, read, rounded, textOf } from '../formats/structure/samples.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';

const cwd = writeFiles(scratchFolder(), {
  'bare.dat': '5 0 0\n0 5 0\n0 0 5\n2\n0 0 0 1 T T T\n1.5 0 0 2 T T F\n',
  'magnet.vesta': textOf(MAGNET, 'VESTA', { vectors: 'SPINS' }),
  'h2.xyz': '2\n\nH 0 0 0\nH 0.8 0 0\n2\n\nH 0 0 0\nH 0.7 0 0\n',
  'empty.dat': '',
  'h.cube': 'title\n\n1 0 0 0\n2 3 0 0\n2 0 3 0\n2 0 0 3\n1 1.0 1.0 2.0 3.0\n1 2 3 4 5 6 7 8\n',
  'loaded.mjs': "(await import('node:module')).register('./hooks.mjs', import.meta.url);",
  'hooks.mjs': `export function resolve(name, context, next) {
    if (name === 'libsql') throw new Error(name);
    return next(name, context);
  }
  export async function load(url, context, next) {
    const loaded = await next(url, context);
    if (/GraphQLSchema|PrismaClient/.test(String(loaded.source))) throw new Error(url);
    return loaded;
  }`,
});
const run = (line: string, env = {}) => conquestdb(line.split(' '), { cwd, env: { ...process.env, ...env } });
const written = (name: string) => read(readFileSync(join(cwd, name)));

test('convert tells what is wrong with a file before what is wrong with the options for it', () => {
  expect(run('convert empty.dat - --format xyz --units bohr').stderr).toContain('empty.dat: the file is empty');
});

test('convert takes the species, unit and form of a bare file', () => {
  const line = 'convert bare.dat POSCAR --species 1=C,2=O --units Å --form cartesian --supercell 2x1x1';
  expect(run(line)).toMatchObject({
    status: 0,
    stderr: 'Wrote POSCAR\nnote: The atoms are grouped by element, so their numbers change.\n',
  });
  const { structure } = written('POSCAR');
  expect([structure.formula, rounded([structure.distance([1, 3])], 4)]).toEqual(['C2O2', [2.8346]]);
});

test('convert loads neither the store nor GraphQL', () => {
  expect(run('convert h2.xyz - --format extxyz', { NODE_OPTIONS: '--import ./loaded.mjs' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(run('query {version}', { NODE_OPTIONS: '--import ./loaded.mjs' }).status).toBe(1);
});

test("a command that only reads does not load Prisma's client", () => {
  writeFiles(cwd, {
    'no-prisma.mjs': "(await import('node:module')).register('./prisma-hook.mjs', import.meta.url);",
    'prisma-hook.mjs':
      'export const resolve = (name, context, next) => next(name.replace("query_compiler", "refused"), context);',
  });
  const env = { NODE_OPTIONS: '--import ./no-prisma.mjs' };
  expect(run('ingest h.cube --db read', env).status).toBe(1);
  expect(run('ingest h.cube --db read').status).toBe(0);
  for (const line of ['ingest h.cube', 'list', 'show h.cube']) expect(run(`${line} --db read`, env).status).toBe(0);
});

test('VESTA to CONQUEST follows the species map, and reports it', () => {
  const { stdout, stderr } = run('convert magnet.vesta - --format conquest --species 1=O,2=Mn,3=Mn');
  expect([...read(stdout).structure.speciesIndices]).toEqual([1, 2, 0, 0]);
  expect(stderr).toContain('1 = O (2 atoms), 2 = Mn_up (1 atom), 3 = Mn_down (1 atom)');
});

test('all frames go to a format that holds them, and one to a format that does not', () => {
  run('convert h2.xyz h2.axsf');
  expect(written('h2.axsf').frames).toHaveLength(2);
  run('convert h2.xyz h2.cif --frame 1 --cell 8,8,8');
  expect(written('h2.cif').structure.distance([1, 2])).toBeCloseTo(0.8 / 0.52917721067, 9);
});

test('a cube gives its grid to a grid format, and its atoms to any other', () => {
  expect(run('convert h.cube - --format xsf --supercell 2,1,1').stdout).toMatch(/PRIMCOORD\n2 1\n[^]*DATAGRID/);
  expect(rounded(read(run('convert h.cube - --format cif').stdout).structure.positions)).toEqual([1, 2, 3]);
});

test.each([
  ['convert bare.dat out.cif', 1, '--species 1=SYMBOL,2=SYMBOL'],
  ['convert magnet.vesta out.cif --supercell 1000,1000,1000', 1, 'a structure may have'],
  ['convert h2.xyz out.cif --stride 2', 2, 'does not apply to a structure'],
  ['convert h2.xyz out.cif --format mol2', 2, 'is not a structure format'],
])('%s is refused, and writes nothing', (line, status, message) => {
  expect(run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, 'out.cif'))).toBe(false);
});

test("export writes a run's structure and its sources", async () => {
  const { location, select } = await testDatabase([join(EXAMPLES, 'water-relax')]);
  const { structure } = await select(
    'water-relax',
    'structure(at: INITIAL) { supercell(repeats: [1, 2, 1]) { positions(unit: BOHR) } }',
  );
  expect(run(`export water-relax --db ${location} --stage initial --supercell 1,2,1 -o start.xsf`).status).toBe(0);
  expect(rounded(written('start.xsf').structure.positions)).toEqual(rounded(structure.supercell.positions));
  const input = readFileSync(join(EXAMPLES, 'water-relax/Conquest_input'), 'utf8');
  expect(run(`export water-relax source Conquest_input --db ${location}`).stdout).toBe(input);
});
