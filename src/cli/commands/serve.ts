import type { Command } from 'commander';
import type { Store } from '../../store/store.js';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { wholeNumber } from '../options.js';

export interface ServeFlags extends DatabaseOptions {
  readonly port: number;
  readonly host: string;
}

const QUERY_TO_TRY = '{ runs(first: 5) { nodes { name formula status energy } } }';

export function addServeOptions(command: Command): Command {
  return command
    .option('--port <number>', 'the port to listen on; 0 takes a free one', wholeNumber(0, 65_535), 4000)
    .option('--host <address>', 'the address to listen on', '127.0.0.1');
}

export async function serveUntilStopped(store: Store, { port, host }: ServeFlags): Promise<void> {
  const { startServer } = await import('../../server/server.js');
  const server = await startServer(store, { port, host });
  // The listeners stay: Ctrl-C under npm arrives twice, and the second must not cut the shutdown short.
  const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
  console.log(`Serving at ${server.url}/graphql (Ctrl-C stops it). Open that in a browser, or try:\n`);
  console.log(
    `  curl ${server.url}/graphql -H 'content-type: application/json' \\\n    -d '${JSON.stringify({ query: QUERY_TO_TRY })}'\n`,
  );
  await stopped;
  await server.close();
}

export function registerServe(program: Command): void {
  addServeOptions(databaseCommand(program, 'serve'))
    .description('answer GraphQL over HTTP, with GraphiQL at /graphql')
    .action((flags: ServeFlags) => withStore(flags, (store) => serveUntilStopped(store, flags)));
}
