import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';

const root = scratchFolder();

/** Lengths are in Å, the energy in eV and the stress in eV/Å³. */
function write(name: string, edges: number[], atoms: string[], energy: number, stress = [0, 0, 0]) {
  const diagonal = ([x, y, z]: number[]) => `"${x} 0 0 0 ${y} 0 0 0 ${z}"`;
  const head = `Lattice=${diagonal(edges)} Properties=species:S:1:pos:R:3 energy=${energy} stress=${diagonal(stress)}`;
  writeFileSync(join(root, `${name}.extxyz`), [atoms.length, head, ...atoms, ''].join('\n'));
}

const column = (...symbols: string[]) => symbols.map((symbol, at) => `${symbol} 0 0 ${2 * at}`);
write('phases-li', [3, 3, 2], column('Li'), -2);
write('phases-o', [3, 3, 4], column('O', 'O'), -10);
write('phases-oxide', [3, 3, 6], column('Li', 'O', 'Li'), -15);
write('phases-peroxide', [3, 3, 4], column('Li', 'O'), -9.8);
write('surface-bulk', [4, 4, 2], column('Al'), -3);
write('surface-slab', [4, 4, 20], column('Al', 'Al', 'Al'), -7);
for (const strain of [-0.01, 0, 0.01])
  write(`strains-x${strain}`, [3 * (1 + strain), 3, 3], column('Po'), -1, [strain, strain / 4, strain / 4]);

const db = await testDatabase([
  ...readdirSync(root).map((name) => join(root, name)),
  ...['si-eos', 'si-cutoff'].map((name) => join(EXAMPLES, name)),
]);
const run = (...args: string[]) => conquestdb(['compare', ...args, '--db', db.location]);
const compare = async (prefix: string, selection: string) =>
  (await db.query(`{ compare(where: { namePrefix: "${prefix}" }) { ${selection} } }`)).compare;

it('prints a hull with its products, and draws it', () => {
  const path = join(root, 'hull.svg');
  expect(run('--prefix', 'phases', '--hull', '-o', path).stdout).toMatch(
    /LiO +-1\.4000 +0\.1000 +no +75\.0% Li2O \+ 25\.0% O/,
  );
  expect(readFileSync(path, 'utf8')).toContain('Li₂O');
});

it('gives a surface energy in both units', async () => {
  const { surfaceEnergies } = await compare(
    'surface',
    'surfaceEnergies { entries { area energy energyJoules references { name } } }',
  );
  expect(surfaceEnergies.entries).toMatchObject([
    { area: expect.closeTo(16, 9), energy: expect.closeTo(1 / 16, 9), energyJoules: expect.closeTo(1.00136, 5) },
  ]);
  expect(surfaceEnergies.entries[0].references[0].name).toContain('bulk');
});

it('offers the analysis of a folder, and fits its strains in GPa', () => {
  expect(run('--prefix', 'strains').stderr).toMatch(/^note: These runs form a set of strains\. Add --elastic/);
  const fit = JSON.parse(run('--prefix', 'strains', '--elastic', '--json').stdout);
  expect(fit.constants.map(({ value }: any) => value)).toEqual([
    expect.closeTo(160.218, 3),
    expect.closeTo(40.054, 3),
    null,
  ]);
  expect(fit.notes).toEqual([expect.stringContaining('leave C44 open')]);
});

it('finds the studies among real runs', async () => {
  const { studies } = await compare('si-', 'studies { kind flags runs { name } }');
  expect(studies.map(({ kind, flags, runs }: any) => [kind, flags, runs.length])).toEqual([
    ['VOLUMES', '--eos', 7],
    ['CONVERGENCE', '--convergence Grid.GridCutoff', 4],
  ]);
});

it('gives the lattice constant at the minimum of an equation of state', async () => {
  const { equationOfState: fit } = await compare('si-eos/', 'equationOfState { volume latticeConstants cellLengths }');
  const edges = [0, 1, 2].map(() => expect.closeTo(Math.cbrt(fit.volume), 6));
  expect(fit).toMatchObject({ latticeConstants: edges, cellLengths: edges });
});
