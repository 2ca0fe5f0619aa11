import type { Command } from 'commander';
import { databaseCommand, type DatabaseOptions } from '../database.js';
import { copyDatabase } from './copy.js';

export function registerRestore(program: Command): void {
  databaseCommand(program, 'restore')
    .description('fill an empty database from a backup')
    .argument('<folder>', 'what `backup` wrote')
    .action((folder: string, flags: DatabaseOptions) => copyDatabase({ db: folder }, flags));
}
