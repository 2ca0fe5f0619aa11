// AssemblyScript. Decimal numbers, correctly rounded. NaN stands for all that is not plain, or not sure to be rounded
// correctly: the scanner then reads it. Text ends in a line feed, and has room after it for a load of 16 bytes.
// Constant vectors lie in memory, since V8 would build them anew at each use.

/** From decimal.ts: the double nearest to a power of ten (part 0), and what that leaves over (part 1). */
declare function powerOfTen(exponent: i32, part: i32): f64;

export const EXACT_POWER = 22;
const FAR_POWER = 250;
/** With 18 digits before it, a number stays under the 10¹⁰⁰ beyond which the scanner counts it as lost. */
const HIGHEST_POWER = 81;
const FAR_POWERS = memory.data(16 * (2 * FAR_POWER + 1), 16);
export const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const SCALES = memory.data<u64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
  100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
  10_000_000_000_000_000,
]);
/** From byte n on, the lanes that move n digits to the end of a vector, with zeros before them. */
const RIGHT_ALIGNED = memory.data<i8>([
  -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
]);
/** Eight lanes for each step that joins neighbouring numbers: of 1 digit (within a lane), of 2, and of 4. */
const JOINERS = memory.data<i16>([
  2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561, 100, 1, 100, 1, 100, 1, 100, 1, 10_000, 1, 10_000, 1, 10_000, 1,
  10_000, 1,
]);
const ZEROS = memory.data<u8>([48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48]);
const NINES = memory.data<u8>([9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9]);
/** Splits a double into halves whose products are exact (Dekker). */
const SPLITTER: f64 = 134_217_729;
/** 2⁻⁹⁰ */
const DOUBT: f64 = 8.077935669463161e-28;
const ROOM_FOR_A_DIGIT: u64 = 100_000_000_000_000_000;
const MAX_DIGITS: usize = 18;

const PLUS: u32 = 43;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const LOWER_E: u32 = 101;

/** The byte after the number that was read last. */
export let after: usize = 0;

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** 10 or more for any other byte. */
export function digitAt(at: usize): u32 {
  return byteAt(at) - 48;
}

/** The number that the first `count` lanes spell. */
function joinDigits(digits: v128, count: usize): u64 {
  const aligned = i8x16.swizzle(digits, v128.load(RIGHT_ALIGNED + count));
  const pairs = i16x8.shr_u(i16x8.mul(aligned, v128.load(JOINERS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(JOINERS, 16));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(JOINERS, 32));
  const both = <u64>i64x2.extract_lane(eights, 0);
  return (both & 0xffffffff) * 100_000_000 + (both >> 32);
}

function powerAt(exponent: i32): usize {
  const at = FAR_POWERS + 16 * <usize>(exponent + FAR_POWER);
  if (load<u64>(at) == 0) {
    store<f64>(at, powerOfTen(exponent, 0));
    store<f64>(at, powerOfTen(exponent, 1), 8);
  }
  return at;
}

/** In twice the precision, which decides the rounding of all but the numbers that lie next to a tie. */
export function scaleLong(mantissa: u64, part: f64, exponent: i32): f64 {
  if (abs(exponent) > FAR_POWER) return NaN;
  const at = powerAt(exponent);
  const power = load<f64>(at);
  const whole = <f64>(<i64>mantissa);
  const over = <f64>(<i64>mantissa - <i64>whole) + part;
  const product = whole * power;
  const high = SPLITTER * whole - (SPLITTER * whole - whole);
  const low = whole - high;
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const powerLow = power - powerHigh;
  const rounding = high * powerHigh - product + high * powerLow + low * powerHigh + low * powerLow;
  const rest = rounding + (whole * load<f64>(at, 8) + over * power);
  const value = product + (rest + product * DOUBT);
  return value == product + (rest - product * DOUBT) ? value : NaN;
}

/** (mantissa + part) × 10^exponent. Only a mantissa of 18 digits has a part, which is under 1. */
function scaled(mantissa: u64, part: f64, exponent: i32): f64 {
  if (mantissa >> 53 || abs(exponent) > EXACT_POWER) return scaleLong(mantissa, part, exponent);
  const whole = <f64>(<i64>mantissa);
  const power = load<f64>(EXACT_POWERS + 8 * abs(exponent));
  return exponent < 0 ? whole / power : whole * power;
}

/** Reads a number like `-1.25`, `7` or `0.5E-03`. What follows it is for the caller to check. */
export function readNumber(at: usize): f64 {
  const isNegative = byteAt(at) == MINUS;
  at += <usize>isNegative;
  if (digitAt(at) > 9) return NaN;
  const start = at;
  let mantissa: u64 = 0;
  let part: f64 = 0;
  let exponent = 0;
  for (; digitAt(at) <= 9; at++) mantissa = mantissa * 10 + digitAt(at);
  if (at - start > MAX_DIGITS) return NaN;
  if (byteAt(at) == POINT) {
    const room = MAX_DIGITS - (at - start);
    const first = ++at;
    const digits = i8x16.sub(v128.load(at), v128.load(ZEROS));
    const isDigit = i8x16.le_u(digits, v128.load(NINES));
    const count = min(<usize>ctz(~i8x16.bitmask(isDigit)), room);
    mantissa = mantissa * load<u64>(SCALES + 8 * count) + inline.always(joinDigits(digits, count));
    at += count;
    for (; digitAt(at) <= 9 && mantissa < ROOM_FOR_A_DIGIT; at++) mantissa = mantissa * 10 + digitAt(at);
    exponent = -(<i32>(at - first));
    for (let place = 0.1; digitAt(at) <= 9; at++, place *= 0.1) part += place * digitAt(at);
  }
  if ((byteAt(at) | 32) == LOWER_E) {
    const sign = byteAt(at + 1);
    at += 2;
    if ((sign != MINUS && sign != PLUS) || digitAt(at) > 9) return NaN;
    let power = 0;
    for (; digitAt(at) <= 9; at++) {
      if (power > FAR_POWER) return NaN;
      power = power * 10 + digitAt(at);
    }
    exponent += sign == MINUS ? -power : power;
  }
  if (exponent > HIGHEST_POWER) return NaN;
  after = at;
  const value = inline.always(scaled(mantissa, part, exponent));
  return select(-value, value, isNegative);
}
