import type { Command } from 'commander';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';

export function registerBackup(program: Command): void {
  databaseCommand(program, 'backup')
    .description('write the whole database into a new folder, also while it is in use')
    .argument('<folder>')
    .action(async (folder: string, flags: DatabaseOptions) => {
      const { backUp } = await import('../../store/maintenance/backup.js');
      const { runs, chunks } = await withStore({ ...flags, mustExist: true }, (store) => backUp(store, folder));
      console.log(`Backed up ${runs} runs and ${chunks} chunks into ${folder}.`);
    });
}
