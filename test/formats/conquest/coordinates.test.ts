import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  coordinateFrames,
  geometryFromCoordinates,
  looksLikeCoordinates,
  parseCoordinates,
} from '../../../src/formats/conquest/coordinates.js';
import { parsePdb } from '../../../src/formats/conquest/pdb.js';
import { xsfFrames, xyzFrames } from '../../../src/formats/conquest/trajectory.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { diskFile } from '../../../src/formats/disk-file.js';
import { memoryFile, readBytes } from '../../../src/formats/input-file.js';

const ANGSTROM = 0.52917721067;
const CELL = '10 0 0\n0 10 0\n0 0 10\n';
const parse = (content: string | Uint8Array, diagnostics = new Diagnostics()) =>
  parseCoordinates(memoryFile('coords.dat', content), diagnostics);

describe('coordinates', () => {
  test('all four units and forms give the same atoms in a sheared cell', () => {
    const fraction = fc.double({ min: 0.001, max: 0.999, noNaN: true });
    const atoms = fc.array(fc.tuple(fraction, fraction, fraction), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(atoms, fc.boolean(), fc.boolean(), (fractions, fractional, inAngstrom) => {
        const scale = inAngstrom ? ANGSTROM : 1;
        const cartesian = fractions.map(([a, b, c]) => [9 * a + 2 * b, 8 * b + c, 7 * c]);
        const scaled = (rows: number[][]) => rows.map((row) => row.map((value) => value * scale));
        const cell = scaled([
          [9, 0, 0],
          [2, 8, 0],
          [0, 1, 7],
        ]).map((row) => row.join(' '));
        const rows = (fractional ? fractions : scaled(cartesian)).map((row) => `${row.join(' ')} 1 T T T`);
        const file = parse([...cell, rows.length, ...rows].join('\n'));
        const { positions } = geometryFromCoordinates(file, { unit: inAngstrom ? 'ANGSTROM' : 'BOHR', fractional });
        expect([...positions]).toEqual(cartesian.flat().map((value) => expect.closeTo(value, 10)));
      }),
    );
  });

  test('a file saved on Windows reads like a clean one', () => {
    const saved = '\ufeff1.0D+01\t0\t0\r\n0, 10, 0\r\n0 0 10\r\n\r\n1 ! atoms\r\n-0.25 1.25d0 .5 2 t .TRUE. f Si\r\n';
    const clean = parse(`${CELL}1\n-0.25 1.25 0.5 2 T T F\n`);
    expect(clean).toMatchObject({ speciesIndices: Uint16Array.of(1), fixed: Uint8Array.of(0, 0, 1) });
    expect(parse(saved)).toEqual(clean);
    expect(parse(Buffer.from(saved, 'utf16le'))).toEqual(clean);
  });

  test.each([
    ['3\n0 0 0 1 T T T\n', 'coords.dat:5: the header promises 3 atoms, but the file ends after 1'],
    ['900000000000\n0 0 0 1 T T T\n', 'promises 900000000000 atoms'],
    ['1\n0 NaN 0 1 T T T\n', ':5: expected the y coordinate, but found "NaN"'],
    ['1\n0 0 0 Si T T T\n', 'expected the species number'],
    ['1\n0 0 0 0 T T T\n', 'count from 1'],
    ['1\n0 0 0 1 T T\n', 'moving along z'],
    ['1\n0,5 0,5 0,5 1 T T T\n', 'decimal comma'],
    ['0 0 0 1 T T T\n', 'the number of atoms alone'],
  ])('rejects %j', (rest, message) => {
    expect(() => parse(CELL + rest)).toThrow(message);
  });

  test('a damaged number is not wrapped into a plausible position', () => {
    const file = parse(`${CELL}1\n1e30 0 0 1 T T T\n`);
    expect(() => geometryFromCoordinates(file, { unit: 'BOHR', fractional: true })).toThrow('Atom 1 lies more than');
  });

  test('rows past the count are left out, with a warning', () => {
    const diagnostics = new Diagnostics();
    expect(parse(`${CELL}1\n0 0 0 1 T T T\n.5 0 0 1 T T T\n`, diagnostics).values).toHaveLength(3);
    expect(diagnostics.all).toMatchObject([{ code: 'EXTRA_ROWS', line: 6 }]);
  });

  test('are told from a table of numbers', () => {
    expect(looksLikeCoordinates(memoryFile('a', `${CELL}1\n0 0 0 1 T T T\n`))).toBe(true);
    expect(looksLikeCoordinates(memoryFile('a', `${CELL}1\n0 0 0 1 2 3 4\n`))).toBe(false);
  });
});

