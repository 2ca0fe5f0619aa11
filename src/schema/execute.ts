import { graphql, type ExecutionResult } from 'graphql';
import type { RequestContext } from '../resolvers/context.js';
import { presentError } from './errors.js';
import { finishResult } from './limits/metered-fields.js';
import { schema } from './schema.js';

/** Answers a query with no server. */
export async function executeQuery(
  conquest: RequestContext,
  source: string,
  variables?: Readonly<Record<string, unknown>>,
  log: (error: unknown) => void = console.error,
): Promise<ExecutionResult> {
  const result = finishResult(
    await graphql({ schema, source, variableValues: variables, contextValue: { conquest } }),
    conquest,
  );
  return result.errors ? { ...result, errors: result.errors.map((error) => presentError(error, log)) } : result;
}
