import type { Parameters } from '../run/parameters.js';
import { isSpeciesKey } from './keys.js';
import { Settings } from './settings.js';

/** The keys in the block of the species with that label. */
export function speciesKeys(parameters: Parameters, label: string): Settings {
  const block = new Settings();
  for (const row of parameters.text(label)?.split('\n') ?? []) {
    const [, key, value] = /^([\w.-]+)[\s=:]*(.*)$/.exec(row) ?? [];
    if (key && isSpeciesKey(key) && block.text(key) === null) block.set(key, value);
  }
  return block;
}

/** The words of each row of a block. */
export function rowsOfBlock(value: string | null): string[][] {
  return value ? value.split('\n').map((row) => row.trim().split(/[\s,]+/)) : [];
}
