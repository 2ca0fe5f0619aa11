// Fields in Fortran's format E, each checked and read as one vector. Each byte is at most its span above its base, or is
// its other. NaN stands for any other text.

import { EXACT_POWER, EXACT_POWERS, scaleLong } from './decimal.as';

// A line of a raw density, like ` 0.123456E-07`.
export const DENSITY_LINE_BYTES: usize = 14;
const DENSITY_BASES = memory.data<u8>([32, 48, 46, 48, 48, 48, 48, 48, 48, 69, 43, 48, 48, 10, 0, 0]);
const DENSITY_SPANS = memory.data<u8>([0, 0, 0, 9, 9, 9, 9, 9, 9, 0, 0, 9, 9, 0, 255, 255]);
const DENSITY_OTHERS = memory.data<u8>([45, 48, 46, 48, 48, 48, 48, 48, 48, 69, 45, 48, 48, 10, 0, 0]);
/** Its digits as 16-bit lanes, and what each counts in its pair. */
const DENSITY_DIGITS = memory.data<i8>([3, -1, 4, -1, 5, -1, 6, -1, 7, -1, 8, -1, 11, -1, 12, -1]);
const DENSITY_WEIGHTS = memory.data<i16>([10, 1, 1000, 100, 10, 1, 10, 1]);

// A component in md.frames, like `   -0.1234567890E+01`, from its fifth byte on.
export const COMPONENT_BYTES: usize = 20;
const COMPONENT_BASES = memory.data<u8>([48, 46, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 69, 43, 48, 48]);
const COMPONENT_SPANS = memory.data<u8>([0, 0, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 0, 0, 9, 9]);
const COMPONENT_OTHERS = memory.data<u8>([48, 46, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 69, 45, 48, 48]);
/** Each lane joins two digits. */
const PAIR_JOINER = memory.data<i16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561]);
const COMPONENT_WEIGHTS = memory.data<i16>([0, 1, 100, 1, 100, 1, 0, 1]);
const FOUR_BLANKS: u32 = 0x20202020;
const BLANKS_AND_MINUS: u32 = 0x2d202020;

/** The size of `0.digits` × 10^power. One of 10⁹ or more is left to the scanner, whose callers know what is too large. */
function sizeOf(digits: i64, count: i32, power: i32): f64 {
  const places = count - power;
  if (power > 9) return NaN;
  if (<u32>places > <u32>EXACT_POWER) return scaleLong(digits, 0, -places);
  return <f64>digits / load<f64>(EXACT_POWERS + 8 * places);
}

function signed(size: f64, isNegative: bool): f64 {
  return reinterpret<f64>(reinterpret<u64>(size) | ((<u64>isNegative) << 63));
}

export function readDensityLine(at: usize): f64 {
  const text = v128.load(at);
  const above = i8x16.sub(text, v128.load(DENSITY_BASES));
  const isOther = i8x16.eq(text, v128.load(DENSITY_OTHERS));
  if (!i8x16.all_true(v128.or(isOther, i8x16.le_u(above, v128.load(DENSITY_SPANS))))) return NaN;
  const marks = i8x16.bitmask(isOther);
  const pairs = i32x4.dot_i16x8_s(i8x16.swizzle(above, v128.load(DENSITY_DIGITS)), v128.load(DENSITY_WEIGHTS));
  const digits = 10_000 * i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1) + i32x4.extract_lane(pairs, 2);
  const power = i32x4.extract_lane(pairs, 3) * (1 - ((marks >> 9) & 2));
  return inline.always(signed(inline.always(sizeOf(digits, 6, power)), <bool>(marks & 1)));
}

export function readComponent(at: usize): f64 {
  const head = load<u32>(at);
  const text = v128.load(at, 4);
  const above = i8x16.sub(text, v128.load(COMPONENT_BASES));
  const isOther = i8x16.eq(text, v128.load(COMPONENT_OTHERS));
  if (!((<i32>(head == FOUR_BLANKS)) | (<i32>(head == BLANKS_AND_MINUS)))) return NaN;
  if (!i8x16.all_true(v128.or(isOther, i8x16.le_u(above, v128.load(COMPONENT_SPANS))))) return NaN;
  const pairs = i16x8.shr_u(i16x8.mul(above, v128.load(PAIR_JOINER)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(COMPONENT_WEIGHTS));
  const last = 10_000 * i32x4.extract_lane(fours, 1) + i32x4.extract_lane(fours, 2);
  const digits = 100_000_000 * <i64>i32x4.extract_lane(fours, 0) + last;
  const power = i32x4.extract_lane(fours, 3) * (1 - ((i8x16.bitmask(isOther) >> 12) & 2));
  return inline.always(signed(inline.always(sizeOf(digits, 10, power)), head == BLANKS_AND_MINUS));
}
