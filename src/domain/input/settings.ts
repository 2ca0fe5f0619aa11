import { badInput } from '../errors.js';
import { foldKey, logicalValue, numericValue } from '../run/parameters.js';
import { knownKey, nearestKey, type KeyType } from './keys.js';
import type { Setting } from './options.js';

export interface InputLine {
  readonly key: string;
  readonly value: string;
  readonly isBlock: boolean;
}

export type Value = string | number | boolean;

/** The keys of an input or of one species' block, each once, in the order in which they were first set. */
export class Settings {
  readonly #lines = new Map<string, InputLine>();

  get lines(): InputLine[] {
    return [...this.#lines.values()];
  }

  text(key: string): string | null {
    return this.#lines.get(foldKey(key))?.value ?? null;
  }

  number(key: string): number | null {
    return numericValue(this.text(key) ?? '');
  }

  isOn(key: string): boolean {
    return logicalValue(this.text(key) ?? '') === true;
  }

  /** `asBlock` counts for a key that is not known. One that is set again stays what it was. */
  set(key: string, given: Value, asBlock = this.#lines.get(foldKey(key))?.isBlock): void {
    const known = knownKey(key);
    const value = textOf(given);
    const isBlock = known ? known.type === 'BLOCK' : (asBlock ?? looksLikeBlock(value));
    this.#lines.set(foldKey(key), { key: known?.name ?? key, value, isBlock });
  }

  /** Gives those of the keys that were there. */
  remove(...keys: readonly string[]): string[] {
    return keys.filter((key) => this.#lines.delete(foldKey(key)));
  }
}

/** No key takes several numbers on its own line. */
function looksLikeBlock(value: string): boolean {
  const words = value.split(/\s+/);
  return value.includes('\n') || (words.length > 1 && words.every((word) => numericValue(word) !== null));
}

function textOf(value: Value): string {
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  return typeof value === 'number' ? String(Number(value.toPrecision(12))) : value;
}

const TYPE_NAMES: Partial<Record<KeyType, string>> = { LOGICAL: 'T or F', INTEGER: 'a whole number', REAL: 'a number' };

function parseAs(type: KeyType | undefined, text: string): Value | null {
  if (type === 'LOGICAL') return text === '' ? true : logicalValue(text);
  const number = numericValue(text);
  if (type === 'INTEGER') return Number.isInteger(number) && Math.abs(number!) < 2 ** 31 ? number : null;
  return type === 'REAL' && number === null ? null : text;
}

/** A user's value in a form that CONQUEST reads as meant. */
export function checkedValue({ key, value }: Setting): Value | null {
  if (!/^[A-Za-z][\w.-]{0,59}$/.test(key))
    throw badInput(`${JSON.stringify(key.slice(0, 80))} cannot be the name of a key.`);
  if (value == null) return null;
  const type = knownKey(key)?.type;
  const text = value.trim().replace(/\r\n?/g, '\n');
  if (type === 'TEXT' && /^$|\n/.test(text)) throw badInput(`${key} takes one line of text.`);
  const parsed = parseAs(type, text);
  if (parsed === null) throw badInput(`${key} takes ${TYPE_NAMES[type!]}, not ${JSON.stringify(text.slice(0, 80))}.`);
  return parsed;
}

/** For the keys that CONQUEST 1.4 does not read. */
export function unknownKeyNotes(settings: Settings): string[] {
  const groups = foldKey(settings.text('cDFT.AtomGroups') ?? '').split(/[\s,"']+/);
  return settings.lines.flatMap(({ key }) => {
    const known = knownKey(key);
    if (groups.includes(foldKey(key))) return [];
    if (!known)
      return `${key} is not a key of CONQUEST 1.4, which would ignore it. The nearest is ${nearestKey(key).name}.`;
    return known.since ? `${key} needs CONQUEST ${known.since} or later; an earlier version ignores it.` : [];
  });
}
