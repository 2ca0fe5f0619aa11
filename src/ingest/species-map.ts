import { badInput } from '../domain/errors.js';
import { requireElement } from '../domain/structure/elements.js';

/** Reads `1=Bi,2=Mn` into element symbols by species number. */
export function parseSpeciesMap(text: string, earlier?: ReadonlyMap<number, string>): Map<number, string> {
  const species = new Map(earlier);
  for (const entry of text.split(',')) {
    const [, number, symbol] = /^\s*([1-9]\d{0,4})\s*=\s*(\S+)\s*$/.exec(entry) ?? [];
    if (!symbol) throw badInput('Write the species like 1=Bi,2=Mn.');
    if (species.has(Number(number))) throw badInput(`Species ${number} is named twice.`);
    species.set(Number(number), requireElement(symbol).symbol);
  }
  return species;
}
