import type { IncomingMessage } from 'node:http';

/** Where the caller sees the server's routes start. */
export interface BaseUrl {
  readonly origin: string;
  /** Like `/conquestdb`, or empty. */
  readonly prefix: string;
}

/** Whole segments, and nothing that would end a cookie's attribute or lead to another host. */
const PREFIX = /^(\/[\w.~%@+=:!$&()*-]+)+$/;

/** From `--public-url`, or else from what a proxy or the dashboard tells in headers. These affect only the caller. */
export function baseUrlOf({ headers }: IncomingMessage, publicUrl: string | undefined): BaseUrl {
  const first = (name: string): string =>
    String(headers[name] ?? '')
      .split(',')[0]
      .trim();
  const told = first('x-forwarded-prefix').replace(/\/+$/, '');
  const prefix = PREFIX.test(told) ? told : '';
  if (publicUrl) {
    const { origin, pathname } = new URL(publicUrl);
    return { origin, prefix: pathname.replace(/\/+$/, '').replaceAll(';', '%3B') || prefix };
  }
  return { origin: `${first('x-forwarded-proto') === 'https' ? 'https' : 'http'}://${headers.host}`, prefix };
}

/** The address as the routes know it. Some proxies take the prefix off, and others leave it on. */
export function withoutPrefix(url: string, prefix: string): string {
  return prefix && url.startsWith(`${prefix}/`) ? url.slice(prefix.length) : url;
}
