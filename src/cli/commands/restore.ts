import type { Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import { chosenStoredRun } from '../chosen-run.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { collect } from '../options.js';
import { printable } from '../terminal/printable.js';
import { copyDatabase } from './copy.js';

interface RestoreFlags extends DatabaseOptions {
  readonly run?: string[];
  readonly project?: string;
}

async function restoreRuns(folder: string, names: readonly string[], flags: RestoreFlags): Promise<void> {
  const { restoreRun } = await import('../../store/maintenance/restore-run.js');
  const source = { db: folder, mustExist: true, sparesBackup: true, needsDatabase: true };
  await withContext(source, async (backup) => {
    const ids = new Set<string>();
    for (const name of names) ids.add((await chosenStoredRun(backup, name, flags.project)).id);
    await withContext({ ...flags, needsDatabase: true }, async (live) => {
      for (const id of ids) {
        const restored = await restoreRun(backup.services.store, live.services.store, id, live.access);
        const { name, project } = (await live.catalogue.run(restored))!;
        console.log(printable(`Restored ${name} (project ${project}).`));
      }
    });
  });
}

export function registerRestore(program: Command): void {
  databaseCommand(program, 'restore')
    .description('fill an empty database from a backup, or restore chosen runs into any database')
    .argument('<folder>', 'the folder that `backup` wrote')
    .option('--run <run>', 'only this run, with its versions; may be repeated', collect)
    .option('--project <name>', 'the project of the run, if several projects in the backup have a run with that name')
    .action((folder: string, flags: RestoreFlags) => {
      if (flags.run) return restoreRuns(folder, flags.run, flags);
      if (flags.project !== undefined) throw badInput('--project can only be used with --run.');
      return copyDatabase({ db: folder }, flags);
    });
}
