import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import { UserError } from '../domain/errors.js';
import { VERSION } from '../package.js';
import { RequestContext } from '../resolvers/context.js';
import type { Services } from '../resolvers/services.js';
import { serveDownload } from './downloads.js';
import { graphqlRoute } from './graphql.js';
import { replyError, replyJson } from './replies.js';

export function requestListener(services: Services, log: Logger): RequestListener {
  const graphql = graphqlRoute(log);

  const route = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const [path] = request.url!.split('?');
    const context = new RequestContext(services, { baseUrl: `http://${request.headers.host}` });
    response.setHeader('x-content-type-options', 'nosniff');
    if (path === '/graphql') await graphql(request, response, context);
    else if (path === '/health') replyJson(response, 200, { status: 'ok', version: VERSION });
    else if (path.startsWith('/files/')) await serveDownload(request, response, context);
    else if (path === '/') response.writeHead(302, { location: '/graphql' }).end();
    else throw new UserError('NOT_FOUND', 'There is nothing at this address. The API is at /graphql.');
  };

  return (request, response) => {
    route(request, response).catch((error: unknown) => {
      if (!(error instanceof UserError)) log.error({ err: error }, 'a request failed unexpectedly');
      if (response.headersSent) response.destroy();
      else if (error instanceof UserError) replyError(response, error);
      else
        replyJson(response, 500, {
          errors: [{ message: 'Unexpected error.', extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
        });
    });
  };
}
