// Each reader takes whole lines from `at` up to `limit`, stops before the first that is not plain or does not fit,
// and gives the address of that line.

import { after, byteAt, digitAt, EXACT_POWER, EXACT_POWERS, readNumber, scaleLong } from './decimal.as';
import { COMPONENT_BYTES, DENSITY_LINE_BYTES, readComponent, readDensityLine } from './fields.as';

const TAB: u32 = 9;
const LINE_FEED: u32 = 10;
const CARRIAGE_RETURN: u32 = 13;
const SPACE: u32 = 32;
const UPPER_F: u32 = 70;
const UPPER_T: u32 = 84;

// A field like ` -1.23456E-07`, with the byte after it. Each byte is at most its span above its base, or is its other.
const CUBE_FIELD_BYTES: usize = 13;
const CUBE_BASES = memory.data<u8>([32, 32, 48, 46, 48, 48, 48, 48, 48, 69, 43, 48, 48, 10, 0, 0]);
const CUBE_SPANS = memory.data<u8>([0, 0, 9, 0, 9, 9, 9, 9, 9, 0, 0, 9, 9, 3, 255, 255]);
const CUBE_OTHERS = memory.data<u8>([32, 45, 48, 46, 48, 48, 48, 48, 48, 101, 45, 48, 48, 32, 0, 0]);
const IS_NEGATIVE = 1 << 1;
const IS_SMALL = 1 << 10;
const IS_FOLLOWED = 1 << 13;
/** Its digits as 16-bit lanes, and what each counts in its pair. */
const CUBE_DIGITS = memory.data<i8>([2, -1, 4, -1, 5, -1, 6, -1, 7, -1, 8, -1, 11, -1, 12, -1]);
const CUBE_WEIGHTS = memory.data<i16>([10, 1, 1000, 100, 10, 1, 10, 1]);

const FRAME_ROW_BYTES: usize = 70;
const THREE_BLANKS_AFTER_LABEL: u64 = (<u64>0x202020) << 40;

let lines = 0;
let items: usize = 0;

/** By the last reader. */
export function linesRead(): i32 {
  return lines;
}

/** The numbers or the atoms on those lines. */
export function itemsRead(): usize {
  return items;
}

function isBlank(byte: u32): bool {
  return byte == SPACE || byte == TAB;
}

function pastBlanks(at: usize): usize {
  while (isBlank(byteAt(at))) at++;
  return at;
}

/** Reads a line that consists of such fields, as nearly every cube's do. It gives their count, or 0 for any other line. */
function readCubeLine(at: usize, room: usize, values: usize): usize {
  for (let count: usize = 0; count < room; at += CUBE_FIELD_BYTES) {
    const text = v128.load(at);
    const above = i8x16.sub(text, v128.load(CUBE_BASES));
    const isOther = i8x16.eq(text, v128.load(CUBE_OTHERS));
    if (!i8x16.all_true(v128.or(isOther, i8x16.le_u(above, v128.load(CUBE_SPANS))))) return 0;
    const marks = i8x16.bitmask(isOther);
    const pairs = i32x4.dot_i16x8_s(i8x16.swizzle(above, v128.load(CUBE_DIGITS)), v128.load(CUBE_WEIGHTS));
    const mantissa =
      10_000 * i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1) + i32x4.extract_lane(pairs, 2);
    const power = i32x4.extract_lane(pairs, 3);
    const places = 5 + select(power, -power, marks & IS_SMALL);
    let value: f64;
    if (<u32>places <= <u32>EXACT_POWER) value = <f64>mantissa / load<f64>(EXACT_POWERS + 8 * places);
    else if (isNaN((value = scaleLong(mantissa, 0, -places)))) return 0;
    store<u64>(values + 8 * count++, reinterpret<u64>(value) | ((<u64>(marks & IS_NEGATIVE)) << 62));
    if (!(marks & IS_FOLLOWED)) return count;
  }
  return 0;
}

/** Lines of ordinary numbers between blanks. */
export function readNumberLines(at: usize, limit: usize, room: usize, values: usize): usize {
  items = 0;
  for (lines = 0; at < limit; lines++) {
    const line = at;
    let count = inline.always(readCubeLine(at, room - items, values + 8 * items));
    at += count * CUBE_FIELD_BYTES;
    for (count += items; ; at = after) {
      while (isBlank(byteAt(at)) || byteAt(at) == CARRIAGE_RETURN) at++;
      if (byteAt(at) == LINE_FEED) break;
      const value = readNumber(at);
      if (isNaN(value) || byteAt(after) > SPACE || count == room) return line;
      store<f64>(values + 8 * count++, value);
    }
    items = count;
    at++;
  }
  return at;
}

