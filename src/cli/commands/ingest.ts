import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { IngestOptions } from '../../store/ingestion/ingest-paths.js';
import type { IngestReport } from '../../store/ingestion/report.js';
import { catalogueFileIn, isUrl } from '../../store/locations.js';
import type { Store } from '../../store/store.js';
import { databaseCommand, databaseLocation, ownThreads, withStore, type DatabaseOptions } from '../database.js';
import { collect, speciesOption, wholeNumber } from '../options.js';
import { stopSignal } from '../stop-signal.js';
import { formatSummary, printFindings } from '../terminal/ingest-report.js';
import { printable } from '../terminal/printable.js';
import { hideProgress, showBar } from '../terminal/progress.js';

export interface IngestFlags extends DatabaseOptions, Omit<IngestOptions, 'tags' | 'onProgress'> {
  readonly tag?: string[];
  readonly json?: boolean;
  readonly watch?: boolean;
  readonly interval?: number;
  readonly server?: string;
  readonly token?: string;
  readonly origin?: string;
  readonly retries?: number;
}

type Ingest = (options: IngestOptions) => Promise<IngestReport>;

export function addIngestOptions(command: Command): Command {
  return command
    .option('--project <name>', 'the project to store the runs in', 'default')
    .option('--tag <tag>', 'a tag for every run; may be repeated', collect)
    .addOption(speciesOption())
    .option('--exclude <glob>', "folders and files to leave out, like 'old*' or '*.cube'; may be repeated", collect)
    .option('--force', 'read and store unchanged runs too');
}

export function localIngest(store: Store, paths: readonly string[]): Ingest {
  return async (options) => {
    const [{ useThreads }, { ingestPaths }] = await Promise.all([
      import('../../parallel/use-threads.js'),
      import('../../store/ingestion/ingest-paths.js'),
    ]);
    useThreads(options.threads ?? ownThreads());
    return ingestPaths(store, paths, options);
  };
}

function remoteIngest(paths: readonly string[], { server, token, origin, retries }: IngestFlags): Ingest {
  const onRetry = (fault: string, seconds: number): void =>
    console.error(`warning: ${printable(fault)}; trying again in ${seconds} s.`);
  const onWait = (id: string): void =>
    console.error(`The job ${id} is still waiting. Is a \`conquestdb worker\` running?`);
  return async (options) =>
    (await import('../../client/ingest-remotely.js')).ingestRemotely(paths, {
      ...options,
      server: server!,
      token,
      origin,
      retries,
      onRetry,
      onWait,
    });
}

export async function ingestWithBar(
  ingest: Ingest,
  { project, tag, species, exclude, force, dryRun, threads }: IngestFlags,
): Promise<IngestReport> {
  return ingest({
    project,
    tags: tag,
    species,
    exclude,
    force,
    dryRun,
    threads,
    onProgress: showBar,
  }).finally(hideProgress);
}

export function printReport(report: IngestReport, { json, watch, dryRun }: IngestFlags): void {
  printFindings(report);
  console.log(json ? JSON.stringify({ ...report, dryRun }, null, watch ? 0 : 2) : formatSummary(report));
  if (dryRun) console.error('This was a dry run: nothing was stored.');
}

async function perform(ingest: Ingest, paths: readonly string[], flags: IngestFlags): Promise<void> {
  if (!flags.watch) {
    const report = await ingestWithBar(ingest, flags);
    printReport(report, flags);
    process.exitCode = report.ok ? 0 : 1;
    return;
  }
  const { watchAndIngest } = await import('../watch.js');
  let { force } = flags;
  await watchAndIngest({
    paths,
    intervalSeconds: flags.interval!,
    signal: stopSignal(),
    ingest: () => ingestWithBar(ingest, { ...flags, force }).finally(() => (force = false)),
    tell: (report) => printReport(report, flags),
    onFault: ({ message }) => console.error(`error: ${printable(message)}`),
  });
}

export function registerIngest(program: Command): void {
  addIngestOptions(databaseCommand(program, 'ingest'))
    .description('find the runs under each path and store them')
    .argument('<paths...>', 'folders with runs at any depth, tar or zip archives, and structure or grid files')
    .option('--json', 'print a report for scripts')
    .addOption(new Option('--dry-run', 'read and report, but store nothing').conflicts(['watch', 'server']))
    .option(
      '--threads <count>',
      'threads to read with (default: up to 8, depending on the cores and the work)',
      wholeNumber(1, 256),
    )
    .option('--watch', 'ingest every change in the folders, until Ctrl-C')
    .option(
      '--interval <seconds>',
      'how often --watch checks the folders, for file systems that do not report changes',
      wholeNumber(1, 86_400),
      5,
    )
    .addOption(
      new Option('--server <url>', "upload to a group's server, sending only what changed").conflicts(['db', 'arrays']),
    )
    .addOption(new Option('--token <secret>', 'for --server: your access token').env('CONQUESTDB_TOKEN'))
    .addOption(
      new Option(
        '--origin <name>',
        'for --server: a name for this cluster, so that equal paths on two clusters stay different runs',
      ).env('CONQUESTDB_ORIGIN'),
    )
    .option('--retries <count>', 'for --server: how often to try again', wholeNumber(0, 1000), 6)
    .action(async (given: string[], flags: IngestFlags) => {
      const paths = (await import('../ingested-paths.js')).ingestedPaths(given);
      if (flags.server) return perform(remoteIngest(paths, flags), paths, flags);
      const into = (where: DatabaseOptions): Promise<void> =>
        withStore(where, (store) => perform(localIngest(store, paths), paths, flags));
      const location = databaseLocation(flags);
      if (!flags.dryRun || isUrl(location) || existsSync(catalogueFileIn(location))) return into(flags);
      // A dry run makes no database either.
      return (await import('../../ingest/finding/scratch.js')).withScratch((db) => into({ db }));
    });
}
