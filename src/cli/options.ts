import { InvalidArgumentError, Option } from 'commander';
import { elementBySymbol } from '../domain/structure/elements.js';

export function speciesOption(): Option {
  return new Option('--species <map>', 'the element of each species, like 1=Bi,2=Mn').argParser(parseSpecies);
}

function parseSpecies(text: string, earlier?: ReadonlyMap<number, string>): Map<number, string> {
  const species = new Map(earlier);
  for (const entry of text.split(',')) {
    const [, number, symbol] = /^\s*([1-9]\d*)\s*=\s*(\S+)\s*$/.exec(entry) ?? [];
    if (!symbol) throw new InvalidArgumentError('Write it like 1=Bi,2=Mn.');
    const element = elementBySymbol(symbol);
    if (!element) throw new InvalidArgumentError(`"${symbol}" is not the symbol of an element.`);
    if (species.has(Number(number))) throw new InvalidArgumentError(`Species ${number} is named twice.`);
    species.set(Number(number), element.symbol);
  }
  return species;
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
