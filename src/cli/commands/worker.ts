import { once } from 'node:events';
import type { Command } from 'commander';
import { databaseCommand, withStore, type DatabaseOptions } from '../database.js';
import { logLevelOption, openLog, type LogFlags } from '../log.js';
import { wholeNumber } from '../options.js';
import { stopSignal } from '../stop-signal.js';

export function registerWorker(program: Command): void {
  databaseCommand(program, 'worker')
    .description("ingest the uploads that a PostgreSQL database's servers receive")
    .option(
      '--silence <seconds>',
      'how long a worker may be silent before another worker takes its job; use the same value for all workers',
      wholeNumber(2, 86_400),
      30,
    )
    .addOption(logLevelOption())
    .action((flags: DatabaseOptions & LogFlags & { silence: number }) =>
      withStore(flags, async (store) => {
        const { openJobQueue } = await import('../../store/jobs/open-job-queue.js');
        const queue = await openJobQueue(store, {
          log: await openLog(flags),
          works: true,
          silentSeconds: flags.silence,
        });
        const stopped = once(stopSignal(), 'abort');
        console.log('Waiting for uploads (Ctrl-C stops it).');
        await stopped;
        await queue.close();
      }),
    );
}
