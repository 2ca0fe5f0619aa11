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

/** In any case, and with `-` for `_`. */
export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((each) => each === text.trim().toUpperCase().replaceAll('-', '_'));
    if (!choice) throw new InvalidArgumentError(`Choose from ${spelt(choices)}.`);
    return choice;
  };
}

/** For a repeatable option whose values come from a fixed list, perhaps joined by commas. */
export function collectChoices<T extends string>(choices: readonly T[]): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map(oneOf(choices))];
}
