import { distance } from 'fastest-levenshtein';
import { foldKey } from '../run/parameters.js';
import { KEY_NAMES, LATER_KEYS } from './key-names.js';

export type KeyType = keyof typeof KEY_NAMES;

export interface InputKey {
  readonly name: string;
  readonly type: KeyType;
  /** The first version that reads it, where that is later than 1.4. */
  readonly since?: string;
}

export const INPUT_KEYS: readonly InputKey[] = Object.entries(KEY_NAMES)
  .flatMap(([type, names]): InputKey[] =>
    names
      .trim()
      .split(/\s+/)
      .map((name) => ({ name, type: type as KeyType })),
  )
  .concat(LATER_KEYS)
  .sort((a, b) => (foldKey(a.name) < foldKey(b.name) ? -1 : 1));

const BY_FOLDED_NAME = new Map(INPUT_KEYS.map((key) => [foldKey(key.name), key]));

export function knownKey(name: string): InputKey | null {
  return BY_FOLDED_NAME.get(foldKey(name)) ?? null;
}

/** Whether it belongs in the block of a species. */
export function isSpeciesKey(name: string): boolean {
  return /^atom[._-]/i.test(knownKey(name)?.name ?? name);
}

/** By edit distance. A right name under a wrong or missing group, as in `SC.SCTolerance`, counts as near. */
export function nearestKey(name: string): InputKey {
  const withoutGroup = (key: string): string => foldKey(key.slice(key.indexOf('.') + 1));
  const distances = INPUT_KEYS.map((key) =>
    Math.min(
      distance(foldKey(name), foldKey(key.name)),
      1.5 + 1.5 * distance(withoutGroup(name), withoutGroup(key.name)),
    ),
  );
  return INPUT_KEYS[distances.indexOf(Math.min(...distances))];
}
