// The filter language of OPTIMADE 1.2, as the specification's appendix "The Filter Language EBNF Grammar" gives it.

import { badRequest } from './errors.js';

export type Constant = string | number | boolean;
export type Value = { readonly constant: Constant } | { readonly property: string };
export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | 'CONTAINS' | 'STARTS' | 'ENDS';

export interface Condition {
  readonly operator: Operator;
  readonly value: Value;
}

export type Filter =
  | { readonly kind: 'AND' | 'OR'; readonly parts: readonly Filter[] }
  | { readonly kind: 'NOT'; readonly part: Filter }
  | ({ readonly kind: 'COMPARE'; readonly left: Value } & Condition)
  | { readonly kind: 'KNOWN'; readonly property: string; readonly isKnown: boolean }
  | ({ readonly kind: 'LENGTH'; readonly property: string } & Condition)
  /** Each of `tuples` has a condition for each of the `properties`, which are lists of one length. */
  | {
      readonly kind: 'HAS';
      readonly properties: readonly string[];
      readonly quantifier: 'ALL' | 'ANY' | 'ONLY';
      readonly tuples: readonly (readonly Condition[])[];
    };

/** SQLite takes expressions only so deep, and both databases only so many values. */
const MAX_DEPTH = 50;
const MAX_VALUES = 2000;

const SPACE = /[ \t\n\r\v\f]*/y;
const IDENTIFIER = /[a-z_][a-z_\d]*/y;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const STRING = /"(?:[^"\\\0]|\\["\\])*"/y;
const COMPARISONS = ['<=', '>=', '!=', '<', '>', '='] as const;

class Parser {
  #at = 0;
  #values = 0;

  constructor(private readonly text: string) {}

  whole(): Filter {
    this.#skipSpace();
    const filter = this.#expression(0);
    if (this.#at < this.text.length) this.#fail('AND, OR or the end');
    return filter;
  }

  #expression(depth: number): Filter {
    if (depth > MAX_DEPTH) throw badRequest(`A filter may have brackets ${MAX_DEPTH} deep.`);
    const joined = (kind: 'AND' | 'OR', part: () => Filter): Filter => {
      const parts = this.#separated(kind, part);
      return parts.length === 1 ? parts[0] : { kind, parts };
    };
    return joined('OR', () => joined('AND', () => this.#phrase(depth)));
  }

  #phrase(depth: number): Filter {
    const isNegated = this.#take('NOT');
    let part: Filter;
    if (this.#take('(')) {
      part = this.#expression(depth + 1);
      if (!this.#take(')')) this.#fail('a closing bracket');
    } else part = this.#comparison();
    return isNegated ? { kind: 'NOT', part } : part;
  }

  #comparison(): Filter {
    const left = this.#value();
    if ('constant' in left) {
      const operator = this.#comparisonOperator() ?? this.#fail('an operator');
      this.#checkOrdered(operator, left);
      return { kind: 'COMPARE', left, ...this.#valueAfter(operator) };
    }
    const { property } = left;
    const operator = this.#operator();
    if (operator) return { kind: 'COMPARE', left, ...this.#valueAfter(operator) };
    if (this.#take('IS')) {
      const isKnown = this.#take('KNOWN');
      if (!isKnown && !this.#take('UNKNOWN')) this.#fail('KNOWN or UNKNOWN');
      return { kind: 'KNOWN', property, isKnown };
    }
    if (this.#take('LENGTH'))
      return { kind: 'LENGTH', property, ...this.#valueAfter(this.#comparisonOperator() ?? '=') };
    const properties = [property];
    while (this.#take(':')) properties.push(this.#property() ?? this.#fail('a property'));
    if (this.#take('HAS')) return this.#setCondition(properties);
    if (properties.length > 1) this.#fail('HAS');
    return { kind: 'COMPARE', left, operator: '=', value: { constant: true } };
  }

  #setCondition(properties: string[]): Filter {
    const entry = (): Condition => this.#valueAfter(this.#operator() ?? '=');
    const tuple = (): Condition[] => {
      if (properties.length === 1) return [entry()];
      const entries = this.#separated(':', entry);
      return entries.length > 1 ? entries : this.#fail('a colon');
    };
    const quantifier = (['ALL', 'ANY', 'ONLY'] as const).find((word) => this.#take(word));
    return {
      kind: 'HAS',
      properties,
      quantifier: quantifier ?? 'ANY',
      tuples: quantifier ? this.#separated(',', tuple) : [tuple()],
    };
  }

  #comparisonOperator(): Operator | undefined {
    return COMPARISONS.find((each) => this.#take(each));
  }

  #operator(): Operator | undefined {
    const word = (['CONTAINS', 'STARTS', 'ENDS'] as const).find((each) => this.#take(each));
    if (word && word !== 'CONTAINS') this.#take('WITH');
    return word ?? this.#comparisonOperator();
  }

  #valueAfter(operator: Operator): Condition {
    const value = this.#value();
    this.#checkOrdered(operator, value);
    return { operator, value };
  }

  #checkOrdered(operator: Operator, value: Value): void {
    if (/^[<>]/.test(operator) && 'constant' in value && typeof value.constant === 'boolean')
      throw badRequest('TRUE and FALSE have no order. Compare them with = or !=.');
  }

  #value(): Value {
    if (++this.#values > MAX_VALUES) throw badRequest(`A filter may have ${MAX_VALUES} values.`);
    const text = this.#match(STRING);
    if (text !== null) return { constant: text.slice(1, -1).replace(/\\(.)/g, '$1') };
    const number = this.#match(NUMBER);
    if (number !== null) return { constant: Number(number) };
    if (this.#take('TRUE')) return { constant: true };
    if (this.#take('FALSE')) return { constant: false };
    return { property: this.#property() ?? this.#fail('a property, a number or a "string"') };
  }

  #property(): string | null {
    const first = this.#match(IDENTIFIER);
    if (first === null) return null;
    const names = [first];
    while (this.#take('.')) names.push(this.#match(IDENTIFIER) ?? this.#fail('a name after the dot'));
    return names.join('.');
  }

  #separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.#take(separator)) items.push(item());
    return items;
  }

  #take(word: string): boolean {
    if (!this.text.startsWith(word, this.#at)) return false;
    this.#at += word.length;
    this.#skipSpace();
    return true;
  }

  #match(pattern: RegExp): string | null {
    pattern.lastIndex = this.#at;
    const [found] = pattern.exec(this.text) ?? [null];
    if (found !== null) this.#take(found);
    return found;
  }

  #skipSpace(): void {
    SPACE.lastIndex = this.#at;
    this.#at += SPACE.exec(this.text)![0].length;
  }

  #fail(expected: string): never {
    const found = this.#at < this.text.length ? `"${this.text.slice(this.#at, this.#at + 20)}"` : 'the end';
    throw badRequest(`The filter cannot be read at character ${this.#at + 1}: ${expected} has to come, not ${found}.`);
  }
}

export function parseFilter(text: string): Filter {
  return new Parser(text).whole();
}