/** Gives the start of the next line, or 0. */
function readAtomRow(at: usize, position: usize, species: usize, fixed: usize, mostSpecies: u32): usize {
  for (let axis: usize = 0; axis < 3; axis++, at = after) {
    const value = inline.always(readNumber(inline.always(pastBlanks(at))));
    if (isNaN(value) || !isBlank(byteAt(after))) return 0;
    store<f64>(position + 8 * axis, value);
  }
  let number: u32 = 0;
  for (at = inline.always(pastBlanks(at)); digitAt(at) <= 9 && number <= mostSpecies; at++)
    number = number * 10 + digitAt(at);
  if (number < 1 || number > mostSpecies) return 0;
  store<u16>(species, number - 1);
  for (let axis: usize = 0; axis < 3; axis++) {
    if (!isBlank(byteAt(at))) return 0;
    at = inline.always(pastBlanks(at));
    const flag = byteAt(at++);
    if (flag != UPPER_F && flag != UPPER_T) return 0;
    store<u8>(fixed + axis, flag == UPPER_F);
  }
  if (byteAt(at) != LINE_FEED && byteAt(at) != CARRIAGE_RETURN && !isBlank(byteAt(at))) return 0;
  while (byteAt(at) != LINE_FEED) at++;
  return at + 1;
}

/** Rows like `0.25 -0.5 1.0 2 T T F`. Species are written from 0, and `fixed` gets 1 for each F. */
export function readAtomRows(
  at: usize,
  limit: usize,
  room: usize,
  positions: usize,
  species: usize,
  fixed: usize,
  mostSpecies: u32,
): usize {
  let count: usize = 0;
  for (; at < limit && count < room; count++) {
    const next = inline.always(
      readAtomRow(at, positions + 24 * count, species + 2 * count, fixed + 3 * count, mostSpecies),
    );
    if (!next) break;
    at = next;
  }
  items = count;
  lines = <i32>count;
  return at;
}

/** Whether the text is exactly `count` lines of one number each. */
export function readNumberColumn(at: usize, limit: usize, count: usize, values: usize): bool {
  if (byteAt(limit - 1) != LINE_FEED) return false;
  for (const end = values + 8 * count; values < end; values += 8) {
    if (at >= limit) return false;
    let value = inline.always(readDensityLine(at));
    if (!isNaN(value)) at += DENSITY_LINE_BYTES;
    else {
      if (isNaN((value = readNumber(pastBlanks(at))))) return false;
      at = pastBlanks(after);
      at += <usize>(byteAt(at) == CARRIAGE_RETURN);
      if (byteAt(at++) != LINE_FEED) return false;
    }
    store<f64>(values, value);
  }
  return at == limit;
}

/** A number in the format I5, as the bytes of an integer. */
function labelOf(number: u32): u64 {
  if (number > 99_999) return 0x2a2a2a2a2a;
  let label: u64 = 0;
  for (let place = 0; place < 5; place++, number /= 10) label = (label << 8) | (number ? 48 + (number % 10) : SPACE);
  return label;
}

/** Rows of md.frames in the format 2I5,3E20.10, of the atoms from number `first` on and of species under 100. */
export function readFrameRows(at: usize, limit: usize, room: usize, first: u32, values: usize, species: usize): usize {
  let count: usize = 0;
  let label = labelOf(first);
  for (; count < room && at + FRAME_ROW_BYTES < limit; count++, values += 24) {
    if (load<u64>(at) != (label | THREE_BLANKS_AFTER_LABEL)) break;
    const tens = select<u32>(0, digitAt(at + 8), byteAt(at + 8) == SPACE);
    const kind = 10 * tens + digitAt(at + 9);
    if (tens > 9 || digitAt(at + 9) > 9 || kind == 0) break;
    const x = inline.always(readComponent(at + 10));
    const y = inline.always(readComponent(at + 10 + COMPONENT_BYTES));
    const z = inline.always(readComponent(at + 10 + 2 * COMPONENT_BYTES));
    const end = at + FRAME_ROW_BYTES + <usize>(byteAt(at + FRAME_ROW_BYTES) == CARRIAGE_RETURN);
    if (isNaN(x + y + z) || byteAt(end) != LINE_FEED) break;
    store<f64>(values, x);
    store<f64>(values, y, 8);
    store<f64>(values, z, 16);
    store<u16>(species + 2 * count, kind);
    at = end + 1;
    label = <u32>(label >> 32) - 48 < 9 ? label + ((<u64>1) << 32) : labelOf(first + <u32>count + 1);
  }
  items = count;
  lines = <i32>count;
  return at;
}
