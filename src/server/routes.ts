import { setMaxListeners } from 'node:events';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import { UserError } from '../domain/errors.js';
import { VERSION } from '../package.js';
import { RequestContext } from '../resolvers/context.js';
import type { Services } from '../resolvers/services.js';
import type { JobQueue } from '../store/jobs/job-queue.js';
import type { AccessPolicy, Gate, Pass } from './access/gate.js';
import { corsHeaders, siteOf, type Site } from './access/origins.js';
import { RateLimiter } from './access/rate-limiter.js';
import { bearerOf, sessionCookie } from './access/session.js';
import { baseUrlOf, withoutPrefix } from './base-url.js';
import { serveDownload } from './downloads.js';
import type { Route } from './exchange.js';
import { graphqlRoute } from './graphql.js';
import { Metrics } from './metrics.js';
import { OPTIMADE_PATH, optimadeRoute, replyOptimadeError } from './optimade/route.js';
import { servePage } from './pages.js';
import { replyError, replyJson, replyUnexpected } from './replies.js';
import { knownRunsRoute, uploadRoute } from './uploads.js';

export interface RouterParts {
  readonly services: Services;
  readonly queue: JobQueue;
  readonly gate: Gate;
  readonly policy: AccessPolicy;
  /** Whether the rate limit holds for the user of an open server too. */
  readonly limitsOwner: boolean;
  readonly log: Logger;
}

/** Lets each request in or refuses it, hands it to its route, and logs how it went. */
class Router {
  readonly #metrics: Metrics;
  readonly #limiter: RateLimiter;
  /** Those that need a caller, by method and path. */
  readonly #routes: ReadonlyMap<string, Route>;

  constructor(private readonly parts: RouterParts) {
    const { services, queue, log } = parts;
    const graphql = graphqlRoute(services.limits, log);
    this.#metrics = new Metrics(services);
    this.#limiter = new RateLimiter(services.limits.requestsPerSecond);
    this.#routes = new Map<string, Route>([
      ['* /graphql', graphql],
      ['GET /files', serveDownload],
      [`GET ${OPTIMADE_PATH}`, optimadeRoute],
      ['POST /uploads', uploadRoute(queue)],
      ['GET /uploads/known', knownRunsRoute],
      ['GET /metrics', (exchange) => this.#metrics.serve(exchange)],
      ['POST /session', ({ request, response }) => Promise.resolve(this.#setSession(response, bearerOf(request)))],
    ]);
  }

  readonly listener: RequestListener = (request, response) => {
    const { log } = this.parts;
    const start = performance.now();
    const { prefix } = baseUrlOf(request, this.parts.policy.publicUrl);
    request.url = withoutPrefix(request.url!, prefix);
    const [path, search] = request.url.split(/\?(.*)/s);
    // A download's path is long and tells what was asked for, so only its route is logged.
    const name = ['/files', OPTIMADE_PATH].find((start) => path.startsWith(`${start}/`)) ?? path;
    const route =
      this.#routes.get(`* ${name}`) ??
      this.#routes.get(`${request.method === 'HEAD' ? 'GET' : request.method} ${name}`);
    const entry = {
      method: request.method,
      route: route || name === '/health' ? name : 'other',
      token: undefined as string | undefined,
    };
    response.on('close', () => {
      const ms = performance.now() - start;
      const { statusCode: status } = response;
      this.#metrics.observe(entry.route, status, ms / 1000);
      log[status >= 500 ? 'error' : name === '/health' ? 'debug' : 'info'](
        { ...entry, status, ms: Math.round(ms) },
        'request',
      );
    });

    const answer = async (): Promise<void> => {
      await this.parts.gate.checkHost(request);
      const site = this.#checkSite(request, response);
      if (request.method === 'OPTIONS') return void response.writeHead(204).end();
      if (name === '/health') return replyJson(response, 200, { status: 'ok', version: VERSION });
      if (name === '/session' && request.method === 'DELETE') return this.#setSession(response, null);
      if (!route && prefix && path === prefix)
        return void response.writeHead(307, { location: `${prefix}/${search ? `?${search}` : ''}` }).end();
      if (!route) return servePage(request, response, path);
      const pass = await this.#admit(request, response, site);
      entry.token = pass.token?.id;
      await route({
        request,
        response,
        query: new URLSearchParams(search),
        conquest: this.#contextFor(request, response, site, pass),
      });
    };
    answer().catch((error: unknown) => {
      if (response.destroyed) return;
      if (!(error instanceof UserError)) log.error({ err: error }, 'a request failed unexpectedly');
      if (response.headersSent) response.destroy();
      else if (error instanceof UserError) (route === optimadeRoute ? replyOptimadeError : replyError)(response, error);
      else replyUnexpected(response);
    });
  };

  #checkSite(request: IncomingMessage, response: ServerResponse): Site {
    const site = siteOf(request, this.parts.policy);
    const headers = {
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      vary: 'origin',
      ...corsHeaders(request, site),
    };
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (site === 'foreign' && request.method !== 'GET' && request.method !== 'HEAD') {
      throw new UserError(
        'FORBIDDEN',
        "Another site's page may not send this. Start the server with --cors-origin to allow that site.",
      );
    }
    return site;
  }

  /** Requests that fail to get in count against their address, so that guessing tokens is held to the rate too. */
  async #admit(request: IncomingMessage, response: ServerResponse, site: Site): Promise<Pass> {
    const { gate, limitsOwner, services } = this.parts;
    const outcome = await gate.admit(request, site).catch((error: unknown) => error as Error);
    const pass = outcome instanceof Error ? null : outcome;
    const wait =
      pass?.isOwner && !limitsOwner ? 0 : this.#limiter.take(pass?.token?.id ?? request.socket.remoteAddress ?? '');
    if (wait > 0) {
      response.setHeader('retry-after', wait);
      throw new UserError(
        'RATE_LIMITED',
        `More than the ${services.limits.requestsPerSecond} requests a second allowed (requestsPerSecond). Wait ${wait} s.`,
      );
    }
    if (!pass) throw outcome;
    return pass;
  }

  #contextFor(request: IncomingMessage, response: ServerResponse, site: Site, { access, token }: Pass): RequestContext {
    const { services, policy, gate } = this.parts;
    const gone = new AbortController();
    setMaxListeners(0, gone.signal);
    response.on('close', () => response.writableFinished || gone.abort());
    const { origin, prefix } = baseUrlOf(request, policy.publicUrl);
    return new RequestContext(services, {
      access,
      baseUrl: origin + prefix,
      tokenName: token?.name,
      signal: gone.signal,
      confirmAccess: () => gate.admit(request, site),
    });
  }

  /** The secret has been through the gate, unless the server is open and never looked at it. */
  #setSession(response: ServerResponse, secret: string | null): void {
    const base = baseUrlOf(response.req, this.parts.policy.publicUrl);
    const cookies = [sessionCookie(secret && /^[\w-]+$/.test(secret) ? secret : null, base)];
    // A cookie for the whole host, from before the server had its prefix, would keep the browser signed in.
    if (secret === null && base.prefix) cookies.push(sessionCookie(null, { ...base, prefix: '' }));
    response.writeHead(204, { 'set-cookie': cookies }).end();
  }
}

export function requestListener(parts: RouterParts): RequestListener {
  return new Router(parts).listener;
}
