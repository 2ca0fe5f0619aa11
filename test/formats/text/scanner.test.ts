import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memoryFile } from '../../../src/formats/input-file.js';
import { parseNumber } from '../../../src/formats/text/fortran-number.js';
import { Scanner } from '../../../src/formats/text/scanner.js';

function rowsOf(content: string | Uint8Array) {
  const scanner = new Scanner(memoryFile('file', content));
  const rows = [];
  while (scanner.nextContentLine()) rows.push(scanner.numbers());
  return rows;
}

describe('numbers', () => {
  it('rounds exactly as the language does', () => {
    const value = fc.double({ noNaN: true, min: -1e100, max: 1e100 });
    fc.assert(
      fc.property(value, fc.integer({ min: 0, max: 19 }), (number, digits) => {
        const texts = [String(number), (number % 1e30).toExponential(digits), (number % 1e6).toFixed(digits)];
        expect(texts.map((text) => parseNumber(text.replace('e', 'D')))).toEqual(texts.map(Number));
      }),
      { numRuns: 3000 },
    );
  });

  it.each([
    ['1.0d-5\t.5, 5. +2 1E3', [1e-5, 0.5, 5, 2, 1000]],
    ['-19956.67802673-19956.67802673', [-19956.67802673, -19956.67802673]],
    ['0.33004-101 -0.50000E+00-0.25000E+01', [0.33004e-101, -0.5, -2.5]],
    ['1.5-101.25', [1.5, -101.25]],
    ['1.0 ******** NaN -Infinity 1e999 2.0', [1, NaN, NaN, NaN, NaN, 2]],
    ['1,2,3,,,', [1, 2, 3]],
    ['\u22121.5\u00a02e\u22123', [-1.5, 0.002]],
  ])('reads %s', (line, expected) => {
    expect(rowsOf(line)).toEqual([expected]);
  });

  it.each([
    ['1.2.3', /"1.2.3"/],
    ['12abc', /"12abc"/],
    ['1.5e', /"1.5e"/],
    ['-', /"-"/],
    ['1,,2', /missing between two commas/],
    ['10,26 0 0', /decimal comma/],
    ['1;2', /"1;2"/],
    ['1\0\0 2', /found/],
  ])('refuses %j with its line', (line, cause) => {
    expect(() => rowsOf(`0\n${line}\n`)).toThrow(cause);
    expect(() => rowsOf(`0\n${line}\n`)).toThrow(/^file:2: /);
  });

  it('tells fused and overflowed columns apart by their format', () => {
    const format = { width: 8, decimals: 3 };
    expect(Scanner.ofText('1234.5671234.567****************   1.000').numbers('x', format)).toEqual([
      1234.567,
      1234.567,
      NaN,
      NaN,
      1,
    ]);
  });

  it('never shifts a column into the place of a lost one', () => {
    expect(Scanner.ofText('1.0 **************** 4.0 GPa').row(4)).toEqual([1, NaN, NaN, NaN]);
    expect(Scanner.ofText('1.0 ******** 3.0').row(3)).toEqual([1, NaN, 3]);
  });
});

describe('lines', () => {
  const savedAs = {
    unix: (text: string) => text,
    windows: (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}\x1a`,
    classic: (text: string) => text.replaceAll('\n', '\r'),
    unterminated: (text: string) => text.trimEnd(),
    utf16: (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    utf16be: (text: string) => Buffer.from(text, 'utf16le').swap16(),
  };
  const rows = Array.from({ length: 30_000 }, (_, row) =>
    Array.from({ length: row === 77 ? 40_000 : 1 + (row % 5) }, (_, at) => row + at / 8),
  );
  const text = rows.map((row) => `${row.join(' ')}\n`).join('');

  it.each(Object.entries(savedAs))('reads a file of many windows saved as %s', (_, save) => {
    expect(JSON.stringify(rowsOf(save(text)))).toBe(JSON.stringify(rows));
    expect(rowsOf(save('1 2\n3\n'))).toEqual([[1, 2], [3]]);
  });

  it('counts as lost the numbers of a table whose sum would overflow', () => {
    const rows = Array.from({ length: 40 }, (_, at) => ({ 5: '1e308', 6: '-1.0E+200', 7: '9.9E+99' })[at] ?? '1.5');
    const [scanner, values] = [Scanner.ofText(`${rows.join('\n')}\n`), new Float64Array(40)];
    scanner.fill(values);
    expect([...values.subarray(4, 9)]).toEqual([1.5, NaN, NaN, 9.9e99, 1.5]);
    expect(scanner.lost).toEqual({ line: 6, count: 2 });
  });

  it('takes a file up again at a bookmark', () => {
    const file = memoryFile('file', text);
    const first = new Scanner(file);
    while (first.line < 20_000) first.nextLine();
    const second = new Scanner(file, { offset: first.offset, line: first.line });
    second.nextLine();
    expect([second.line, second.numbers()]).toEqual([20_000, rows[19_999]]);
  });

  it('tells a cut last line, and reads Latin-1', () => {
    const scanner = new Scanner(memoryFile('file', Buffer.from('5 Å\n1.2', 'latin1')));
    scanner.nextLine();
    expect([scanner.text(), scanner.isTerminated]).toEqual(['5 Å', true]);
    scanner.nextLine();
    expect(scanner.isTerminated).toBe(false);
  });
});
