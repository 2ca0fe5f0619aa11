import type { Command } from 'commander';
import { describeCounts } from '../../store/maintenance/run-counts.js';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';

export async function copyDatabase(from: DatabaseOptions, to: DatabaseOptions): Promise<void> {
  const { copyStore } = await import('../../store/maintenance/copy-store.js');
  const { chunks, ...counts } = await withStore({ ...from, mustExist: true, sparesBackup: true }, (source) =>
    withStore(to, (target) => copyStore(source, target)),
  );
  console.log(`Copied ${describeCounts(counts)} and ${chunks} chunks.`);
}

export function registerCopy(program: Command): void {
  databaseCommand(program, 'copy')
    .description('copy the database into an empty database, for example from a folder into PostgreSQL')
    .argument('<target>', 'a postgres:// URL or a folder')
    .option('--target-arrays <location>', "a folder or an s3:// address for the target's large arrays")
    .action((target: string, flags: DatabaseOptions & { targetArrays?: string }) =>
      copyDatabase(flags, { db: target, arrays: flags.targetArrays }),
    );
}
