import type { IncomingMessage } from 'node:http';

export function isLoopback(host: string): boolean {
  return /^(localhost|[\w-]+\.localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

export function hostNameOf({ headers }: IncomingMessage): string {
  return (headers.host ?? '').replace(/:\d+$/, '');
}

export interface OriginPolicy {
  /** The address that users reach the server by, where a proxy stands before it. */
  readonly publicUrl?: string;
  /** The origins of other sites' pages that may use the API; `*` for any. */
  readonly corsOrigins?: readonly string[];
}

/** Who made a browser send a request: our own page (or no page), a listed site, one let in by `*`, or any other. */
export type Site = 'own' | 'listed' | 'anyone' | 'foreign';

export function siteOf({ headers }: IncomingMessage, { publicUrl, corsOrigins = [] }: OriginPolicy): Site {
  const { origin, host } = headers;
  const fetchSite = headers['sec-fetch-site'];
  if (fetchSite === 'same-origin') return 'own';
  if (origin === undefined) return fetchSite === undefined || fetchSite === 'none' ? 'own' : 'foreign';
  if (origin.replace(/^https?:\/\//, '') === host || (publicUrl && origin === new URL(publicUrl).origin)) return 'own';
  if (corsOrigins.includes(origin)) return 'listed';
  return corsOrigins.includes('*') ? 'anyone' : 'foreign';
}

export function corsHeaders(request: IncomingMessage, site: Site): Record<string, string> {
  if (site !== 'listed' && site !== 'anyone') return {};
  return {
    'access-control-allow-origin': request.headers.origin!,
    'access-control-allow-methods': 'GET, POST',
    'access-control-allow-headers': 'authorization, content-type, accept',
    'access-control-expose-headers': 'content-disposition, retry-after',
    'access-control-max-age': '600',
  };
}
