/** A condition on a named result, in the unit that it is shown in. With only a name: the run has that result. */
export interface ResultFilter {
  readonly name: string;
  readonly equals?: string | null;
  /** Both ends included. */
  readonly range?: { readonly min?: number | null; readonly max?: number | null } | null;
  readonly above?: number | null;
  readonly below?: number | null;
}

/** Null unless the text is a finite number. */
export function numberIn(text: string): number | null {
  const value = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?\s*$/i.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
  return Number.isFinite(value) ? value : null;
}

/** Reads `bandGap>0`, `pressure<=1.5`, `spaceGroup=Fd-3m`, or a name alone. Null if a bound is no number. */
export function parseResultFilter(text: string): ResultFilter | null {
  const [name, relation, value] = text.split(/([<>]=?|=)(.*)/s).map((part) => part.trim());
  if (relation === undefined) return { name };
  if (relation === '=') return { name, equals: value };
  const bound = numberIn(value);
  if (bound === null) return null;
  if (relation === '>') return { name, above: bound };
  if (relation === '<') return { name, below: bound };
  return { name, range: relation === '>=' ? { min: bound } : { max: bound } };
}
