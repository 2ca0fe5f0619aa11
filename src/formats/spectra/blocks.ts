import type { InputFile } from '../input-file.js';
import type { FixedFormat } from '../text/fortran-number.js';
import { Scanner } from '../text/scanner.js';

/** Rows of numbers under some comments. */
export interface Block {
  readonly comments: readonly { readonly text: string; readonly line: number }[];
  /** The line of the first row, and of the last. */
  readonly line: number;
  readonly lastLine: number;
  /** None where the file ends in comments. */
  readonly columns: readonly Float64Array[];
  /** Whether `&` or another block follows it. */
  readonly isClosed: boolean;
}

export interface BlockRules {
  readonly format?: FixedFormat;
  /** Whether the first column is an index, which may overflow without harm. */
  readonly mayLoseFirst?: boolean;
  readonly firstRises?: boolean;
}

/** No field of a spectrum has room for more, and sums of such numbers would overflow. */
const LARGEST = 1e12;

export function isLost(value: number): boolean {
  return !(Math.abs(value) < LARGEST);
}

/** The blocks of a file in xmgrace's layout. A ragged row or a lost number fails the file. */
export function* readBlocks(file: InputFile, rules: BlockRules): Generator<Block> {
  const scanner = new Scanner(file);
  let comments: { text: string; line: number }[] = [];
  let hasLine = scanner.nextContentLine();
  while (hasLine) {
    if (startsBlock(scanner)) {
      const { line } = scanner;
      const rows = readRows(scanner, rules);
      hasLine = rows.isClosed;
      yield { comments, line, ...rows };
      comments = [];
    } else {
      if (scanner.startsWith('#')) comments.push({ text: scanner.rest(), line: scanner.line });
      hasLine = scanner.nextContentLine();
    }
  }
  if (comments.length > 0) yield { comments, line: scanner.line, lastLine: scanner.line, columns: [], isClosed: false };
}

function startsBlock(scanner: Scanner): boolean {
  return !scanner.startsWith('#') && !scanner.startsWith('&');
}

function readRows(
  scanner: Scanner,
  { format, mayLoseFirst, firstRises }: BlockRules,
): Omit<Block, 'comments' | 'line'> {
  let values = new Float64Array(256);
  let [filled, width, lastLine] = [0, 0, 0];
  let isClosed = false;
  do {
    if ((isClosed = !startsBlock(scanner))) break;
    const start = filled;
    for (; scanner.hasField(); filled++) {
      if (filled === values.length) values = doubled(values);
      values[filled] = scanner.number('a number', format);
      if (isLost(values[filled]) && !(mayLoseFirst && filled === start))
        scanner.fail(
          `column ${filled - start + 1} holds no number: it is NaN, overflowed or out of all range.`,
          'LOST_VALUE',
        );
    }
    width ||= filled;
    if (filled - start !== width)
      scanner.fail(`this row has ${filled - start} columns, but those before it have ${width}.`, 'RAGGED_BLOCK');
    if (firstRises && start > 0 && values[start] <= values[start - width])
      scanner.fail('the energy does not rise from the row before.');
    lastLine = scanner.line;
  } while (scanner.nextContentLine());

  const columns = Array.from({ length: width }, (_, column) => {
    const numbers = new Float64Array(filled / width);
    for (let row = 0; row < numbers.length; row++) numbers[row] = values[row * width + column];
    return numbers;
  });
  return { columns, lastLine, isClosed };
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}
