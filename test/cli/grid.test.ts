import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertGrid, isGridConversion } from '../../src/cli/grid/convert-grid.js';
import { diskFile } from '../../src/formats/disk-file.js';
import { readGrids } from '../../src/formats/grid/read.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';

const { location } = await testDatabase([join(EXAMPLES, 'mno-afm')]);
const folder = scratchFolder();
const run = (line: string) => conquestdb([...line.split(' '), '--db', location], { cwd: folder });

test('exports a repeated, thinned spin density, which converts to XSF', async () => {
  expect(run('export mno-afm density --spin difference --repeats 2,1,1 --stride 2 -o spin.cube').status).toBe(0);
  const [cube, xsf] = ['spin.cube', 'spin.xsf'].map((name) => join(folder, name));
  expect([xsf, 'out.xyz'].map((output) => isGridConversion(cube, output))).toEqual([true, false]);
  expect(isGridConversion(join(EXAMPLES, 'water-relax/trajectory.xsf'), xsf)).toBe(false);
  await convertGrid(cube, xsf);
  const [grid] = readGrids(diskFile(xsf));
  expect([grid.shape, grid.structure!.formula]).toEqual([[32, 16, 16], 'Mn8O8']);
  expect(await grid.valueAt([0.5, 0, 0])).toBeCloseTo(0.00194, 4);
});

test('does not repeat a grid that is said to be bounded', () => {
  expect(run('export mno-afm density --bounded --repeats 2,1,1 -o twice.cube').stderr).toContain('ends along a');
});

test('asks which orbital to convert', async () => {
  writeFiles(folder, { 'mo.cube': 'a\nb\n-1 0 0 0\n1 1 0 0\n1 0 1 0\n1 0 0 1\n1 1 0 0 0\n2 7 8\n0.5 0.25\n' });
  const [input, output] = ['mo.cube', 'mo.npy'].map((name) => join(folder, name));
  await expect(convertGrid(input, output)).rejects.toThrow(/--grid[^]*mo-8/);
  await convertGrid(input, output, { grid: 2 });
  expect(readFileSync(output).readDoubleLE(128)).toBe(0.25);
});

test('lists a profile of a difference, and names the grids that there are', () => {
  const { stdout } = run('plot mno-afm profile --between 1,5 --points 3 --minus mno-afm --format csv -o -');
  expect(
    stdout
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => Number(row.split(',')[1])),
  ).toEqual([0, 0, 0]);
  expect(run('plot mno-afm slice --grid STM').stderr).toContain('It has chden_up, chden_dn');
});
