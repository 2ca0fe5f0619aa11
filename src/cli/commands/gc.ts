import type { Command } from 'commander';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { wholeNumber } from '../options.js';

interface GcFlags extends DatabaseOptions {
  readonly grace: number;
  readonly trashDays?: number;
  readonly dryRun?: boolean;
}

export function registerGc(program: Command): void {
  databaseCommand(program, 'gc')
    .description(
      'delete what has been in the trash for 30 days, and free unused space; safe while a server or an ingest runs',
    )
    .option('--grace <minutes>', 'keep unused data that is younger than this', wholeNumber(0, 1e9), 60)
    .option(
      '--trash-days <days>',
      'delete what has been in the trash this long; 0 deletes all of it',
      wholeNumber(0, 1e5),
    )
    .option('--dry-run', 'only report what would be deleted')
    .action(async ({ grace, trashDays, dryRun, ...flags }: GcFlags) => {
      const { collectGarbage } = await import('../../store/maintenance/collect-garbage.js');
      const { chunks, bytes, spared, emptied, inTrash } = await withStore({ ...flags, mustExist: true }, (store) =>
        collectGarbage(store, { graceMinutes: grace, trashDays, dryRun }),
      );
      console.log(`${dryRun ? 'Would delete' : 'Deleted'} ${chunks} chunks (${(bytes / 1e6).toFixed(1)} MB).`);
      if (emptied > 0) console.log(`${dryRun ? 'Would empty' : 'Emptied'} the trash of ${emptied} runs and versions.`);
      if (inTrash > 0) console.log(`${inTrash} runs and versions stay in the trash; --trash-days 0 deletes them too.`);
      if (spared > 0)
        console.log(`Kept ${spared} unused chunks younger than ${grace} minutes; --grace 0 deletes them too.`);
    });
}
