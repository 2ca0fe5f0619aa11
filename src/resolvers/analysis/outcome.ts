import { UserError } from '../../domain/errors.js';
import type { RequestContext } from '../context.js';
import { Figure } from '../files/figure.js';
import type { Analysis, Outcome } from './analysis.js';

/** Why an analysis cannot be made of a subject; null if it can. */
export async function lackOf(analysis: Analysis, handle: unknown, context: RequestContext): Promise<UserError | null> {
  const lack = (await analysis.requires?.(handle, context)) ?? true;
  return lack === true ? null : new UserError('NOT_AVAILABLE', lack.endsWith('.') ? lack : `The run has no ${lack}.`);
}

/** Runs an analysis that is available. Null where it finds that there is no result. */
export async function outcomeOf(
  analysis: Analysis,
  handle: unknown,
  args: object,
  context: RequestContext,
): Promise<Outcome | null> {
  const { of, compute } = analysis;
  const value = compute ? await compute(handle, args, context) : null;
  if (compute && value === null) return null;
  const [stem, ofSubject = [], ofAnalysis = []] = await Promise.all([
    of.stemOf(handle, context),
    of.notesOf?.(handle, context),
    analysis.notes?.(handle, args as never, context),
  ]);
  const ofValue = (value as { notes?: readonly string[] } | null)?.notes ?? [];
  const notes = [...new Set([...ofSubject, ...ofValue, ...ofAnalysis])];
  const figureOf: Outcome['figureOf'] = (recipe, name = analysis.name) =>
    new Figure(stem ? `${stem}-${name}` : name, recipe, notes);
  return { value, handle, args, notes, figureOf };
}
