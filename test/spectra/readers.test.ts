import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FormatError } from '../../src/formats/format-error.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { parseBandStructure } from '../../src/formats/spectra/band-structure.js';
import { parseDos } from '../../src/formats/spectra/dos.js';
import { parseEigenvalues } from '../../src/formats/spectra/eigenvalues.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { EXAMPLES, smallRun } from '../support/scratch.js';
import { atomFile, dosText, eigenvaluesText, EV, worst } from './files.js';

const EIGENVALUES = eigenvaluesText(
  [
    [
      [-0.5, 0.25],
      [-0.4, 0.125],
    ],
  ],
  [0],
);
const DOS = dosText([
  -5,
  [
    [-1, 0.5, 0],
    [0, 1, 1],
    [1, 2, 3],
  ],
]);
const BANDS = '# Spin 1\n# Original Fermi-level: -5.0 eV\n# Band 3\n1 -1.0\n2 -2.0\n&\n# Band 4\n1 1.0\n2 3.0\n&\n';
const READERS = [
  ['eigenvalues.dat', EIGENVALUES, parseEigenvalues],
  ['DOS.dat', DOS, parseDos],
  ['BandStructure.dat', BANDS, parseBandStructure],
] as const;

describe('a bad spectrum', () => {
  it.each([
    ['eigenvalues.dat', EIGENVALUES.replace('0.2500000000', 'NaN'), 'LOST_VALUE', 6],
    ['eigenvalues.dat', EIGENVALUES.replace(/.*0\.2500000000\n/, ''), 'RAGGED_BLOCK', 6],
    ['eigenvalues.dat', EIGENVALUES.slice(0, -10), 'TRUNCATED_FILE', 9],
    ['eigenvalues.dat', EIGENVALUES.replace('2 kpoints', '99999999999 kpoints'), 'TRUNCATED_FILE', 1],
    ['DOS.dat', DOS.replace('0 1 1', '0 1'), 'RAGGED_BLOCK', 5],
    ['DOS.dat', DOS.replace('0 1 1', '0 ****** 1'), 'LOST_VALUE', 5],
    ['DOS.dat', DOS.replace('0 1 1', '0 -1e308 1'), 'LOST_VALUE', 5],
    ['eigenvalues.dat', EIGENVALUES.replace('0.2500000000', '1e308'), 'LOST_VALUE', 6],
    ['DOS.dat', DOS.replace('&\n', ''), 'TRUNCATED_FILE', 6],
    [
      'DOS.dat',
      dosText(
        [
          0,
          [
            [0, 1],
            [1, 1],
            [2, 1],
          ],
        ],
        [
          0,
          [
            [0, 1],
            [1, 1],
          ],
        ],
      ),
      'RAGGED_BLOCK',
      12,
    ],
    [
      atomFile(1, '_lm'),
      dosText([
        0,
        [
          [0, 1, 1, 0],
          [1, 1, 1, 0],
        ],
      ]),
      'RAGGED_BLOCK',
      4,
    ],
    [
      atomFile(3),
      dosText([
        0,
        [
          [0, 1],
          [1, 1],
        ],
      ]),
      'SPECTRUM_MISMATCH',
      2,
    ],
    ['BandStructure.dat', BANDS.replace('2 3.0\n', ''), 'RAGGED_BLOCK', 8],
  ])('in %s is reported with its line (%#), and the run is kept', async (file, text, code, line) => {
    const run = await readRun(new MemoryFolder({ ...smallRun(), [file]: text }));
    expect(run.diagnostics.filter(({ severity }) => severity === 'ERROR')).toMatchObject([{ file, code, line }]);
    expect(run.datasets).toEqual([]);
    expect(run.structure()?.atomCount).toBe(2);
  });

  it('is one with other bands than the structure has support functions', async () => {
    const files = ['Conquest_input', 'Conquest_out', 'coords.dat'].map((name) => [
      name,
      readFileSync(`${EXAMPLES}/si-bands/${name}`),
    ]);
    const run = await readRun(new MemoryFolder({ ...Object.fromEntries(files), 'eigenvalues.dat': EIGENVALUES }));
    expect(run.diagnostics).toContainEqual(expect.objectContaining({ code: 'SPECTRUM_MISMATCH', line: 1 }));
    expect(run.datasets).toEqual([]);
  });
});

describe.each(READERS)('%s', (name, text, parse) => {
  it('reads alike however it was saved', () => {
    const clean = parse(memoryFile(name, text));
    const saved = [`\uFEFF${text.replaceAll('\n', '\r\n')}`, text.trimEnd(), Buffer.from(`\uFEFF${text}`, 'utf16le')];
    for (const content of saved) expect(parse(memoryFile(name, content))).toEqual(clean);
  });

  it('is refused or free of NaN, whatever is done to it', () => {
    const insertions = fc.constantFrom(
      '',
      'NaN',
      '***',
      '\n',
      '&\n',
      '#',
      '\n# Spin 2\n',
      '1e999',
      '-',
      ' 7 ',
      '\n# note\n',
    );
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(40), insertions, (at, cut, insertion) => {
        try {
          const file = parse(memoryFile(name, text.slice(0, at) + insertion + text.slice(at + cut)));
          return !JSON.stringify(file, (_, value) => (typeof value === 'number' ? String(value) : value)).match(
            /NaN|Infinity/,
          );
        } catch (error) {
          return error instanceof FormatError;
        }
      }),
      { numRuns: 1000 },
    );
  });
});

describe('DOS files', () => {
  it('are put on the absolute scale, in Ha', () => {
    const [spin] = parseDos(memoryFile('DOS.dat', DOS)).spins;
    expect(worst(spin.energies, [-6 / EV, -5 / EV, -4 / EV])).toBeLessThan(1e-15);
    expect(spin.densities[0][2]).toBe(2 * EV);
  });

  it('of version 1.0 count both spins, and spin down as positive', () => {
    const header = (levels: string) => `  # ${levels} DOS limits: -1.0 1.0 n DOS: 2\n  # Broadening: 0.5\n`;
    const plain = parseDos(memoryFile('DOSout.dat', `${header('Ef: -0.1')}-1 3\n1 4\n`));
    expect(plain).toMatchObject({ sigma: 0.5, spins: [{ fermiEnergy: -0.1, densities: [Float64Array.of(6, 8)] }] });
    const rows = '# Energy | Total pDOS | l=0 | l=1\n-1 3 1 2 -7 -3 -4\n1 0 0 0 -1 -1 0\n';
    const { spins, resolution, maxL } = parseDos(memoryFile(atomFile(1), header('Ef(up.down) : -0.1 -0.2') + rows));
    expect([resolution, maxL]).toEqual(['L', 1]);
    expect(spins.map(({ densities }) => densities.map((column) => column[0]))).toEqual([
      [3, 1, 2],
      [7, 3, 4],
    ]);
  });
});
