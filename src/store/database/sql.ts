export type Provider = 'sqlite' | 'postgresql';
export type SqlValue = string | number | Date | null;

/** A statement as a driver takes it. */
export interface Statement {
  readonly text: string;
  readonly values: readonly (SqlValue | readonly string[])[];
}

type Bind = (value: Statement['values'][number]) => string;

/** A piece of SQL for either database. Values are always bound, and never become part of its text. */
export class Sql {
  constructor(readonly write: (bind: Bind, provider: Provider) => string) {}

  statementFor(provider: Provider): Statement {
    const values: Statement['values'][number][] = [];
    const bind: Bind = (value) => {
      values.push(value);
      return provider === 'sqlite' ? '?' : `$${values.length}`;
    };
    return { text: this.write(bind, provider), values };
  }
}

export function sql(texts: TemplateStringsArray, ...parts: readonly (Sql | SqlValue)[]): Sql {
  return new Sql((bind, provider) =>
    parts.reduce<string>(
      (text, part, at) => text + (part instanceof Sql ? part.write(bind, provider) : bind(part)) + texts[at + 1],
      texts[0],
    ),
  );
}

/** For names that stand in the code, never for a user's text. */
export function columns(...names: readonly string[]): Sql {
  const text = names.map((name) => `"${name}"`).join();
  return new Sql(() => text);
}

export function byProvider(forms: Readonly<Record<Provider, Sql>>): Sql {
  return new Sql((bind, provider) => forms[provider].write(bind, provider));
}

/** Joined by halves, since SQLite refuses an expression that is 1,000 deep. */
export function allOf(conditions: readonly Sql[]): Sql {
  if (conditions.length <= 1) return conditions[0] ?? sql`TRUE`;
  const half = conditions.length >> 1;
  return sql`(${allOf(conditions.slice(0, half))}) AND (${allOf(conditions.slice(half))})`;
}

/** Follows a column. The list is one value, so it may be of any length. */
export function isAmong(list: readonly string[]): Sql {
  if (list.length === 1) return sql`= ${list[0]}`;
  return new Sql((bind, provider) =>
    provider === 'sqlite' ? `IN (SELECT "value" FROM json_each(${bind(list)}))` : `= ANY(${bind(list)})`,
  );
}
