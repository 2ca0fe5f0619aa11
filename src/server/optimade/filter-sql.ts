// Turns a filter into a condition on the table `Run`. An unknown value is SQL's NULL, so that it matches neither a
// comparison nor its negation.

import type { Formula } from '../../domain/structure/formula.js';
import { allOf, byProvider, isAmong, Sql, sql } from '../../store/database/sql.js';
import { badRequest, notImplemented } from './errors.js';
import type { Condition, Constant, Filter, Operator, Value } from './parse-filter.js';
import { formulaOf, PREFIX, PROPERTIES, UNSERVED, type Property, type PropertyType } from './properties.js';

const UNKNOWN = sql`CAST(NULL AS BOOLEAN)`;
const TIMESTAMP = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[+-]\d\d:\d\d)$/;

/** One side of a comparison. */
interface Operand extends Pick<Property, 'sql' | 'ofFormula'> {
  readonly type: PropertyType | 'boolean';
  readonly name: string;
  readonly constant?: Constant;
}

const kindOf = (type: Operand['type']): string =>
  typeof type === 'object' ? 'list' : type === 'integer' || type === 'float' ? 'number' : type;

const TESTS: Readonly<Record<Operator, (a: never, b: never) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  CONTAINS: (a: string, b: string) => a.includes(b),
  STARTS: (a: string, b: string) => a.startsWith(b),
  ENDS: (a: string, b: string) => a.endsWith(b),
};

function comparisonInSql(a: Sql, operator: Operator, b: Sql): Sql {
  const position = byProvider({ sqlite: sql`instr(${a}, ${b})`, postgresql: sql`strpos(${a}, ${b})` });
  if (operator === 'CONTAINS') return sql`${position} > 0`;
  if (operator === 'STARTS') return sql`${position} = 1`;
  if (operator === 'ENDS') return sql`substr(${a}, length(${a}) + 1 - length(${b})) = ${b}`;
  return sql`${a} ${new Sql(() => operator)} ${b}`;
}

function checkTypes(left: Pick<Operand, 'type' | 'name'>, operator: Operator, right: Operand): void {
  const [a, b] = [kindOf(left.type), kindOf(right.type)];
  if (a !== b || a === 'list' || a === 'dictionary')
    throw notImplemented(`${left.name} is a ${a} and ${right.name} is a ${b}, so they cannot be compared.`);
  if (/^[A-Z]/.test(operator) && a !== 'string')
    throw notImplemented(`${operator} takes strings, and ${left.name} is a ${a}.`);
}

/** A string beside a timestamp is one too. */
function like(other: Operand, operand: Operand): Operand {
  const { constant, name } = operand;
  if (other.type !== 'timestamp' || typeof constant !== 'string') return operand;
  const time = new Date(constant);
  if (!TIMESTAMP.test(constant) || Number.isNaN(time.getTime()))
    throw badRequest(`${name} is no time like "2026-01-31T12:00:00Z".`);
  return { type: 'timestamp', name, sql: sql`${time}` };
}

export class FilterTranslator {
  /** For the answer's `meta.warnings`. */
  readonly warnings = new Set<string>();
  readonly #formulas: readonly (readonly [string, Formula])[];

  /** `reducedFormulas` are all that the searched runs have. */
  constructor(reducedFormulas: readonly string[]) {
    this.#formulas = reducedFormulas.map((text) => [text, formulaOf(text)]);
  }

  translate(filter: Filter): Sql {
    switch (filter.kind) {
      case 'AND':
        return allOf(filter.parts.map((part) => this.translate(part)));
      case 'OR':
        return sql`NOT (${allOf(filter.parts.map((part) => sql`NOT (${this.translate(part)})`))})`;
      case 'NOT':
        return sql`NOT (${this.translate(filter.part)})`;
      case 'KNOWN': {
        const operand = this.#operand(filter);
        const isKnown = operand?.sql ? sql`${operand.sql} IS NOT NULL` : operand ? sql`TRUE` : sql`FALSE`;
        return filter.isKnown ? isKnown : sql`NOT (${isKnown})`;
      }
      case 'COMPARE':
        return this.#compare(this.#operand(filter.left), filter);
      case 'LENGTH':
        return this.#compare(this.#lengthOf(filter.property), filter);
      case 'HAS':
        return this.#has(filter);
    }
  }

