import type { Command } from 'commander';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { wholeNumber } from '../options.js';

interface GcFlags extends DatabaseOptions {
  readonly grace: number;
  readonly dryRun?: boolean;
}

export function registerGc(program: Command): void {
  databaseCommand(program, 'gc')
    .description('free the space of deleted and replaced runs; safe beside a server or an ingest')
    .option('--grace <minutes>', 'spare chunks younger than this', wholeNumber(0, 1e9), 60)
    .option('--dry-run', 'only tell what would go')
    .action(async ({ grace, dryRun, ...flags }: GcFlags) => {
      const { collectGarbage } = await import('../../store/maintenance/collect-garbage.js');
      const { chunks, bytes, spared } = await withStore({ ...flags, mustExist: true }, (store) =>
        collectGarbage(store, { graceMinutes: grace, dryRun }),
      );
      console.log(`${dryRun ? 'Would delete' : 'Deleted'} ${chunks} chunks (${(bytes / 1e6).toFixed(1)} MB).`);
      if (spared > 0)
        console.log(`Spared ${spared} unused chunks younger than ${grace} minutes; --grace 0 takes those too.`);
    });
}
