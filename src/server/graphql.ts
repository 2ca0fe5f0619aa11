import { GraphQLError, type DocumentNode } from 'graphql';
import { createYoga, isAsyncIterable, type Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { RequestContext } from '../resolvers/context.js';
import type { Limits } from '../resolvers/limits.js';
import { presentError } from '../schema/errors.js';
import { finishResult } from '../schema/limits/metered-fields.js';
import { limitError, parseWithin } from '../schema/limits/query-shape.js';
import { schema } from '../schema/schema.js';
import { EXAMPLE_QUERIES } from './example-queries.js';
import type { Route } from './exchange.js';

type Context = { conquest: RequestContext };

/** A parsed query takes up to some hundred times the memory of its text. */
const CACHED_QUERY_CHARACTERS = 1 << 18;

/** Yoga's own caches count queries, whatever their size. */
function cacheByText<T extends object>(): LRUCache<string, T> {
  return new LRUCache({ max: 1024, maxSize: CACHED_QUERY_CHARACTERS, sizeCalculation: (_, text) => text.length + 1 });
}

function useLimits(limits: Limits): Plugin<Context> {
  return {
    onParse: ({ parseFn, setParseFn }) =>
      setParseFn((source, options) => parseWithin(limits, () => parseFn(source, options) as DocumentNode)),
    onResultProcess(event) {
      const { result } = event;
      const [error] = ('errors' in result && result.errors) || [];
      if (!(error instanceof GraphQLError) || error.extensions.code !== 'REQUEST_ENTITY_TOO_LARGE') return;
      const refusal = limitError(`The request is larger than the ${limits.queryBytes} bytes allowed (queryBytes).`);
      refusal.extensions.http = { status: 413 };
      event.setResult({ errors: [refusal] });
    },
    onExecute: ({ args }) => ({
      onExecuteDone({ result, setResult }) {
        if (!isAsyncIterable(result)) setResult(finishResult(result, args.contextValue.conquest));
      },
    }),
  };
}

export function graphqlRoute(limits: Limits, log: Logger): Route {
  const yoga = createYoga<Context>({
    schema,
    cors: false,
    landingPage: false,
    logging: false,
    multipart: false,
    maxRequestBodySize: limits.queryBytes,
    parserAndValidationCache: { documentCache: cacheByText<DocumentNode>(), errorCache: cacheByText<Error>() },
    plugins: [useLimits(limits)],
    maskedErrors: {
      maskError: (error) => presentError(error, (err) => log.error({ err }, 'a query failed unexpectedly')),
    },
    graphiql: { title: 'conquestdb', defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })) },
    // The page holds all its own scripts, for machines with no internet. It is large, so it is loaded on first use.
    renderGraphiQL: async (options) => (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
  });
  return async ({ request, response, conquest }) => {
    await yoga.handle(request, response, { conquest });
  };
}
