import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';

const BADER = graphql(`
  query BaderCharges($id: ID!, $isAsked: Boolean!) {
    run(id: $id) {
      density {
        id
      }
      bader @include(if: $isAsked) {
        charges
        notes
      }
    }
  }
`);

/** The partition takes time, so it is made only when it is asked for. `charges` is undefined where there can be none. */
export function useBaderCharges(runId: string, isFinal: boolean, isAsked: boolean) {
  const isWanted = isFinal && isAsked;
  const { data, error, isLoading } = useQuery(BADER, { id: runId, isAsked: isWanted });
  const bader = isWanted ? data?.run?.bader : undefined;
  return {
    charges: isFinal && data?.run?.density ? (bader?.charges ?? null) : undefined,
    notes: isWanted && error ? [error.message] : (bader?.notes ?? []),
    isLoading,
  };
}
