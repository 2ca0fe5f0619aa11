import { COORDINATES } from '../structure/reading.js';
import { scaleDecimal } from '../text/decimal.js';
import { isDigit } from '../text/fortran-number.js';
import { Scanner } from '../text/scanner.js';
import { MOST_SPECIES } from './species-block.js';

const TAB = 9;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const UPPER_F = 70;
const UPPER_T = 84;

const MOVE_FLAG = ['T or F for moving along x', 'T or F for moving along y', 'T or F for moving along z'];

/** Below this, a whole number can take one more digit and stay exact. */
const ROOM_FOR_A_DIGIT = 1e14;
const ROOM_FOR_FOUR_DIGITS = 1e11;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => scaleDecimal(1, power));
/** Splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;
const DOUBT = 2 ** -90;

/** (whole + part) / power, correctly rounded, for 15 whole digits and a part under 1; NaN where that is not sure. */
function longQuotient(whole: number, part: number, power: number): number {
  const quotient = whole / power;
  const product = quotient * power;
  const high = SPLITTER * quotient - (SPLITTER * quotient - quotient);
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const low = quotient - high;
  const powerLow = power - powerHigh;
  const rounding = high * powerHigh - product + high * powerLow + low * powerHigh + low * powerLow;
  const rest = (whole - product - rounding + part) / power;
  const value = quotient + (rest + quotient * DOUBT);
  return value === quotient + (rest - quotient * DOUBT) ? value : NaN;
}

/** Reads the rows of a coordinates file, with a quick way through the usual ones, CONQUEST's 17 decimals included. */
export class AtomRowScanner extends Scanner {
  /** Of the last row, from 1. */
  species = 0;
  /** Of the last row: a bit for each of x, y and z, from the lowest, that is set where it may not move. */
  fixedAxes = 0;
  #viewed: Buffer | null = null;
  #view: DataView = new DataView(new ArrayBuffer(0));

  /** Reads the current line, with its position into `values` from `first`. */
  readRow(values: Float64Array, first: number): void {
    for (let axis = 0; axis < 3; axis++) values[first + axis] = this.finite(COORDINATES[axis]);
    const species = (this.species = this.integer('the species number'));
    if (species < 1 || species > MOST_SPECIES) this.fail(`${species} is not a species number; they count from 1.`);
    this.fixedAxes = 0;
    for (let axis = 0; axis < 3; axis++) if (!this.logical(MOVE_FLAG[axis])) this.fixedAxes |= 1 << axis;
  }

  /** Does the same for the next line if it is like `0.25 -0.5 1.0 2 T T F`, and otherwise stays before it. */
  takePlainRow(values: Float64Array, first: number): boolean {
    if (!this.nextLine()) return false;
    if (this.#viewed !== this.bytes) {
      const { buffer, byteOffset, length } = (this.#viewed = this.bytes);
      this.#view = new DataView(buffer, byteOffset, length);
    }
    let at = this.start;
    for (let axis = 0; axis < 3 && at >= 0; axis++) at = this.#readDecimal(at, values, first + axis);
    if (at >= 0 && this.#readSpeciesAndFlags(at)) return true;
    this.unreadLine();
    return false;
  }

  /** Gives the place after the number, or -1. */
  #readDecimal(start: number, values: Float64Array, place: number): number {
    const { bytes, end } = this;
    const view = this.#view;
    let at = start;
    let byte = bytes[at];
    while (byte === SPACE || byte === TAB) byte = bytes[++at];
    const sign = byte === MINUS ? -1 : 1;
    if (sign < 0) byte = bytes[++at];
    let whole = 0;
    for (; isDigit(byte); byte = bytes[++at]) whole = whole * 10 + (byte - ZERO);
    if (byte !== POINT || !isDigit(bytes[++at]) || whole >= ROOM_FOR_A_DIGIT) return -1;
    const point = at;
    for (; whole < ROOM_FOR_FOUR_DIGITS && at + 4 <= end; at += 4) {
      // Exclusive or leaves each digit's value, and the sum carries into the top bit of a byte that was no digit.
      const digits = view.getInt32(at, true) ^ 0x30303030;
      if (((digits + 0x76767676) | digits) & 0x80808080) break;
      const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
      whole = whole * 10_000 + ((pairs & 0xff) * 100 + (pairs >> 16));
    }
    for (byte = bytes[at]; isDigit(byte) && whole < ROOM_FOR_A_DIGIT; byte = bytes[++at])
      whole = whole * 10 + (byte - ZERO);
    const kept = at;
    let tail = 0;
    for (; isDigit(byte); byte = bytes[++at]) tail = tail * 10 + (byte - ZERO);
    if ((byte !== SPACE && byte !== TAB) || at - point >= POWERS_OF_TEN.length) return -1;
    const power = POWERS_OF_TEN[kept - point];
    const value = tail === 0 ? whole / power : longQuotient(whole, tail / POWERS_OF_TEN[at - kept], power);
    values[place] = sign * value;
    return Number.isNaN(value) ? -1 : at;
  }

  #readSpeciesAndFlags(start: number): boolean {
    const { bytes } = this;
    let at = start;
    let byte = bytes[at];
    while (byte === SPACE || byte === TAB) byte = bytes[++at];
    let species = 0;
    for (; isDigit(byte) && species <= MOST_SPECIES; byte = bytes[++at]) species = species * 10 + (byte - ZERO);
    let fixedAxes = 0;
    for (let axis = 0; axis < 3; axis++) {
      if (byte !== SPACE && byte !== TAB) return false;
      while (byte === SPACE || byte === TAB) byte = bytes[++at];
      if (byte === UPPER_F) fixedAxes |= 1 << axis;
      else if (byte !== UPPER_T) return false;
      byte = bytes[++at];
    }
    this.species = species;
    this.fixedAxes = fixedAxes;
    return species >= 1 && species <= MOST_SPECIES && (at === this.end || byte === SPACE || byte === TAB);
  }
}