  /** Null for a property of another provider, which is unknown for every run. */
  #operand(value: Value): Operand | null {
    if ('constant' in value) {
      const { constant } = value;
      if (typeof constant === 'number' && !Number.isFinite(constant))
        throw notImplemented('A number in the filter is out of range.');
      const common = { name: JSON.stringify(constant), constant, ofFormula: (): Constant => constant };
      if (typeof constant === 'boolean') return { ...common, type: 'boolean' };
      if (typeof constant === 'string') return { ...common, type: 'string', sql: sql`CAST(${constant} AS TEXT)` };
      return { ...common, type: 'float', sql: sql`CAST(${constant} AS DOUBLE PRECISION)` };
    }
    const name = value.property;
    const property = PROPERTIES.get(name);
    if (property) return { ...property, name };
    if (PROPERTIES.has(name.split('.')[0]) || /^(?:references|calculations|files|structures)\./.test(name))
      throw notImplemented(`Filters on parts of properties and on relationships, like ${name}, are not supported.`);
    if (!UNSERVED.test(name) && (!name.startsWith('_') || name.startsWith(`_${PREFIX}_`)))
      throw badRequest(`There is no property "${name}". /info/structures lists them.`);
    this.warnings.add(`This server has no values of ${name}, so it counts as unknown.`);
    return null;
  }

  #lengthOf(name: string): Operand | null {
    const list = this.#operand({ property: name });
    if (!list) return null;
    if (kindOf(list.type) !== 'list') throw notImplemented(`${name} is no list, so it has no LENGTH.`);
    const length = { type: 'integer', name: `The length of ${name}` } as const;
    if (list.ofFormula) return { ...length, ofFormula: (formula) => (list.ofFormula!(formula) as unknown[]).length };
    if (/_sites?(?:_|$)/.test(name)) return { ...length, sql: PROPERTIES.get('nsites')!.sql };
    throw notImplemented(`Filters on ${name} are not supported.`);
  }

  #compare(given: Operand | null, { operator, value }: Condition): Sql {
    const other = this.#operand(value);
    if (!given || !other) return UNKNOWN;
    const [left, right] = [like(other, given), like(given, other)];
    checkTypes(left, operator, right);
    if (left.sql && right.sql) return comparisonInSql(left.sql, operator, right.sql);
    if (!left.ofFormula || !right.ofFormula)
      throw notImplemented(`Comparing ${left.name} with ${right.name} is not supported.`);
    return this.#where((formula) =>
      TESTS[operator](left.ofFormula!(formula) as never, right.ofFormula!(formula) as never),
    );
  }

  #has({ properties, quantifier, tuples }: Filter & { kind: 'HAS' }): Sql {
    if (tuples.some((tuple) => tuple.length !== properties.length))
      throw badRequest(`Each value needs ${properties.length} parts, one for each of ${properties.join(':')}.`);
    const lists = properties.map((property) => this.#operand({ property }));
    const values = tuples.map((tuple) => tuple.map(({ value }) => this.#operand(value)));
    if ([...lists, ...values.flat()].includes(null)) return UNKNOWN;
    for (const [at, list] of (lists as Operand[]).entries()) {
      if (typeof list.type !== 'object') throw notImplemented(`${list.name} is no list, so HAS does not apply.`);
      const unsupported = [list, ...values.map((tuple) => tuple[at]!)].find(({ ofFormula }) => !ofFormula);
      if (unsupported) throw notImplemented(`HAS with ${unsupported.name} is not supported.`);
      for (const [row, tuple] of tuples.entries())
        checkTypes({ type: list.type.list, name: `An item of ${list.name}` }, tuple[at].operator, values[row][at]!);
    }
    return this.#where((formula) => {
      const items = lists.map((list) => list!.ofFormula!(formula) as never[]);
      const places = Array.from({ length: Math.min(...items.map(({ length }) => length)) }, (_, place) => place);
      const fits = (row: number, place: number): boolean =>
        tuples[row].every(({ operator }, at) =>
          TESTS[operator](items[at][place], values[row][at]!.ofFormula!(formula) as never),
        );
      if (quantifier === 'ONLY') return places.every((place) => tuples.some((_, row) => fits(row, place)));
      return tuples[quantifier === 'ALL' ? 'every' : 'some']((_, row) => places.some((place) => fits(row, place)));
    });
  }

  #where(holds: (formula: Formula) => boolean): Sql {
    return sql`"reducedFormula" ${isAmong(this.#formulas.filter(([, formula]) => holds(formula)).map(([text]) => text))}`;
  }
}
