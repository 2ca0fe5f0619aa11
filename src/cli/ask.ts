import { UserError, type ErrorCode } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';

/** The data of a query, for a command that prints it. The query's first error is thrown. */
export async function ask<T>(context: RequestContext, query: string, variables?: Record<string, unknown>): Promise<T> {
  const { executeQuery } = await import('../schema/execute.js');
  const { data, errors } = await executeQuery(context, query, variables);
  if (errors) throw new UserError(errors[0].extensions.code as ErrorCode, errors[0].message);
  return data as T;
}
