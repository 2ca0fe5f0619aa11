import { expect, test } from 'vitest';
import { Structure } from '../../src/domain/structure/structure.js';
import { ANGSTROM_PER_BOHR } from '../../src/domain/units.js';
import { fileOf, gridOf, largestDifference, SKEWED, wave } from '../support/grids.js';
import { python } from '../support/python.js';
import { scratchFolder, writeFiles } from '../support/scratch.js';

test('ASE and NumPy read what is written, and SciPy interpolates alike', async () => {
  const grid = gridOf(wave, { shape: [34, 5, 7], structure: Structure.of([['Mn', [1, 2, 3]]], SKEWED) });
  const values = await grid.values();
  const folder = writeFiles(scratchFolder(), {
    'a.cube': await fileOf(grid, 'CUBE'),
    'a.xsf': await fileOf(grid, 'XSF'),
    'a.npy': await fileOf(grid, 'NPY'),
    'complex.npy': await fileOf(grid.with({ imaginary: values.map((value) => -2 * value) }), 'NPY'),
  });
  const fractional = [0.987, -0.13, 1.41] as const;
  const peer = python(
    `
import os, numpy
from ase.io.cube import read_cube
from ase.io.xsf import read_xsf
from scipy.ndimage import map_coordinates
os.chdir(data['folder'])
cube, xsf, npy = read_cube(open('a.cube')), read_xsf(open('a.xsf'), read_data=True), numpy.load('a.npy')
result = dict(cube=cube['data'].ravel(), xsf=xsf[0][:-1, :-1, :-1].ravel(), npy=npy.ravel(),
    imaginary=numpy.load('complex.npy').imag.ravel() / -2,
    lengths=[[*atoms.cell.array.ravel(), *atoms.positions.ravel()] for atoms in (cube['atoms'], xsf[-1])],
    linear=map_coordinates(npy, (numpy.array(data['fractional']) * npy.shape)[:, None], order=1, mode='grid-wrap')[0])`,
    { folder, fractional },
  );
  for (const text of [peer.cube, peer.xsf]) expect(largestDifference(text, values)).toBeLessThan(5.1e-6);
  for (const binary of [peer.npy, peer.imaginary]) expect(largestDifference(binary, values)).toBe(0);
  const lengths = [...SKEWED.vectors.flat(), 1, 2, 3].map((length) => length * ANGSTROM_PER_BOHR);
  for (const theirs of peer.lengths) expect(largestDifference(theirs, lengths)).toBeLessThan(1e-7);
  expect(await grid.valueAt(fractional, 'LINEAR')).toBeCloseTo(peer.linear, 12);
});
