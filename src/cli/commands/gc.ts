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
    .description('empty the trash of what is 30 days old, and free unused space; safe beside a server or an ingest')
    .option('--grace <minutes>', 'spare chunks younger than this', wholeNumber(0, 1e9), 60)
    .option('--trash-days <days>', 'empty the trash of what is this old instead; 0 takes all', wholeNumber(0, 1e5))
    .option('--dry-run', 'only tell what would go')
    .action(async ({ grace, trashDays, dryRun, ...flags }: GcFlags) => {
      const { collectGarbage } = await import('../../store/maintenance/collect-garbage.js');
      const { chunks, bytes, spared, emptied, inTrash } = await withStore({ ...flags, mustExist: true }, (store) =>
        collectGarbage(store, { graceMinutes: grace, trashDays, dryRun }),
      );
      console.log(`${dryRun ? 'Would delete' : 'Deleted'} ${chunks} chunks (${(bytes / 1e6).toFixed(1)} MB).`);
      if (emptied > 0) console.log(`${dryRun ? 'Would empty' : 'Emptied'} the trash of ${emptied} runs and versions.`);
      if (inTrash > 0) console.log(`${inTrash} runs and versions stay in the trash; --trash-days 0 takes those too.`);
      if (spared > 0)
        console.log(`Spared ${spared} unused chunks younger than ${grace} minutes; --grace 0 takes those too.`);
    });
}
