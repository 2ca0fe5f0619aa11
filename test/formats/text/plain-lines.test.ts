import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readAtomRows } from '../../../src/formats/conquest/atom-rows.js';
import { memoryFile } from '../../../src/formats/input-file.js';
import { atomLines, numberLines } from '../../../src/formats/text/plain-lines.js';
import { Scanner } from '../../../src/formats/text/scanner.js';

const digits = (minLength: number, maxLength: number) =>
  fc.array(fc.nat(9), { minLength, maxLength, size: 'max' }).map((each) => each.join(''));
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((each) => each.join(''));
const oneOf = (...texts: string[]) => fc.constantFrom(...texts);

const exponent = fc.oneof(
  joined(oneOf('e-', 'E-'), digits(2, 2)),
  joined(oneOf('e+', 'E+'), oneOf('0', '1', '2', '7'), digits(1, 1)),
);
const decimal = joined(oneOf('', '-'), digits(1, 15), oneOf('.'), digits(0, 24), fc.oneof(oneOf(''), exponent));
const cubeField = joined(oneOf('  ', ' -'), digits(1, 1), oneOf('.'), digits(5, 5), exponent);
const line = fc.oneof(fc.array(cubeField), fc.array(fc.oneof(cubeField, joined(oneOf(' ', '\t', '   '), decimal))));

/** The numbers of the lines that were taken. */
function taken(text: string, room = 1000) {
  const [bytes, target] = [Buffer.from(text, 'latin1'), new Float64Array(room)];
  const progress = { offset: 0, filled: 0, lines: 0 };
  numberLines(target, room)(bytes, bytes.length, progress);
  return { ...progress, values: [...target.subarray(0, progress.filled)] };
}

it('rounds as the language does, and leaves hardly a line to the scanner', () => {
  let [all, left] = [0, 0];
  fc.assert(
    fc.property(fc.array(line, { maxLength: 20 }), oneOf('\n', '\r\n', ' \n'), (lines, ending) => {
      const result = taken(lines.map((fields) => fields.join('') + ending).join(''));
      expect(result.values).toEqual(lines.slice(0, result.lines).flat().map(Number));
      all += lines.length;
      left += lines.length - result.lines;
    }),
    { numRuns: 1000 },
  );
  expect(left).toBeLessThan(all / 20);
});

it('takes no tie between two doubles for either', () => {
  for (const text of ['9007199254740993', '0.500000000000000055511151231257827021181583404541015625'])
    for (const tail of ['', '00000000000000000001']) {
      const number = text + (tail && !text.includes('.') ? '.' : '') + tail;
      expect([[], [Number(number)]]).toContainEqual(taken(`${number}\n`).values);
    }
});

it('takes a line with any one byte changed only for what it then says', () => {
  const sound = '  1.23456E-07 -6.54321e+02';
  for (let at = 0; at < sound.length; at++) {
    for (let byte = 0; byte < 256; byte++) {
      if (byte === 10) continue;
      const text = sound.slice(0, at) + String.fromCharCode(byte) + sound.slice(at + 1);
      const { values, lines } = taken(`${text}\n`);
      expect(values).toEqual(lines === 1 ? text.match(/[^ \t\r]+/g)!.map(Number) : []);
    }
  }
});

it('stops before a line that does not fit, and reads on through many pieces', () => {
  expect(taken('1 2\n3 4\n', 3)).toEqual({ offset: 4, filled: 2, lines: 1, values: [1, 2] });
  expect(taken('  1.00000E+00  2.00000E+00\n', 1)).toMatchObject({ offset: 0, values: [] });
  const many = Array.from({ length: 100_000 }, (_, at) => at / 8);
  expect(taken(`${many.join('\n')}\n`, many.length).values).toEqual(many);
  expect(taken(`${many.join(' ')}\n`, many.length).values).toEqual(many);
});

it('reads atoms alike on the quick way and the careful one', () => {
  const three = <T>(each: fc.Arbitrary<T>) => fc.array(each, { minLength: 3, maxLength: 3 });
  const atom = fc.tuple(three(decimal), fc.integer({ min: 1, max: 9999 }), three(oneOf('T', 'T', 'F')), fc.boolean());
  fc.assert(
    fc.property(
      fc.array(atom, { minLength: 1, maxLength: 40, size: 'max' }),
      oneOf('\n', '\r\n', ' ! Si\n'),
      (atoms, ending) => {
        const rows = atoms.map(([place, species, flags, hasCommas]) =>
          [...place, species, ...flags].join(hasCommas ? ', ' : ' '),
        );
        const scanner = new Scanner(memoryFile('rows', `${rows.join(ending)}${ending}0 0 0 1 T T T\n`));
        const { values, speciesIndices, fixed } = readAtomRows(scanner, atoms.length);
        const held = atoms.flatMap(([, , flags]) => flags.map((flag) => Number(flag === 'F')));
        expect([...values]).toEqual(atoms.flatMap(([place]) => place.map(Number)));
        expect([...speciesIndices]).toEqual(atoms.map(([, species]) => species - 1));
        expect(fixed && [...fixed]).toEqual(held.includes(1) ? held : null);
        expect(scanner.line).toBe(atoms.length);
      },
    ),
  );
});

it.each(['0 0 0 0 T T T', '0 0 0 10000 T T T', '0 0 0 1 T T', '0 0 0 1 T T Tx', '0 0 1 T T T', '0 0 0-1 T T T'])(
  'leaves the row "%s" to the scanner',
  (row) => {
    const bytes = Buffer.from(`1 2 3 4 T T T\n${row}\n`);
    const progress = { offset: 0, filled: 0, lines: 0 };
    const rows = { values: new Float64Array(6), speciesIndices: new Uint16Array(2), fixed: null };
    atomLines(rows, 9999)(bytes, bytes.length, progress);
    expect(progress).toEqual({ offset: 14, filled: 1, lines: 1 });
  },
);
