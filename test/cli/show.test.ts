import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';

const db = await testDatabase([`${EXAMPLES}/si-eos/a9.90`, `${EXAMPLES}/water-relax`]);
const run = (...words: string[]) => conquestdb([...words, ...db.flags]);
const json = (...words: string[]) => JSON.parse(run('show', ...words, '--json').stdout);

/** Diamond's bond is a quarter of the cube's diagonal. */
const BOND = (Math.sqrt(3) / 4) * 9.9 * 0.52917721067;

describe('show RUN WHAT', () => {
  it("gives diamond's neighbours, bonds, angle and space group", () => {
    const { table } = json('a9.90', 'neighbours', '--atom', '1', '--k', '5');
    expect(table.map(({ distances }: any) => distances)).toEqual(
      [1, 1, 1, 1, Math.sqrt(8 / 3)].map((each) => expect.closeTo(each * BOND, 9)),
    );
    const atoms = `${table[0].numbers},1,${table[1].numbers}`;
    expect(json('a9.90', 'angle', '--atoms', atoms).angle).toBeCloseTo((Math.acos(-1 / 3) * 180) / Math.PI, 9);
    expect(json('a9.90', 'space-group')).toMatchObject({ number: 227, symbol: 'Fd-3m' });
    const path = join(scratchFolder(), 'bonds.csv');
    run('show', 'a9.90', 'bond-lengths', '--pair-cutoff', 'Si-Si=3', '-o', path);
    const rows = readFileSync(path, 'utf8').trim().split('\n');
    expect(rows[0]).toBe('From,To,Pair,Length (Å),Image');
    expect(rows.slice(1).map((row) => Number(row.split(',')[3]))).toEqual(Array(16).fill(expect.closeTo(BOND, 9)));
  });

  it('edits the structure first, in the order given', () => {
    const { table } = json('a9.90', 'coordination', '--supercell', '2', '--edit', 'remove 1', '--edit', 'replace 1 Ge');
    expect(table[0]).toMatchObject({ numbers: 1, elements: 'Ge' });
    expect([3, 4].map((count) => table.filter(({ counts }: any) => counts === count).length)).toEqual([4, 59]);
    const { stdout } = run('export', 'a9.90', '--format', 'conquest', '--edit', 'primitive', '--edit', 'fix 2 z');
    expect(stdout).toMatch(/^\s*2\n.*T\s+T\s+T\n.*T\s+T\s+F\n$/m);
  });

  it('says what is wrong in the words of the command line', () => {
    expect(run('show', 'water-relax', 'angle')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Give --atoms'),
    });
    expect(run('show', 'water-relax', 'atoms', '--edit', 'remove').stderr).toContain('Write it like "remove ATOMS"');
  });
});
