import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { diskFile } from '../../src/formats/disk-file.js';
import { readGrids } from '../../src/formats/grid/read.js';
import { readRun } from '../../src/ingest/read-run.js';
import { testDatabase } from '../support/database.js';
import { largestDifference } from '../support/grids.js';
import { SHARED } from '../support/scratch.js';

const corpus = (path: string) => join(SHARED, 'corpus', path);
const read = (path: string) => readGrids(diskFile(corpus(path)));

test.each(['si-static', 'mno-afm'])("the raw density of %s is PostProcessCQ's cube", async (name) => {
  const grids = (await readRun(corpus(`runs/${name}`))).datasets.filter(({ kind }) => kind === 'grid') as StoredGrid[];
  expect(grids).not.toEqual([]);
  for (const grid of grids) {
    const [cube] = read(`postprocessed/${name}/charge/${grid.name}.cube`);
    const { min, max } = await grid.combine('DIVIDE', cube).summary();
    expect(largestDifference([min!, max!], [1, 1])).toBeLessThan(5.1e-5);
  }
});

test.each([
  'bio3dview/SBMOF-1.cube',
  'iodata/aelta.cube',
  'iodata/cubegen_h2o_5points.cube',
  'pymatgen/elec.cube',
  'theochem_grid/cubegen_ch4_6_gen.cube',
  'theochem_grid/cubegen_ch4_6_gen_negative.cube',
  'xcrysden/N2O_homo+lumo.cube',
])('%s has the numbers that end its text', async (path) => {
  const series = await Promise.all(read(`wild/${path}`).map((grid) => grid.values()));
  const interleaved = Array.from(series[0], (_, at) => series.map((values) => values[at])).flat();
  const words = readFileSync(corpus(`wild/${path}`), 'latin1')
    .trim()
    .split(/\s+/);
  expect(interleaved).toEqual(words.slice(-interleaved.length).map(Number));
});

test('a cube without its atoms is refused for that', () => {
  expect(() => read('wild/cclib/water_mp2.cube')).toThrow(':7: the header promises 3 atoms');
});

test('the orbital of an old XSF file is normalised', async () => {
  expect(await read('wild/xcrysden/CO_homo.xsf')[0].square().integral()).toBeCloseTo(1, 1);
});

const excited = await testDatabase([corpus('methods/dscf-triplet')]);

test("the file and the numbers of a DeltaSCF run's density say that it is of an excited state", async () => {
  const { density } = await excited.select(
    'dscf-triplet',
    'density { export(format: CUBE) { notes } planarAverage(axis: C) { notes } fourier { export { notes } } }',
  );
  for (const { notes } of [density.export, density.planarAverage, density.fourier.export])
    expect(notes.join()).toContain('excited state');
});
