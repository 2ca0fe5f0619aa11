const WIDTH = 13;
const PER_LINE = 6;
const PIECE_BYTES = 1 << 18;
const [LINE_FEED, SPACE, PLUS, MINUS, POINT, ZERO, LETTER_E] = Buffer.from('\n +-.0E');

const LARGEST_POWER = 98;
const POWERS_OF_TEN = Float64Array.from({ length: 2 * LARGEST_POWER + 1 }, (_, at) =>
  Number(`1e${at - LARGEST_POWER}`),
);

/** Writes a value as ` -1.23456E-07`, and returns where it ends. One with a longer exponent takes a byte more. */
function writeValue(bytes: Buffer, at: number, value: number): number {
  const size = Math.abs(value);
  let power = size === 0 ? 0 : Math.floor(Math.log10(size));
  if (!(Math.abs(power) <= LARGEST_POWER)) {
    const text = Number.isFinite(value) ? value.toExponential(5).toUpperCase() : 'NaN';
    return at + bytes.write(` ${text}`.padStart(WIDTH), at, 'latin1');
  }
  let digits = Math.round(size * POWERS_OF_TEN[LARGEST_POWER - power] * 1e5);
  if (digits >= 1e6) {
    digits = 1e5;
    power++;
  }
  bytes[at] = SPACE;
  bytes[at + 1] = value < 0 ? MINUS : SPACE;
  for (let place = at + 8; place > at + 3; place--, digits = (digits / 10) | 0) bytes[place] = ZERO + (digits % 10);
  bytes[at + 2] = ZERO + digits;
  bytes[at + 3] = POINT;
  bytes[at + 9] = LETTER_E;
  bytes[at + 10] = power < 0 ? MINUS : PLUS;
  bytes[at + 11] = ZERO + ((Math.abs(power) / 10) | 0);
  bytes[at + 12] = ZERO + (Math.abs(power) % 10);
  return at + WIDTH;
}

/** Six digits a value and six values a line, with a new line for each row. A lost value is `NaN`. */
export function* valueText(values: Float64Array, rowLength: number): Generator<Uint8Array> {
  for (let next = 0; next < values.length;) {
    const bytes = Buffer.allocUnsafe(PIECE_BYTES);
    let at = 0;
    for (let column = next % rowLength; next < values.length && at < PIECE_BYTES - 2 * WIDTH; next++) {
      at = writeValue(bytes, at, values[next]);
      if (++column === rowLength) column = 0;
      if (column % PER_LINE === 0) bytes[at++] = LINE_FEED;
    }
    yield bytes.subarray(0, at);
  }
}

/** Lengths in a header, each with a blank before it. */
export function lengthColumns(lengths: Iterable<number>): string {
  return Array.from(lengths, (length) => ` ${length.toFixed(10).padStart(15)}`).join('');
}
