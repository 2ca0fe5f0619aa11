import type { IncomingMessage, ServerResponse } from 'node:http';
import { createYoga } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { RequestContext } from '../resolvers/context.js';
import { presentError } from '../schema/errors.js';
import { schema } from '../schema/schema.js';
import { EXAMPLE_QUERIES } from './example-queries.js';

export type Route = (request: IncomingMessage, response: ServerResponse, conquest: RequestContext) => Promise<void>;

export function graphqlRoute(log: Logger): Route {
  const yoga = createYoga<{ conquest: RequestContext }>({
    schema,
    cors: false,
    landingPage: false,
    logging: false,
    maskedErrors: {
      maskError: (error) => presentError(error, (err) => log.error({ err }, 'a query failed unexpectedly')),
    },
    graphiql: { title: 'conquestdb', defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })) },
    // The page holds all its own scripts, for machines with no internet. It is large, so it is loaded on first use.
    renderGraphiQL: async (options) => (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
  });
  return async (request, response, conquest) => {
    await yoga.handle(request, response, { conquest });
  };
}
