import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Structure } from '../../src/domain/structure/structure.js';
import { ANGSTROM_PER_BOHR } from '../../src/domain/units.js';
import { Diagnostics } from '../../src/formats/diagnostics.js';
import { FormatError } from '../../src/formats/format-error.js';
import { readGrids } from '../../src/formats/grid/read.js';
import { gridFormatOf } from '../../src/formats/grid/recognise.js';
import { valueText } from '../../src/formats/grid/value-text.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { Scanner } from '../../src/formats/text/scanner.js';
import { fileOf, gridOf, largestDifference, SKEWED, wave } from '../support/grids.js';

const AXES = '1 1.0 0.0 0.0\n1 0.0 1.0 0.0\n4 0.0 0.0 1.0\n';
const ATOM = '1 1.0 0.0 0.0 0.5\n';
const cube = (values: string, header = `1 0.0 0.0 0.0\n${AXES}${ATOM}`) => `title\n\n${header}${values}`;
const read = (text: string | Uint8Array, name = 'a.cube', diagnostics?: Diagnostics) =>
  readGrids(memoryFile(name, text), diagnostics);
const valuesOf = async (grids: ReturnType<typeof read>) =>
  Promise.all(grids.map(async (grid) => [...(await grid.values())]));

describe('tables of numbers', () => {
  const double = fc.oneof(
    fc.double({ noNaN: true, min: -9e99, max: 9e99 }),
    fc
      .tuple(fc.integer({ min: -999_999, max: 999_999 }), fc.integer({ min: -104, max: 93 }))
      .map(([digits, power]) => Number(`${digits}e${power}`)),
  );

  test('are read to the last bit, whatever their layout', () => {
    const field = fc.tuple(
      double,
      fc.constantFrom(5, 5, 5, 5, 2, 14, 16),
      fc.constantFrom('', '', '', '\n', '\n', '\r\n', ' \n\n', ','),
    );
    fc.assert(
      fc.property(fc.array(field, { minLength: 40, maxLength: 200 }), (fields) => {
        const words = fields.map(([value, digits]) => value.toExponential(digits).replace(/e(.)(\d)$/, 'E$10$2'));
        const text = words.map((word, at) => ` ${word.padStart(12)}${fields[at][2]}`).join('');
        const scanner = new Scanner(memoryFile('t', `${text}\nend`));
        const target = new Float64Array(words.length);
        scanner.fill(target, scanner.fill(target, 0, 25));
        expect([...target]).toEqual(words.map(Number));
        expect(scanner.line).toBe(text.trimEnd().split('\n').length);
      }),
      { numRuns: 200 },
    );
  });

  test('give with one byte changed what reading field by field gives', () => {
    const clean = '  1.23456E-07 -6.54321E+02  0.50000E+00\n'.repeat(10);
    const outcome = (text: string, take: (scanner: Scanner, target: Float64Array) => void) => {
      const target = new Float64Array(28);
      try {
        take(new Scanner(memoryFile('t', text)), target);
        return [...target].join();
      } catch (error) {
        return (error as FormatError).message;
      }
    };
    for (let at = 120; at < 160; at++) {
      for (const mark of ' \n\0+-./09:DEe*,%!\r') {
        const text = clean.slice(0, at) + mark + clean.slice(at + 1);
        const singly = outcome(text, (scanner, target) =>
          target.forEach((_, place) => scanner.fill(target, place, place + 1)),
        );
        expect(outcome(text, (scanner, target) => scanner.fill(target))).toBe(singly);
      }
    }
  });

  test('are written to six digits', () => {
    fc.assert(
      fc.property(fc.array(double, { minLength: 1 }), (values) => {
        const words = Buffer.concat([...valueText(Float64Array.from(values), values.length)])
          .toString()
          .trim()
          .split(/\s+/);
        for (const [at, value] of values.entries())
          expect(Math.abs(Number(words[at]) - value)).toBeLessThanOrEqual(5.0001e-6 * Math.abs(value));
      }),
    );
  });
});

