import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ErrorCode, UserError } from '../domain/errors.js';
import { UNEXPECTED } from '../schema/errors.js';

const LINGER_MS = 5000;

const STATUSES: Readonly<Record<ErrorCode, number>> = {
  BAD_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  NOT_AVAILABLE: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  BAD_FILE: 422,
  RATE_LIMITED: 429,
  DAMAGED_STORE: 500,
  STORE_UNAVAILABLE: 503,
};

export function replyJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' }).end(JSON.stringify(body));
}

/** It also sets the header that goes with the status. */
export function statusOf({ code }: UserError, response: ServerResponse): number {
  if (code === 'UNAUTHENTICATED') response.setHeader('www-authenticate', 'Bearer');
  return STATUSES[code];
}

/** In the shape of a GraphQL error, so that a client has one to handle. */
export function replyError(response: ServerResponse, error: UserError): void {
  const { code, message } = error;
  if (!response.req.complete) stopListening(response.req);
  replyJson(response, statusOf(error, response), { errors: [{ message, extensions: { code } }] });
}

export function replyUnexpected(response: ServerResponse): void {
  replyJson(response, 500, { errors: [{ message: UNEXPECTED, extensions: { code: 'INTERNAL_SERVER_ERROR' } }] });
}

/** Drops the rest of a refused upload. Hanging up at once would keep the sender from reading why. */
function stopListening(request: IncomingMessage): void {
  const hangUp = setTimeout(() => request.destroy(), LINGER_MS).unref();
  request.on('end', () => clearTimeout(hangUp)).resume();
}