describe('PDB input', () => {
  const box = 'CRYST1    5.000    6.000    7.000  90.00  90.00  90.00 P 1\n';
  const atom = (name: string, location: string, flags: string) =>
    `ATOM      1 ${name}  ${location}UNK     1    -100.125-200.250   3.000  1.00${flags.padStart(6)}\n`;
  const read = (text: string, alternateLocation?: string) =>
    parsePdb(memoryFile('a.pdb', text), { labels: ['Si', 'O'], alternateLocation });

  test('takes species from the name, and move flags from the temperature factor', () => {
    const pdb = read(box + atom(' O', ' ', '5.00') + atom('SI', 'A', '7.00') + atom('SI', 'B', '0.00'), 'a');
    expect(pdb.cell[1]).toEqual([0, 6, 0]);
    expect([...pdb.values]).toEqual([-100.125, -200.25, 3, -100.125, -200.25, 3]);
    expect([...pdb.speciesIndices]).toEqual([1, 0]);
    expect([...pdb.fixed!]).toEqual([0, 1, 0, 0, 0, 0]);
  });

  test.each([
    [box + atom(' C', ' ', '7.00'), 'a.pdb:2: "C" in columns 13 and 14'],
    [box + atom(' O', 'A', '7.00'), 'IO.PdbAltLoc'],
    [box + atom(' O', ' ', '23.50'), 'move flags'],
    [box + atom(' O', ' ', '7.00').slice(0, 51), 'ends inside the coordinates'],
    [atom(' O', ' ', '7.00'), 'no CRYST1'],
  ])('rejects what CONQUEST cannot use (%#)', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('trajectory files', () => {
  const file = (name: string) => diskFile(`examples/water-relax/${name}`);

  test('the three kinds hold the same frames', () => {
    const inAngstrom = [...coordinateFrames(file('UpdatedAtoms.dat'))].map(({ values }) =>
      Array.from(values, (value) => expect.closeTo(value * ANGSTROM, 7)),
    );
    const [xsf, xyz] = [[...xsfFrames(file('trajectory.xsf'))], [...xyzFrames(file('trajectory.xyz'))]];
    expect(xsf.map(({ step }) => step)).toEqual([1, 2, 3]);
    expect(xsf.map(({ positions }) => [...positions])).toEqual(inAngstrom);
    expect(xyz.map(({ positions }) => [...positions])).toEqual(inAngstrom);
    expect([xyz[2].energy, xyz[2].forces[4], xyz[2].cell[1][1]]).toEqual([-480.65935366, -0.04983935, 7.5]);
  });

  test('a frame cut inside its last number is not given', () => {
    const frames = xsfFrames(memoryFile('t.xsf', readBytes(file('trajectory.xsf')).subarray(0, -4)));
    expect([frames.next().value.step, frames.next().value.step]).toEqual([1, 2]);
    expect(() => frames.next()).toThrow('ends inside a frame');
  });
});

describe('the rows of atoms', () => {
  const digits = (minLength: number, maxLength: number) =>
    fc.array(fc.integer({ min: 0, max: 9 }), { minLength, maxLength, size: 'max' }).map((each) => each.join(''));
  const decimal = fc
    .tuple(fc.constantFrom('', '-', '+'), digits(0, 5), digits(1, 26), fc.constantFrom('', '', '', 'E-03'))
    .map(([sign, whole, decimals, exponent]) => `${sign}${whole}.${decimals}${exponent}`);
  const row = fc.record({
    words: fc.tuple(decimal, decimal, decimal),
    species: fc.integer({ min: 1, max: 9999 }),
    flags: fc.array(fc.constantFrom('T', 'T', 'F', 'F', 'f', '.TRUE.'), { minLength: 3, maxLength: 3 }),
    gap: fc.constantFrom(' ', '      ', '\t', ', '),
    end: fc.constantFrom('', ' ', '\r', ' # 1 2', '\n', '\n# note'),
  });

  test('give the nearest double of any number of decimals, however they are laid out', () => {
    fc.assert(
      fc.property(fc.array(row, { minLength: 1, maxLength: 30, size: 'max' }), (rows) => {
        const lines = rows.map(({ words, species, flags, gap, end }) => [...words, species, ...flags].join(gap) + end);
        const { values, speciesIndices, fixed } = parse(`${CELL}${rows.length}\n${lines.join('\n')}`);
        expect([...values]).toEqual(rows.flatMap(({ words }) => words.map(Number)));
        expect([...speciesIndices]).toEqual(rows.map(({ species }) => species - 1));
        expect([...(fixed ?? new Uint8Array(values.length))]).toEqual(
          rows.flatMap(({ flags }) => flags.map((flag) => Number(/^f/i.test(flag)))),
        );
      }),
      { numRuns: 300 },
    );
  });

  test.each([
    '0.1 0.2 0.3 0 T T T',
    '0.1 0.2 0.3 10000 T T T',
    '0.1 0.2 0.3 1 T T Tx',
    '0.1 0.2 0.3 1 T T',
    '0.1 0.2 1 T T T',
  ])('refuse %s, with its line', (text) =>
    expect(() => parse(`${CELL}2\n0.5 0.5 0.5 1 T T T\n${text}\n`)).toThrow(expect.objectContaining({ line: 6 })),
  );
});

test('a cell too small to invert is refused', () => {
  const file = parse('1e-320 0 0\n0 10 0\n0 0 10\n1\n0 0 0 1 T T T\n');
  expect(() => geometryFromCoordinates(file, { unit: 'BOHR', fractional: true })).toThrow('has no length');
});
