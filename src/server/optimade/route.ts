import { STATUS_CODES, type ServerResponse } from 'node:http';
import { UserError } from '../../domain/errors.js';
import { VERSION } from '../../package.js';
import type { Exchange } from '../exchange.js';
import { statusOf } from '../replies.js';
import { badRequest, OptimadeError } from './errors.js';
import { API_VERSION, baseInfo, links, PROVIDER, structuresInfo } from './info.js';
import { listStructures, oneStructure, type Document } from './structures.js';

export const OPTIMADE_PATH = '/optimade';
const VERSIONS = ['v1', 'v1.2', 'v1.2.0'];

/** The version in a request's address, and the rest with its query. */
function partsOf(url: string): [version: string | undefined, rest: string] {
  const [, version, rest] = /^(?:\/(v\d[^/?]*))?(.*)$/s.exec(url.slice(OPTIMADE_PATH.length))!;
  return [version, rest];
}

function reply(response: ServerResponse, status: number, body: object, meta: object = {}): void {
  const common = {
    api_version: API_VERSION,
    query: { representation: partsOf(response.req.url!)[1] },
    more_data_available: false,
    time_stamp: new Date().toISOString().replace(/\.\d+/, ''),
    schema: 'https://schemas.optimade.org/openapi/v1.2.0/optimade.json',
    provider: PROVIDER,
    implementation: { name: PROVIDER.name, version: VERSION },
  };
  const jsonapi = { version: '1.1', meta: { api: 'OPTIMADE', 'api-version': API_VERSION } };
  response
    .writeHead(status, { 'content-type': 'application/vnd.api+json' })
    .end(JSON.stringify({ jsonapi, ...body, meta: { ...common, ...meta } }));
}

/** In OPTIMADE's shape, also for a caller that was not let in. */
export function replyOptimadeError(response: ServerResponse, error: OptimadeError | UserError): void {
  const status = error instanceof UserError ? statusOf(error, response) : error.status;
  reply(response, status, {
    errors: [{ status: String(status), title: STATUS_CODES[status] ?? 'Version Not Supported', detail: error.message }],
  });
}

function documentOf(path: string, root: string, { query, conquest }: Exchange): Document | Promise<Document> {
  if ((query.get('response_format') || 'json') !== 'json') throw badRequest('The only response_format is json.');
  if (path === '' || path === '/info') return { data: baseInfo(`${root}/v1`) };
  if (path === '/info/structures') return { data: structuresInfo(`${root}/v1`) };
  if (path === '/links') return { data: links(root), counts: { data_returned: 1, data_available: 1 } };
  if (path === '/structures') return listStructures(query, conquest);
  const id = /^\/structures\/([^/]+)$/.exec(path)?.[1];
  if (id) return oneStructure(id, query, conquest);
  throw new OptimadeError(404, `There is nothing at ${path}. The endpoints are /info, /links and /structures.`);
}

/** Everything under `/optimade`. */
export async function optimadeRoute(exchange: Exchange): Promise<void> {
  const { request, response, query, conquest } = exchange;
  const [version, rest] = partsOf(request.url!);
  const path = rest.replace(/\?.*/s, '').replace(/\/+$/, '');
  const root = conquest.baseUrl + OPTIMADE_PATH;
  if (!version && path === '/versions')
    return void response.writeHead(200, { 'content-type': 'text/csv; header=present' }).end('version\n1\n');
  try {
    const wanted = version ?? query.get('api_hint')?.replace(/\..*/s, '') ?? VERSIONS[0];
    if (!VERSIONS.includes(wanted))
      throw new OptimadeError(553, `This server has version ${API_VERSION}, at ${root}/v1.`);
    const { data, counts, warnings = [], nextOffset } = await documentOf(path, root, exchange);
    const next = new URLSearchParams([...query].filter(([name]) => name !== 'page_number'));
    next.set('page_offset', String(nextOffset));
    const listed = [...warnings].map((detail) => ({ type: 'warning', detail }));
    reply(
      response,
      200,
      { data, links: { next: nextOffset === undefined ? null : `${root}/v1${path}?${next.toString()}` } },
      { ...counts, more_data_available: nextOffset !== undefined, ...(listed.length > 0 && { warnings: listed }) },
    );
  } catch (error) {
    if (!(error instanceof OptimadeError)) throw error;
    replyOptimadeError(response, error);
  }
}
