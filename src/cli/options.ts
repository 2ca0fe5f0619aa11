import { InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../formats/text/fortran-number.js';
import { parseSpeciesMap } from '../ingest/species-map.js';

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

/** In any case, and with `-` for `_`. */
export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((each) => each === text.trim().toUpperCase().replaceAll('-', '_'));
    if (!choice) throw new InvalidArgumentError(`Choose from ${choices.join(', ').toLowerCase()}.`);
    return choice;
  };
}

/** For a repeatable option whose values come from a fixed list, perhaps joined by commas. */
export function collectChoices<T extends string>(choices: readonly T[]): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map(oneOf(choices))];
}
