import { Option } from 'commander';
import { oneOf, spelt, withChoices } from '../formats/text/option-values.js';
import { parseSpeciesMap } from '../ingest/species-map.js';

export * from '../formats/text/option-values.js';

export function speciesOption(): Option {
  return new Option('--species <map>', 'the element of each species, like 1=Bi,2=Mn').argParser(parseSpeciesMap);
}

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Its help lists the choices. */
export function choiceOption(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, `${description}: ${spelt(choices)}`).argParser(oneOf(choices));
}

/** For a repeatable option whose values come from a fixed list, perhaps joined by commas. */
export function collectChoices<T extends string>(choices: readonly T[]): (text: string, earlier?: readonly T[]) => T[] {
  return withChoices((text, earlier = []) => [...earlier, ...text.split(',').map(oneOf(choices))], choices);
}
