import { describe, expect, test } from 'vitest';
import { parseAtomCharges } from '../../../src/formats/conquest/atom-charge.js';
import { parseIonFile, parseRadialTables } from '../../../src/formats/conquest/ion.js';
import { parseWarnings } from '../../../src/formats/conquest/warnings.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { memoryFile } from '../../../src/formats/input-file.js';
import { ionText } from './texts.js';

describe('ion files', () => {
  const silicon = ionText('Si', 14, 4);
  const parse = (text: string) => parseIonFile(memoryFile('Si.ion', text));

  test('give the header, and the orbitals in order of l', () => {
    expect(parse(silicon)).toMatchObject({
      symbol: 'Si',
      atomicNumber: 14,
      valenceCharge: 4,
      shells: [
        { n: 3, l: 0, zeta: 1, radius: 6, population: 1.5 },
        { n: 3, l: 1, zeta: 1, radius: 7, population: 2 },
      ],
    });
    expect(parseRadialTables(memoryFile('Si.ion', silicon))[0]).toMatchObject({
      step: 3,
      values: Float64Array.of(0.8, 0.4, 0),
    });
  });

  test('have one digest whatever their date and line ends, and another once a value changes', () => {
    const { digest } = parse(silicon);
    expect(parse(ionText('Si', 14, 4, '2025/06/30').replaceAll('\n', '\r\n')).digest).toBe(digest);
    expect(parse(silicon.replace('0.40', '0.41')).digest).not.toBe(digest);
  });

  test('that are cut say so', () => {
    expect(() => parse(silicon.slice(0, silicon.indexOf('    3.0    0.40')))).toThrow(/^Si.ion:20: .*copied in full/);
  });
});

describe('AtomCharge.dat', () => {
  const parse = (text: string, diagnostics = new Diagnostics()) =>
    parseAtomCharges(memoryFile('AtomCharge.dat', text), diagnostics);

  test('a lost value is NaN and shifts no column', () => {
    const diagnostics = new Diagnostics();
    const text = '   6.0000000000   4.5000000000   1.5000000000\n***************   1.0000000000   3.0000000000\n';
    expect(parse(text, diagnostics)).toEqual({ electrons: Float64Array.of(6, NaN), moments: Float64Array.of(3, -2) });
    expect(diagnostics.all).toMatchObject([{ code: 'LOST_VALUE', line: 2 }]);
  });

  test('one column has no moments, and a cut row is an error', () => {
    expect(parse('   4.0000000000\n   3.9000000000')).toEqual({ electrons: Float64Array.of(4, 3.9), moments: null });
    expect(() => parse('   4.0000000000\n   3.')).toThrow('ends inside a row');
  });
});

test('a warning repeated with other numbers comes once', () => {
  const text = 'a: dE is   -0.001\n\nb: other\na: dE is    0.25E-03\n';
  expect(parseWarnings(memoryFile('w', text))).toEqual([
    { text: 'a: dE is -0.001', line: 1, count: 2 },
    { text: 'b: other', line: 3, count: 1 },
  ]);
});
