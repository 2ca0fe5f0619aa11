import { InvalidArgumentError, Option } from 'commander';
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

/** For a repeatable option whose values come from a fixed list, in any case and perhaps joined by commas. */
export function collectChoices<T extends string>(choices: readonly T[]): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => {
    const chosen = text
      .split(',')
      .map((word) => choices.find((choice) => choice === word.toUpperCase().replaceAll('-', '_')));
    if (chosen.includes(undefined)) throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
    return [...earlier, ...(chosen as T[])];
  };
}
