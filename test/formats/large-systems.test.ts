// Fields that are too narrow for a large system, as Fortran writes them.
import { expect, it } from 'vitest';
import { ANGSTROM_PER_BOHR } from '../../src/domain/units.js';
import { Diagnostics } from '../../src/formats/diagnostics.js';
import { readGrids } from '../../src/formats/grid/read.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { parseEigenvalues } from '../../src/formats/spectra/eigenvalues.js';
import { xsfFrames } from '../../src/formats/structure/xsf/read.js';
import { Scanner } from '../../src/formats/text/scanner.js';

const fit = (text: string, width: number) => (text.length > width ? '*'.repeat(width) : text.padStart(width));
const i = (width: number, value: number) => fit(String(value), width);
const f = (width: number, decimals: number, ...values: number[]) =>
  values.map((value) => fit(value.toFixed(decimals), width)).join('');
const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');

it('counts the atoms of a cube that has 100,000, and parts their fused coordinates', () => {
  const text = [
    `Conquest charge\nSampling points symmetric\n${i(5, 100_001)}${f(12, 6, 0, 0, 0)}    1\n`,
    lines(3, (axis) => i(5, 2) + f(12, 6, ...[0, 1, 2].map((each) => (each === axis ? 7000 : 0)))),
    lines(100_001, (at) => i(5, 14) + f(12, 6, 14, at / 8, 3, at / 8)),
    lines(4, (at) => `  0.00000E+00  0.${at + 1}0000E+01`),
  ].join('');
  const [grid] = readGrids(memoryFile('unnamed', text));
  expect(grid.structure!.atomCount).toBe(100_001);
  expect(grid.structure!.positions.slice(-3)).toEqual(Float64Array.of(12_500, 3, 12_500));
  return expect(grid.values()).resolves.toEqual(Float64Array.of(0, 1, 0, 2, 0, 3, 0, 4));
});

it.each([1, 2])('counts 10,000 k-points of version 1.2, with %i spins', (spins) => {
  const spin = lines(10_000, (k) => `${i(4, k + 1)}${f(12, 5, k / 1e4, 0, 0, 1e-4)}\n${i(6, 1)}${f(18, 10, k / 1e4)}`);
  const text = `#        1 eigenvalues ${i(4, 10_000)} kpoints\n# Ef: ${f(18, 10, 0.1).repeat(spins)}\n${spin.repeat(spins)}`;
  const { kPointCount, energies } = parseEigenvalues(memoryFile('eigenvalues.dat', text));
  expect(kPointCount).toBe(10_000);
  expect(energies.map((each) => each.at(-1))).toEqual(Array(spins).fill(0.9999));
  const cut = text.slice(0, -spin.length / 4);
  expect(() => parseEigenvalues(memoryFile('eigenvalues.dat', cut))).toThrow(/copied in full/);
});

it('parts the cell of a wire that is a micrometre long', () => {
  const cell = [f(14, 8, 20, 0, 0), f(14, 8, 0, 20, 0), f(14, 8, 0, 0, 12_000)].join('\n');
  const text = `CRYSTAL\nPRIMVEC 1\n${cell}\nPRIMCOORD 1\n1 1\n  Si${f(16, 8, 0, 0, 11_000)}\n`;
  const [frame] = xsfFrames(new Scanner(memoryFile('a.xsf', text)), new Diagnostics(), {});
  expect(frame.cell!.lengths[2] * ANGSTROM_PER_BOHR).toBeCloseTo(12_000, 6);
});
