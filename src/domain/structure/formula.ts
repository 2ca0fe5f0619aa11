import { badInput } from '../errors.js';
import { elementBySymbol } from './elements.js';

/** Stands in a formula for atoms whose element is not known. */
export const UNKNOWN_ELEMENT = 'X';

/** How many atoms of each element. */
export class Formula {
  /** In alphabetical order, with no zero counts. */
  readonly counts: ReadonlyMap<string, number>;
  readonly atomCount: number;
  #text: string | undefined;

  constructor(entries: Iterable<readonly [string, number]>) {
    const totals = new Map<string, number>();
    for (const [symbol, count] of entries) if (count > 0) totals.set(symbol, (totals.get(symbol) ?? 0) + count);
    this.counts = new Map([...totals].sort(([a], [b]) => (a < b ? -1 : 1)));
    this.atomCount = [...this.counts.values()].reduce((sum, count) => sum + count, 0);
  }

  /** Reads `MnO`, `O4 Mn4` or `Ca(OH)2`. Case matters, since `Co` is not `CO`. */
  static parse(text: string): Formula {
    const refuse = (reason: string): Error => badInput(`"${text}" is not a formula: ${reason}. Write it like Mn4O4.`);
    const groups: [string, number][][] = [[]];
    for (const [token, head, digits] of text.normalize('NFKC').matchAll(/([A-Z][a-z]?|\))(\d*)|\S/g)) {
      const count = digits ? Number(digits) : 1;
      if (token === '(') groups.push([]);
      else if (head === ')' && groups.length > 1) {
        const inner = groups.pop()!;
        for (const [symbol, each] of inner) groups.at(-1)!.push([symbol, each * count]);
      } else if (head && (head === UNKNOWN_ELEMENT || elementBySymbol(head))) groups.at(-1)!.push([head, count]);
      else throw refuse(`"${head ?? token}" is no element`);
    }
    if (groups.length > 1) throw refuse('a bracket is not closed');
    const formula = new Formula(groups[0]);
    if (formula.counts.size === 0) throw refuse('it names no atoms');
    return formula;
  }

  get elements(): string[] {
    return [...this.counts.keys()];
  }

  /** With the counts divided by their greatest common divisor. */
  reduced(): Formula {
    const divisor = [...this.counts.values()].reduce(greatestCommonDivisor, 0);
    return new Formula([...this.counts].map(([symbol, count]) => [symbol, count / divisor]));
  }

  toString(): string {
    return (this.#text ??= [...this.counts].map(([symbol, count]) => symbol + (count === 1 ? '' : count)).join(''));
  }
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