describe('cubes', () => {
  test('interleave orbitals after a negative count of atoms', async () => {
    const grids = read(cube('2 11\n12\n1 -1 2 -2 3 -3 4 -4\n', `-1 0.0 0.0 0.0\n${AXES}${ATOM}`));
    expect(grids.map(({ name }) => name)).toEqual(['a-11', 'a-12']);
    expect(await valuesOf(grids)).toEqual([
      [1, 2, 3, 4],
      [-1, -2, -3, -4],
    ]);
  });

  test('are in Å after a negative count of points', () => {
    const [grid] = read(cube('1 2 3 4\n', `1 1.0 0.0 0.0\n-${AXES}${ATOM}`));
    const lengths = [grid.origin[0], grid.cell.lengths[2], grid.structure!.positions[2]];
    expect(
      largestDifference(
        lengths.map((length) => length * ANGSTROM_PER_BOHR),
        [1, 4, 0.5],
      ),
    ).toBeLessThan(1e-12);
  });

  test('keep lost values in their places, and say so', async () => {
    const diagnostics = new Diagnostics();
    expect(await valuesOf(read(cube(` Inf\n${'*'.repeat(26)}  0.40000E+01\n`), 'a.cube', diagnostics))).toEqual([
      [NaN, NaN, NaN, 4],
    ]);
    expect(diagnostics.all).toMatchObject([
      { code: 'LOST_VALUE', line: 8, message: expect.stringContaining('3 of the 4') },
    ]);
  });

  test.each([
    [cube('1 2 3\n'), ':8: the header promises 1×1×4 = 4 values, but the file ends after 3'],
    [cube('1 2 3 4\n5\n'), ':9: the header promises 1×1×4 = 4 values, but more follow'],
    [cube('1.0E-01 2.0E-01 3.0E-01 4.0E-0'), 'ends inside the last'],
    [cube('1 2 x 4\n'), ':8: expected a number, but found "x"'],
    [cube('1.0E-01 2.0E-01 3.0E-01 4.0E-01\n', `1 0 0 0\n${AXES}`), ':7: the header promises 1 atoms, but after 0'],
    [cube('1 2\n', '0 0 0 0\n99999 1 0 0\n99999 0 1 0\n99999 0 0 1\n'), 'the file ends after 2'],
    [cube('1\n', '0 0 0 0\n1 1 0 0\n1 1 0 0\n1 0 0 1\n'), 'enclose no volume'],
    [cube('1 2 3 4\n', `0 0 1e30 0\n${AXES}`), ':3: a coordinate of the origin cannot be 1e+30'],
    ['', 'ends before the count of atoms'],
  ])('refuse a fault by its cause: %#', (text, cause) => expect(() => read(text)).toThrow(cause));

  test('are known by content, unlike XYZ with atomic numbers', () => {
    expect(gridFormatOf(memoryFile('density.txt', cube('1 2 3 4\n')))).toBe('CUBE');
    expect(gridFormatOf(memoryFile('atoms.txt', `5\n\n${'6 0.0 0.0 0.5\n'.repeat(5)}`))).toBeNull();
  });
});

describe('XSF grids', () => {
  const block = (name: string, values: string) =>
    `BEGIN_DATAGRID_3D_${name}\n3 2 2\n0 0 0\n2 0 0\n0 1 0\n0 0 1\n${values}\nEND_DATAGRID_3D\n`;
  const xsf = (atoms: string, ...blocks: string[]) =>
    `${atoms}BEGIN_BLOCK_DATAGRID_3D\ndatagrid_3d\n${blocks.join('')}END_BLOCK_DATAGRID_3D\n`;

  test("drop a crystal's repeated planes, and warn where they differ", async () => {
    const diagnostics = new Diagnostics();
    const crystal = 'CRYSTAL\nPRIMVEC\n2 0 0\n0 1 0\n0 0 1\nPRIMCOORD\n1 1\nH 0 0 0\n';
    const grids = read(
      xsf(crystal, block('up', '1 2 1 '.repeat(4)), block('dn', '3 4 5 '.repeat(4))),
      'a.xsf',
      diagnostics,
    );
    expect(await valuesOf(grids)).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect(diagnostics.all).toMatchObject([{ code: 'GRID_ENDS_DIFFER', message: expect.stringContaining('a-dn') }]);
  });

  test("keep every point of a molecule's box in its place", async () => {
    const [grid] = read(xsf('ATOMS\n1 0 0 0\n', block('psi', '0 1 2 3 4 5 6 7 8 9 10 11')), 'a.xsf');
    expect(await grid.values()).toEqual(Float64Array.of(0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11));
    expect(grid.positionAt([2, 1, 1])[0] * ANGSTROM_PER_BOHR).toBeCloseTo(2, 12);
  });

  test('name a short grid as such', () => {
    expect(() => read(xsf('', block('psi', '0.0 1.0 2.0')), 'a.xsf')).toThrow('promises 3×2×2 = 12 values, but');
  });
});

describe.each(['CUBE', 'XSF'] as const)('a %s file', (format) => {
  const name = `a.${format.toLowerCase()}`;
  const structure = Structure.of([['Mn', [1, 2, 3]]], SKEWED);

  test.each([structure, null])('survives a round trip: %#', async (atoms) => {
    const grid = gridOf(wave, { shape: [35, 4, 37], structure: atoms, name: 'two\nlines' });
    const [back] = read(await fileOf(grid, format), name);
    const lengths = ({ cell, origin, structure: own }: typeof grid) => [
      ...cell.vectors.flat(),
      ...origin,
      ...(own?.positions ?? []),
    ];
    expect(back.shape).toEqual(grid.shape);
    expect(largestDifference(lengths(back), lengths(grid))).toBeLessThan(1e-7);
    expect(largestDifference(await back.values(), await grid.values())).toBeLessThan(5.1e-6);
  });

  test('that is damaged is refused, or read with its lost values told', async () => {
    const bytes = await fileOf(gridOf(wave, { shape: [2, 2, 7], structure }), format);
    const place = fc.nat(bytes.length - 1);
    await fc.assert(
      fc.asyncProperty(
        place,
        fc.nat(30),
        fc.constantFrom('', '*', '-', '9', '\n', ' NaN ', '1e999', '\0'),
        async (at, cut, text) => {
          const diagnostics = new Diagnostics();
          const damaged = Buffer.concat([bytes.subarray(0, at), Buffer.from(text), bytes.subarray(at + cut)]);
          for (const grid of diagnostics.attempt(name, () => read(damaged, name, diagnostics)) ?? []) {
            expect([...grid.origin, ...(grid.structure?.positions ?? [])].every(Number.isFinite)).toBe(true);
            const isTold = diagnostics.all.some(({ code }) => code === 'LOST_VALUE');
            expect(isTold || (await grid.summary()).lostCount === 0).toBe(true);
          }
        },
      ),
      { numRuns: 300 },
    );
  });
});
