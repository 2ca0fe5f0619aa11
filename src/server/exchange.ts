import type { IncomingMessage, ServerResponse } from 'node:http';
import { UserError } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';

/** A request that has been let in. */
export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly query: URLSearchParams;
  readonly conquest: RequestContext;
}

export type Route = (exchange: Exchange) => Promise<void>;

/** The body, refused as soon as it says or proves that it is larger than `most` bytes. */
export async function* limitedBody(request: IncomingMessage, most: number, limit: string): AsyncGenerator<Uint8Array> {
  let size = 0;
  const check = (claimed: number): void => {
    if (claimed > most)
      throw new UserError('LIMIT_EXCEEDED', `The request is larger than the ${most} bytes allowed (${limit}).`);
  };
  check(Number(request.headers['content-length']));
  for await (const bytes of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    check((size += bytes.length));
    yield bytes;
  }
}
