import type { IncomingMessage } from 'node:http';
import type { BaseUrl } from '../base-url.js';

const COOKIE = 'conquestdb_token';
const THIRTY_DAYS = 30 * 24 * 3600;

export function bearerOf({ headers }: IncomingMessage): string | null {
  return headers.authorization === undefined ? null : headers.authorization.replace(/^bearer\s+/i, '').trim();
}

export function cookieOf({ headers }: IncomingMessage): string | null {
  return new RegExp(`(?:^|;\\s*)${COOKIE}=([\\w-]+)`).exec(headers.cookie ?? '')?.[1] ?? null;
}

/** Keeps a browser signed in, so that plain links to downloads work. No script can read it, and no other site sends it. */
export function sessionCookie(secret: string | null, { origin, prefix }: BaseUrl): string {
  const isSecure = origin.startsWith('https:');
  const life = secret === null ? 0 : THIRTY_DAYS;
  return `${COOKIE}=${secret ?? ''}; Max-Age=${life}; Path=${prefix || '/'}; HttpOnly; SameSite=Strict${isSecure ? '; Secure' : ''}`;
}
