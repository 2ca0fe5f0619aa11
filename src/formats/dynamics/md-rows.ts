// The files with one row for each step: md.stats and md.heatflux.

import type { MdQuantity } from '../../domain/dynamics/quantities.js';
import type { InputFile } from '../input-file.js';
import { Scanner } from '../text/scanner.js';
import { faultOf, isStep, warningAt, type Report } from './faults.js';

/** The columns after the step; null for one whose heading is not known. */
export type StatsLayout = readonly (MdQuantity | null)[];

/** In Ha, K, GPa and bohr³. A lost value is NaN. */
export interface StatsRow {
  readonly step: number;
  readonly layout: StatsLayout;
  readonly values: readonly number[];
}

export interface FluxRow {
  readonly step: number;
  /** x, y, z in Ha·bohr/fs: the sum over atoms of each one's stress (in Ha) times its velocity. */
  readonly flux: readonly number[];
}

const HEADINGS: ReadonlyMap<string, MdQuantity> = new Map([
  ['pe', 'POTENTIAL'],
  ['ke', 'KINETIC'],
  ['thermostat', 'THERMOSTAT'],
  ['barostat', 'BAROSTAT'],
  ['pv', 'PV'],
  ["h'", 'CONSERVED'],
  ['t', 'TEMPERATURE'],
  ['p', 'PRESSURE'],
  ['v', 'VOLUME'],
]);

/** Of nve, nvt, nph and npt. A restart writes no header, even in a new folder or with another ensemble. */
const LAYOUTS = [
  "pe ke h' t p",
  "pe ke thermostat h' t p",
  "pe ke barostat pv h' t p v",
  "pe ke thermostat barostat pv h' t p v",
].map((headings) => layoutOf(headings.split(' ')));

/** Of the temperature and the pressure, the only columns that can overflow or fuse. */
const FIXED = { width: 12, decimals: 4 };
const HEADER = /^[\s#"]*step\b/i;
/** How a row ends when its last number is whole. */
const WHOLE_ENDING = /(?:\.\d{4}|E[+-]\d\d)\s*$/i;
const WHOLE_EXPONENT = /E[+-]\d\d\s*$/i;

function layoutOf(headings: readonly string[]): StatsLayout {
  return headings.map((heading) => HEADINGS.get(heading.toLowerCase().replace('’', "'")) ?? null);
}

function headerOn(scanner: Scanner): StatsLayout | null {
  const text = scanner.text();
  return HEADER.test(text) ? layoutOf(text.match(/[^\s,#"\p{Cc}]+/gu)!.slice(1)) : null;
}

/** The columns that the first line of `md.stats` names; null if it starts with no header. */
export function statsHeader(file: InputFile): StatsLayout | null {
  const scanner = new Scanner(file);
  while (scanner.nextContentLine() && !scanner.hasNumber()) {
    const header = headerOn(scanner);
    if (header) return header;
  }
  return null;
}

/** Reads the rows of a file. `interpret` gives null for numbers that make no whole row. */
function* rowsOf<T>(
  scanner: Scanner,
  report: Report,
  interpret: (numbers: number[]) => { row: T; count: number } | null,
): Generator<T> {
  const cut = (): void => report(warningAt(scanner, 'TRUNCATED_FILE', 'A row is cut short, and is left out.'));
  while (scanner.nextLine()) {
    let row: T;
    try {
      if (!scanner.hasField() || (!scanner.hasNumber() && (scanner.startsWith('#') || headerOn(scanner)))) continue;
      const numbers = scanner.numbers('a number', FIXED);
      const found = interpret(numbers);
      if (!found || found.count < numbers.length) cut();
      if (!found) continue;
      if (numbers.slice(-found.count).some(Number.isNaN)) {
        report(warningAt(scanner, 'LOST_VALUE', 'A value is asterisks or NaN, and is stored as missing.'));
      }
      row = found.row;
    } catch (error) {
      const fault = faultOf(error, 'The row is left out.');
      if (scanner.isTerminated) report(fault);
      else cut();
      continue;
    }
    yield row;
  }
}

/** The last `count` words of a line, if they start with a step: a restart appends to whatever a killed job left. */
function lastWords(scanner: Scanner, count: number): string[] | null {
  const words = scanner
    .text()
    .trim()
    .split(/[\s,]+/)
    .slice(-count);
  return words.length === count && /^\d+$/.test(words[0]) ? words : null;
}

/** A row that was cut has an energy, with its exponent, where an ensemble with fewer columns has its temperature. */
function fits(layout: StatsLayout, scanner: Scanner): boolean {
  const words = lastWords(scanner, layout.length + 1)?.slice(1);
  const temperature = layout.indexOf('TEMPERATURE');
  return words !== undefined && /^\d+\.\d{4}$/.test(words[temperature]) && /e/i.test(words[temperature - 1]);
}

/** The whole rows of `md.stats` from the scanner's place on. */
export function statsRows(scanner: Scanner, report: Report, header: StatsLayout | null): Generator<StatsRow> {
  return rowsOf(scanner, report, (numbers) => {
    const isAsHeaded = header?.length === numbers.length - 1;
    const layout = isAsHeaded ? header : LAYOUTS.find((each) => fits(each, scanner));
    if (!layout && scanner.isTerminated && (!header || numbers.length > header.length)) {
      scanner.fail(
        `the row has ${numbers.length} columns, which fit ${header ? 'neither the header nor any' : 'no'} ensemble.`,
      );
    }
    const ending = layout?.at(-1) === 'VOLUME' ? WHOLE_EXPONENT : WHOLE_ENDING;
    if (!layout || (!scanner.isTerminated && !ending.test(scanner.text()))) return null;
    const step = stepOf(numbers.at(-layout.length - 1)!, scanner);
    return { row: { step, layout, values: numbers.slice(-layout.length) }, count: layout.length + 1 };
  });
}

/** The whole rows of `md.heatflux` from the scanner's place on. */
export function fluxRows(scanner: Scanner, report: Report): Generator<FluxRow> {
  return rowsOf(scanner, report, (numbers) => {
    if (numbers.length < 4 || (!scanner.isTerminated && !WHOLE_EXPONENT.test(scanner.text()))) return null;
    if (numbers.length > 4 && !lastWords(scanner, 4)) scanner.fail('expected a step and three components of the flux.');
    return { row: { step: stepOf(numbers.at(-4)!, scanner), flux: numbers.slice(-3) }, count: 4 };
  });
}

function stepOf(value: number, scanner: Scanner): number {
  return isStep(value) ? value : scanner.fail('expected the number of a step first.');
}
