// Values as a user types them, on the command line or in a form. Each parser throws a `UserError` that says how to write one.

import { badInput } from '../../domain/errors.js';
import { parseNumber } from './fortran-number.js';

const MAX_LISTED = 10_000_000;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      throw badInput(`It has to be a whole number from ${least} to ${most}.`);
    }
    return Number(text);
  };
}

export function words(text: string): string[] {
  return text.split(',').map((word) => word.trim());
}

/** Numbers from 1 and ranges of them, like `1,3,5-8`. */
export function numberRanges(text: string): number[] {
  const ranges = words(text).map((word) => {
    const [first, last = first, ...more] = word.split('-').map(wholeNumber(1, 1e9));
    if (more.length > 0 || last < first) throw badInput('Write it like 1,3,5-8.');
    return { first, length: last - first + 1 };
  });
  if (ranges.reduce((sum, { length }) => sum + length, 0) > MAX_LISTED)
    throw badInput(`It may stand for at most ${MAX_LISTED} numbers.`);
  return ranges.flatMap(({ first, length }) => Array.from({ length }, (_, at) => first + at));
}

/** A count along each of three axes, like `2,2,1` or `2x2x1`, or one count for all. */
export function perAxis(text: string): [number, number, number] {
  const counts = text
    .trim()
    .split(/[\s,x×]+/i)
    .map(wholeNumber(1, MAX_LISTED));
  if (counts.length !== 1 && counts.length !== 3) throw badInput('Give one number, or three like 2,2,1.');
  return [counts[0], counts[1] ?? counts[0], counts[2] ?? counts[0]];
}

export function anyNumber(text: string): number {
  const value = parseNumber(text);
  if (value === null) throw badInput(`"${text}" is not a number.`);
  return value;
}

/** Numbers joined by commas; `count` of them, where that is given. */
export function numberList(count?: number): (text: string) => number[] {
  return (text) => {
    const numbers = text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(anyNumber);
    if (count && numbers.length !== count) throw badInput(`Give ${count} numbers, joined by commas.`);
    return numbers;
  };
}

/** Choices as a user types them. */
export function spelt(choices: readonly string[]): string {
  return choices.join(', ').toLowerCase().replaceAll('_', '-');
}

/** In any case, with `-` for `_`, or by its first letters where no other choice starts so. */
export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  const parse = (text: string): T => {
    const word = text.normalize('NFD').replace(/\p{M}/gu, '').trim().toUpperCase().replaceAll('-', '_');
    const meant = choices.filter((each) => (choices.includes(word as T) ? each === word : each.startsWith(word)));
    if (meant.length !== 1) throw badInput(`Choose from ${spelt(choices)}.`);
    return meant[0];
  };
  return withChoices(parse, choices);
}

/** Notes on a parser which words it takes, for shell completion. */
export function withChoices<P extends object>(parse: P, choices: readonly string[] | undefined): P {
  return Object.assign(parse, { choices: choices?.map((choice) => spelt([choice])) });
}

export function choicesOf(parse: object | undefined): readonly string[] | undefined {
  return (parse as { choices?: readonly string[] } | undefined)?.choices;
}
