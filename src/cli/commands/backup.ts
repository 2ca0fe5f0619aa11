import type { Command } from 'commander';
import { describeCounts } from '../../store/maintenance/run-counts.js';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';

export function registerBackup(program: Command): void {
  databaseCommand(program, 'backup')
    .description('write the whole database into a new folder, also while it is in use')
    .argument('<folder>')
    .action(async (folder: string, flags: DatabaseOptions) => {
      const { backUp } = await import('../../store/maintenance/backup.js');
      const { chunks, ...counts } = await withStore({ ...flags, mustExist: true, sparesBackup: true }, (store) =>
        backUp(store, folder),
      );
      console.log(`Backed up ${describeCounts(counts)} and ${chunks} chunks into ${folder}.`);
    });
}
