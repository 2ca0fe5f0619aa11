import { print, type DocumentNode } from 'graphql';
import { hrefOf } from '../state/location.js';
import { Store } from '../state/store.js';
import type { TadaDocumentNode } from './graphql.js';

export interface Request {
  readonly document: DocumentNode;
  readonly variables: object;
}

/** An answer may have both: a field that failed is null, and the rest stands. */
export interface Answer<Data> {
  readonly data?: Data;
  readonly error?: Error;
}

interface Reply<Data> {
  readonly data?: Data | null;
  readonly errors?: readonly { readonly message: string }[];
}

export const UNREACHABLE = 'The server does not answer. Is `conquestdb serve` still running?';

/** Tells the server under which path the page sees it, for download links and the cookie. A proxy may not. */
export const PREFIX_HEADER = { 'x-forwarded-prefix': hrefOf('') };

/** Whether the server has refused a request for want of a token. */
export const needsToken = new Store(false);

/** Rises whenever what was loaded may be out of date. */
export const revision = new Store(0);

export function reloadAll(): void {
  revision.set(revision.value + 1);
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** Every route words its errors as GraphQL does, but a proxy in between may not. */
export function answerOf<Data>(status: number, body: string): Answer<Data> {
  if (status === 401) needsToken.set(true);
  try {
    const { data, errors } = JSON.parse(body) as Reply<Data>;
    return { data: data ?? undefined, error: errors && new Error(errors[0].message) };
  } catch {
    return { error: new Error(`The server answered with status ${status}, and nothing that could be read.`) };
  }
}

export async function ask<Data>({ document, variables }: Request, signal?: AbortSignal): Promise<Answer<Data>> {
  try {
    const response = await fetch(hrefOf('graphql'), {
      method: 'POST',
      headers: { ...PREFIX_HEADER, 'content-type': 'application/json', accept: 'application/json' },
      body: JSON.stringify({ query: print(document), variables }),
      signal,
    });
    return answerOf(response.status, await response.text());
  } catch {
    return { error: new Error(UNREACHABLE) };
  }
}

export async function mutate<Data, Variables extends object>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<void> {
  const { error } = await ask({ document, variables });
  if (error) throw error;
}
