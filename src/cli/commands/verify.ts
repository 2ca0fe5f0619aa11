import type { Command } from 'commander';
import { describeCounts } from '../../store/maintenance/run-counts.js';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { printable } from '../terminal/printable.js';

export function registerVerify(program: Command): void {
  databaseCommand(program, 'verify')
    .description('check the database for damage, using the checksums of all stored data')
    .option('--json', 'print a report for scripts')
    .action(async (flags: DatabaseOptions & { json?: boolean }) => {
      const { verifyStore } = await import('../../store/maintenance/verify.js');
      const report = await withStore({ ...flags, mustExist: true, sparesBackup: true }, verifyStore);
      const { ok, chunks, damage } = report;
      const lines = damage.map(({ run, message }) =>
        printable(
          run ? `${run.name} (project ${run.project}${run.inTrash ? ', in the trash' : ''}): ${message}` : message,
        ),
      );
      const summary = `Checked ${describeCounts(report)} and ${chunks} chunks: ${ok ? 'all are sound' : `${damage.length} damaged`}.`;
      console.log(flags.json ? JSON.stringify(report, null, 2) : [...lines, summary].join('\n'));
      if (!ok) process.exitCode = 1;
    });
}
