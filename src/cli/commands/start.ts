import type { Command } from 'commander';
import { packagePath } from '../../package.js';
import { databaseCommand, withStore } from '../database.js';
import { addIngestOptions, ingestWithBar, localIngest, printReport, type IngestFlags } from './ingest.js';
import { addServeOptions, serveUntilStopped, type ServeFlags } from './serve.js';

export function registerStart(program: Command): void {
  addServeOptions(addIngestOptions(databaseCommand(program, 'start')))
    .description('ingest, then serve')
    .argument('[paths...]', 'folders with runs (default: the examples that come with conquestdb)')
    .action((given: string[], flags: IngestFlags & ServeFlags) =>
      withStore(flags, async (store) => {
        const { ingestedPaths } = await import('../ingested-paths.js');
        const paths = given.length > 0 ? ingestedPaths(given) : [packagePath('examples')];
        const report = await ingestWithBar(localIngest(store, paths), flags);
        // The examples have warnings on purpose, and the dashboard shows them.
        if (given.length > 0 || !report.ok) printReport(report, flags);
        else
          console.log(
            `The ${report.runs.length} example runs are ready. To see your own, name their folder after \`start\`, or after \`npm start --\`.`,
          );
        console.log();
        if (report.runs.length > 0) await serveUntilStopped(store, { ...flags, logLevel: flags.logLevel ?? 'warn' });
        else process.exitCode = 1;
      }),
    );
}
