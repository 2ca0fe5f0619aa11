import type { ServerResponse } from 'node:http';
import type { ErrorCode, UserError } from '../domain/errors.js';

const STATUSES: Readonly<Record<ErrorCode, number>> = {
  BAD_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  NOT_AVAILABLE: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  BAD_FILE: 422,
  DAMAGED_STORE: 500,
  STORE_UNAVAILABLE: 503,
};

export function replyJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json; charset=utf-8' }).end(JSON.stringify(body));
}

/** In the shape of a GraphQL error, so that a client has one to handle. */
export function replyError(response: ServerResponse, { code, message }: UserError): void {
  replyJson(response, STATUSES[code], { errors: [{ message, extensions: { code } }] });
}
