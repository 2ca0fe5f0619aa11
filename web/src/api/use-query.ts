import { useEffect, useRef, useState } from 'preact/hooks';
import { useStore } from '../state/store.js';
import { ask, revision, type Answer, type Request } from './client.js';
import type { TadaDocumentNode } from './graphql.js';

export interface Query<Data> extends Answer<Data> {
  readonly request: Request;
  /** While this holds, `data` answers an earlier request. */
  readonly isLoading: boolean;
  retry(): void;
}

/** Hanging up ends the server's worker thread and its cache, so work that is nearly done is left to finish. */
const GRACE_MS = 3000;

/** Has one request under way at a time and skips those that were overtaken, so a slider cannot flood the server. */
export function useQuery<Data, Variables extends object>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Query<Data> {
  const request = { document, variables };
  const [attempt, setAttempt] = useState(0);
  const key = JSON.stringify([variables, useStore(revision), attempt]);
  const [last, setLast] = useState<Answer<Data> & { key?: string }>({});
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    let isWanted = true;
    const hangUp = new AbortController();
    queue.current = queue.current.then(async () => {
      if (!isWanted) return;
      const answer = await ask<Data>(request, hangUp.signal);
      if (isWanted || !answer.error) setLast({ ...answer, key });
    });
    return () => {
      isWanted = false;
      setTimeout(() => hangUp.abort(), GRACE_MS);
    };
  }, [key]);

  return {
    request,
    data: last.data,
    error: last.error,
    isLoading: last.key !== key,
    retry: () => setAttempt((count) => count + 1),
  };
}
