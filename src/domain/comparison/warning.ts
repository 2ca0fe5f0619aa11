import { badInput } from '../errors.js';
import type { Severity } from '../run/diagnostic.js';
import type { ComparedRun } from './compared-run.js';

/** A reason to doubt a result across runs. INFO tells of a check that could not be made. */
export interface ComparisonWarning {
  readonly severity: Exclude<Severity, 'ERROR'>;
  /** Stable and in UPPER_SNAKE_CASE, for scripts. */
  readonly code: string;
  readonly message: string;
  /** The runs that it is about; none where it is about the result as a whole. */
  readonly runIds: readonly string[];
}

const LISTED = 4;

export function warning(code: string, message: string, runs: readonly ComparedRun[] = []): ComparisonWarning {
  return { severity: 'WARNING', code, message, runIds: runs.map(({ id }) => id) };
}

/** One warning that ends in the names of the runs; none if there are no runs. */
export function warnOf(runs: readonly ComparedRun[], code: string, lead: string): ComparisonWarning[] {
  return runs.length === 0 ? [] : [warning(code, `${lead}: ${namesOf(runs)}.`, runs)];
}

/** The first few, and how many more there are. */
export function shortList(items: readonly string[], separator = ', '): string {
  if (items.length <= LISTED + 1) return items.join(separator);
  return `${items.slice(0, LISTED).join(separator)} and ${items.length - LISTED} more`;
}

export function namesOf(runs: readonly ComparedRun[]): string {
  return shortList(runs.map(({ name }) => name));
}

/** Runs whose value is null are in no group. */
export function groupRuns(
  runs: readonly ComparedRun[],
  valueOf: (run: ComparedRun) => string | null,
): Map<string, ComparedRun[]> {
  const groups = new Map<string, ComparedRun[]>();
  for (const run of runs) {
    const value = valueOf(run);
    if (value === null) continue;
    if (!groups.has(value)) groups.set(value, []);
    groups.get(value)!.push(run);
  }
  return groups;
}

/** Like `20 Ha (a, b); 40 Ha (c)`. */
export function describeGroups(groups: ReadonlyMap<string, readonly ComparedRun[]>): string {
  return shortList(
    [...groups].map(([value, runs]) => `${value} (${namesOf(runs)})`),
    '; ',
  );
}

/** Something that shifts total energies, so that runs have to agree in it. */
export interface Condition {
  readonly code: string;
  readonly what: string;
  /** Null where it is not known, or does not apply. */
  readonly valueOf: (run: ComparedRun) => string | null;
}

export function disagreement(runs: readonly ComparedRun[], { code, what, valueOf }: Condition): ComparisonWarning[] {
  const groups = groupRuns(runs, valueOf);
  if (groups.size < 2) return [];
  return [warning(code, `The runs differ in ${what}: ${describeGroups(groups)}.`, [...groups.values()].flat())];
}

/** `study` starts the sentence. */
export function requireOneSubstance(runs: readonly ComparedRun[], study: string): void {
  const groups = groupRuns(runs, ({ reducedFormula }) => reducedFormula);
  if (groups.size > 1) throw badInput(`${study} needs runs of one composition, not ${describeGroups(groups)}.`);
}
