import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import { UserError } from '../../domain/errors.js';
import type { RequestContext } from '../context.js';
import { Figure } from '../files/figure.js';
import type { Analysis, Outcome } from './analysis.js';

/** Why an analysis cannot be made of a subject; null if it can. */
export async function lackOf(analysis: Analysis, handle: unknown, context: RequestContext): Promise<UserError | null> {
  const lack = (await analysis.requires?.(handle, context)) ?? true;
  return lack === true ? null : new UserError('NOT_AVAILABLE', lack.endsWith('.') ? lack : `The run has no ${lack}.`);
}

/** Runs an analysis that is available. Null where it finds that there is no result. `ofChoice` warn of how the runs were chosen. */
export async function outcomeOf(
  analysis: Analysis,
  handle: unknown,
  args: object,
  context: RequestContext,
  ofChoice: readonly ComparisonWarning[] = [],
): Promise<Outcome | null> {
  const { of, compute } = analysis;
  const value = compute ? await compute(handle, args, context) : null;
  if (compute && value === null) return null;
  const [stem, ofSubject = [], ofAnalysis = [], warned = []] = await Promise.all([
    of.stemOf(handle, context),
    of.notesOf?.(handle, context),
    analysis.notes?.(handle, args as never, context),
    of.warningsOf?.(handle, value, context),
  ]);
  const own = (value ?? {}) as Partial<Pick<Outcome, 'notes' | 'warnings'>>;
  // A fit's are plain text, and are among its notes.
  const ownWarnings = own.warnings?.filter((each) => typeof each !== 'string') ?? [];
  const warnings = [...new Set([...ofChoice, ...warned, ...ownWarnings])];
  const notes = [...new Set([...ofSubject, ...(own.notes ?? []), ...ofAnalysis])];
  const figureOf: Outcome['figureOf'] = (recipe, name = analysis.name) =>
    new Figure(stem ? `${stem}-${name}` : name, recipe, [...warnings.map(({ message }) => message), ...notes]);
  return { value, handle, args, notes, warnings, figureOf };
}

/** Its notes and those of a file made from it, less what its warnings say. */
export function notesBeside({ notes, warnings }: Outcome, ofFile: readonly string[] = []): string[] {
  return [...new Set([...notes, ...ofFile])].filter((note) => !warnings.some(({ message }) => message === note));
}
