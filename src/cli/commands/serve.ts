import { once } from 'node:events';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseLimits } from '../../resolvers/limits.js';
import type { Store } from '../../store/store.js';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { logLevelOption, openLog, type LogFlags } from '../log.js';
import { collect, wholeNumber } from '../options.js';
import { stopSignal } from '../stop-signal.js';

export interface ServeFlags extends DatabaseOptions, LogFlags {
  readonly port: number;
  readonly host: string;
  readonly public?: boolean;
  readonly publicUrl?: string;
  readonly corsOrigin?: string[];
  readonly limit?: string[];
  readonly threads?: number;
  readonly runJobs?: boolean;
}

const QUERY_TO_TRY = '{ runs(first: 5) { nodes { name formula status energy } } }';

function webAddress(text: string): URL {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('The address has to start with http:// or https://.');
  return new URL(text);
}

export function addServeOptions(command: Command): Command {
  return command
    .option('--port <number>', 'the port to listen on; 0 chooses a free port', wholeNumber(0, 65_535), 4000)
    .option(
      '--host <address>',
      'the address to listen on; any address other than loopback needs tokens or --public',
      '127.0.0.1',
    )
    .option('--public', 'let everyone read without a token; writing still needs a token')
    .addOption(
      new Option('--public-url <url>', 'the full address of the server behind a proxy, including its path').argParser(
        (text) => webAddress(text).origin + webAddress(text).pathname.replace(/(\/graphql)?\/*$/, ''),
      ),
    )
    .option(
      '--cors-origin <origin>',
      'another site whose pages may use the API, or *; may be repeated',
      (text, earlier?: string[]) => collect(text === '*' ? text : webAddress(text).origin, earlier),
    )
    .option(
      '--limit <name=value>',
      'change a limit, like uploadBytes=50G; may be repeated (also $CONQUESTDB_LIMITS)',
      collect,
    )
    .option('--threads <count>', 'threads for heavy queries (default: the cores, up to 4)', wholeNumber(1, 256))
    .option('--run-jobs', 'on PostgreSQL, ingest uploads here too and not only in workers')
    .addOption(logLevelOption());
}

export async function serveUntilStopped(store: Store, flags: ServeFlags): Promise<void> {
  const { startServer } = await import('../../server/server.js');
  const { port, host, publicUrl, threads } = flags;
  const limits = parseLimits([process.env.CONQUESTDB_LIMITS, ...(flags.limit ?? [])].join());
  const access = { isPublic: flags.public, publicUrl, corsOrigins: flags.corsOrigin };
  const server = await startServer(store, {
    port,
    host,
    ...access,
    limits,
    threads,
    runsJobs: flags.runJobs,
    log: await openLog(flags),
  });
  const stopped = once(stopSignal(), 'abort');
  console.log(`Serving at ${server.url} (Ctrl-C stops it). Open that in a browser for the dashboard.`);
  if (publicUrl) console.log(`Through the proxy it is at ${publicUrl}/`);
  console.log(`GraphQL and its explorer are at ${server.url}/graphql. Try:\n`);
  console.log(
    `  curl ${server.url}/graphql -H 'content-type: application/json' \\\n    -d '${JSON.stringify({ query: QUERY_TO_TRY })}'\n`,
  );
  await stopped;
  await server.close();
}

export function registerServe(program: Command): void {
  addServeOptions(databaseCommand(program, 'serve'))
    .description('serve the dashboard, and GraphQL at /graphql')
    .action((flags: ServeFlags) => withStore(flags, (store) => serveUntilStopped(store, flags)));
}
