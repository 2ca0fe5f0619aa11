import { InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../formats/text/fortran-number.js';
import { parseSpeciesMap } from '../ingest/species-map.js';

const MOST_LISTED = 10_000_000;

export function speciesOption(): Option {
  return new Option('--species <map>', 'the element of each species, like 1=Bi,2=Mn').argParser(parseSpeciesMap);
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      throw new InvalidArgumentError(`It has to be a whole number from ${least} to ${most}.`);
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
    if (more.length > 0 || last < first) throw new InvalidArgumentError('Write it like 1,3,5-8.');
    return { first, length: last - first + 1 };
  });
  if (ranges.reduce((sum, { length }) => sum + length, 0) > MOST_LISTED)
    throw new InvalidArgumentError(`It may stand for at most ${MOST_LISTED} numbers.`);
  return ranges.flatMap(({ first, length }) => Array.from({ length }, (_, at) => first + at));
}

/** A count along each of three axes, like `2,2,1` or `2x2x1`, or one count for all. */
export function perAxis(text: string): [number, number, number] {
  const counts = text
    .trim()
    .split(/[\s,x×]+/i)
    .map(wholeNumber(1, MOST_LISTED));
  if (counts.length !== 1 && counts.length !== 3)
    throw new InvalidArgumentError('Give one number, or three like 2,2,1.');
  return [counts[0], counts[1] ?? counts[0], counts[2] ?? counts[0]];
}

export function anyNumber(text: string): number {
  const value = parseNumber(text);
  if (value === null) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return value;
}

/** Numbers joined by commas; `count` of them, where that is given. */
export function numberList(count?: number): (text: string) => number[] {
  return (text) => {
    const numbers = text
      .trim()
      .split(/\s*,\s*|\s+/)
      .map(anyNumber);
    if (count && numbers.length !== count) throw new InvalidArgumentError(`Give ${count} numbers, joined by commas.`);
    return numbers;
  };
}

/** Choices as a user types them. */
export function spelt(choices: readonly string[]): string {
  return choices.join(', ').toLowerCase().replaceAll('_', '-');
}

/** In any case, with `-` for `_`, or by its first letters where no other choice starts so. */
export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const word = text.normalize('NFD').replace(/\p{M}/gu, '').trim().toUpperCase().replaceAll('-', '_');
    const meant = choices.filter((each) => (choices.includes(word as T) ? each === word : each.startsWith(word)));
    if (meant.length !== 1) throw new InvalidArgumentError(`Choose from ${spelt(choices)}.`);
    return meant[0];
  };
}

/** Its help lists the choices. */
export function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, `${description}: ${spelt(choices)}`).argParser(oneOf(choices));
}

/** For a repeatable option whose values come from a fixed list, perhaps joined by commas. */
export function collectChoices<T extends string>(choices: readonly T[]): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map(oneOf(choices))];
}
