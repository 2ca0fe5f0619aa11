import type { Command } from 'commander';
import type { IngestReport } from '../../store/intake/report.js';
import type { Store } from '../../store/store.js';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { collect, speciesOption } from '../options.js';
import { formatSummary, printFindings } from '../terminal/ingest-report.js';
import { ProgressBar } from '../terminal/progress.js';

export interface IngestFlags extends DatabaseOptions {
  readonly project: string;
  readonly tag?: string[];
  readonly species?: Map<number, string>;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function addIngestOptions(command: Command): Command {
  return command
    .option('--project <name>', 'the project to store them in', 'default')
    .option('--tag <tag>', 'a tag for every run; may be repeated', collect)
    .addOption(speciesOption())
    .option('--force', 'read and store unchanged runs too');
}

export async function ingestAndReport(
  store: Store,
  paths: readonly string[],
  flags: IngestFlags,
): Promise<IngestReport> {
  const { ingestPaths } = await import('../../store/intake/ingest-paths.js');
  const { project, tag: tags, species, force, json } = flags;
  const bar = new ProgressBar();
  const report = await ingestPaths(store, paths, {
    project,
    tags,
    species,
    force,
    onProgress: bar.update.bind(bar),
  }).finally(() => bar.clear());
  printFindings(report);
  console.log(json ? JSON.stringify(report, null, 2) : formatSummary(report));
  return report;
}

export function registerIngest(program: Command): void {
  addIngestOptions(databaseCommand(program, 'ingest'))
    .description('find the runs under each path and store them')
    .argument('<paths...>', 'folders that hold runs at any depth, and structure or grid files')
    .option('--json', 'print a report for scripts')
    .action(async (paths: string[], flags: IngestFlags) => {
      const { ok } = await withStore(flags, (store) => ingestAndReport(store, paths, flags));
      process.exitCode = ok ? 0 : 1;
    });
}
