import { GraphQLError } from 'graphql';
import { UserError } from '../domain/errors.js';

export const UNEXPECTED = "Unexpected error. The server's log has the cause.";

/**
 * The error as a caller may see it. A fault of the query, or one that the user can mend, keeps its message and gets a
 * code. Any other goes to `log` and is masked, since it may tell of the server's insides.
 */
export function presentError(error: unknown, log: (error: unknown) => void): GraphQLError {
  const outer = error instanceof GraphQLError ? error : null;
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const place = { nodes: outer?.nodes, source: outer?.source, positions: outer?.positions, path: outer?.path };
  if (cause instanceof UserError)
    return new GraphQLError(cause.message, { ...place, extensions: { code: cause.code } });
  // With a path it comes from executing, as when a result is NaN; with none, from the query or its variables.
  if (outer && !outer.path && (cause instanceof GraphQLError || outer.nodes)) {
    return new GraphQLError(outer.message, { ...place, extensions: { code: 'BAD_INPUT', ...outer.extensions } });
  }
  log(cause);
  return new GraphQLError(UNEXPECTED, { ...place, extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true } });
}
