import type { IncomingMessage, ServerResponse } from 'node:http';
import { UserError } from '../domain/errors.js';

/** Serves what holds no data, and so needs no token. */
export function servePage(request: IncomingMessage, response: ServerResponse, path: string): void {
  if (path !== '/' || request.method !== 'GET')
    throw new UserError('NOT_FOUND', 'There is nothing at this address. The API is at /graphql.');
  response.writeHead(302, { location: '/graphql' }).end();
}
