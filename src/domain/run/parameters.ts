import { memoised } from '../memoised.js';

export interface Parameter {
  readonly key: string;
  /** As written. The rows of a block are joined by line feeds. */
  readonly value: string;
  readonly isDefault: boolean;
}

/** CONQUEST matches keys without regard to case, `.`, `_` or `-`. */
export const foldKey = memoised((key: string) => key.replace(/[._-]/g, '').toLowerCase());

/** The value as a number, if it is a single one. */
export function numericValue(value: string): number | null {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?$/i.exec(value.trim());
  const number = match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
  return Number.isFinite(number) ? number : null;
}

export function logicalValue(value: string): boolean | null {
  const word = value.trim();
  if (/^(\.?(t|true)\.?|yes)$/i.test(word)) return true;
  return /^(\.?(f|false)\.?|no)$/i.test(word) ? false : null;
}

/**
 * One spelling for values that mean the same: `60` and `60.0`, `T` and `.true.`, `SQNM` and `sqnm`.
 * Numbers keep ten digits, which is what input.log prints.
 */
export function canonicalValue(value: string): string {
  const canonicalWord = (word: string): string => {
    const number = numericValue(word);
    return String(number === null ? (logicalValue(word) ?? word.toLowerCase()) : Number(number.toPrecision(10)));
  };
  return value.trim().split(/\s+/).map(canonicalWord).join(' ');
}

const [memoisedNumber, memoisedLogical] = [memoised(numericValue), memoised(logicalValue)];

/** The settings of a run, looked up as CONQUEST looks them up: by folded key, the first occurrence winning. */
export class Parameters {
  readonly #byKey = new Map<string, Parameter>();

  /** `fallback` has those that come after them. It is not copied, so many runs can share one set of defaults. */
  constructor(
    parameters: Iterable<Parameter> = [],
    readonly fallback?: Parameters,
  ) {
    for (const parameter of parameters) {
      const key = foldKey(parameter.key);
      if (!this.#byKey.has(key)) this.#byKey.set(key, parameter);
    }
  }

  get all(): Parameter[] {
    const later = this.fallback?.all.filter(({ key }) => !this.#byKey.has(foldKey(key))) ?? [];
    return [...this.#byKey.values(), ...later];
  }

  /** Without those of the fallback. */
  get own(): Parameter[] {
    return [...this.#byKey.values()];
  }

  get hasDefaults(): boolean {
    for (const { isDefault } of this.#byKey.values()) if (isDefault) return true;
    return this.fallback?.hasDefaults ?? false;
  }

  /** Gives `all` of one set after another, but each parameter of a fallback that they share only the first time. */
  static reader(): (set: Parameters) => Parameter[] {
    const unread = new Map<Parameters, Parameter[]>();
    return (set) => {
      const { own, fallback } = set;
      if (!fallback) return own;
      const hidden: Parameter[] = [];
      for (const each of unread.get(fallback) ?? fallback.all)
        (set.#byKey.has(foldKey(each.key)) ? hidden : own).push(each);
      unread.set(fallback, hidden);
      return own;
    };
  }

  get(key: string): Parameter | null {
    return this.#getFolded(foldKey(key));
  }

  #getFolded(key: string): Parameter | null {
    return this.#byKey.get(key) ?? (this.fallback ? this.fallback.#getFolded(key) : null);
  }

  text(key: string): string | null {
    return this.get(key)?.value ?? null;
  }

  number(key: string): number | null {
    const text = this.text(key);
    return text === null ? null : memoisedNumber(text);
  }

  logical(key: string): boolean | null {
    const text = this.text(key);
    return text === null ? null : memoisedLogical(text);
  }
}
