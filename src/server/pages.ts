import type { IncomingMessage, ServerResponse } from 'node:http';
import { UserError } from '../domain/errors.js';
import { PageFiles, type PageFile } from './page-files.js';

/** The addresses of the dashboard's views. A run goes by its id or by its name, which may have slashes. */
const VIEW = /^\/(?:runs\/[^/].*|compare(?:\/[^/]*)?|uploads\/?|trash\/?|sign-in\/?)?$/;

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  // The samples of a map are a PNG inside its SVG.
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

let reading: Promise<PageFiles> | undefined;

function pageFiles(): Promise<PageFiles> {
  return (reading ??= PageFiles.read().catch((error: NodeJS.ErrnoException) => {
    reading = undefined;
    throw error.code === 'ENOENT'
      ? new UserError('NOT_FOUND', 'The dashboard is not built. Run `npm run build`.')
      : error;
  }));
}

function send(request: IncomingMessage, response: ServerResponse, file: PageFile, cacheControl: string): void {
  response.appendHeader('vary', 'accept-encoding');
  const headers = {
    etag: file.etag,
    'cache-control': cacheControl,
    'content-security-policy': CONTENT_SECURITY_POLICY,
    'referrer-policy': 'same-origin',
  };
  if (request.headers['if-none-match'] === file.etag) return void response.writeHead(304, headers).end();
  const takesGzip = /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(request.headers['accept-encoding'] ?? '');
  if (takesGzip) response.setHeader('content-encoding', 'gzip');
  const body = takesGzip ? file.gzipped : file.content;
  response.writeHead(200, { ...headers, 'content-type': file.mediaType, 'content-length': body.length }).end(body);
}

/** Serves the dashboard, which holds no data, and so needs no token. */
export async function servePage(request: IncomingMessage, response: ServerResponse, path: string): Promise<void> {
  if (request.method === 'GET' || request.method === 'HEAD') {
    if (VIEW.test(path)) return send(request, response, await (await pageFiles()).page(path), 'no-cache');
    const asset = path.startsWith('/assets/') && (await pageFiles()).asset(path);
    if (asset) return send(request, response, asset, 'public, max-age=31536000, immutable');
  }
  throw new UserError('NOT_FOUND', 'There is nothing at this address. The dashboard is at /, and the API at /graphql.');
}
