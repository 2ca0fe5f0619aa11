import { UserError } from '../../domain/errors.js';
import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { withoutPassword } from '../locations.js';
import { copyParts } from '../runs/run-rows.js';
import type { Store } from '../store.js';
import { inBatches } from '../batches.js';
import { ChunkCopier, copyParameterSets } from './copy-parts.js';
import { RUNS_AT_ONCE } from './references.js';
import { countRows, PLACE_COLUMNS, type RowCounts } from './run-counts.js';

export interface CopyReport extends RowCounts {
  readonly chunks: number;
}

/**
 * Copies a store, as it stands at one moment, into an empty one of any kind. Every chunk is checked on the way, and
 * the rows arrive in one transaction: a copy that fails or is stopped leaves the target without runs, to try again.
 */
export async function copyStore(from: Store, to: Store): Promise<CopyReport> {
  if (from.location === to.location) throw new UserError('BAD_INPUT', 'A database cannot be copied onto itself.');
  const chunks = new ChunkCopier(from, to);

  return from.database.snapshot((source) =>
    to.database.write(async (target) => {
      if ((await target.run.count()) > 0) {
        throw new UserError(
          'CONFLICT',
          `${withoutPassword(to.location)} holds runs already, and has been left as it is. Give an empty database.`,
        );
      }
      const setIds = (await source.parameterSet.findMany({ select: { id: true } })).map(({ id }) => id);
      await copyParameterSets(source, target, setIds);
      const rows = await source.run.findMany({ select: PLACE_COLUMNS });
      const runIds = rows.map(({ id }) => id);
      for (const ids of inBatches(runIds, RUNS_AT_ONCE))
        await chunks.copyOfRecords(await copyRuns(source, target, ids));
      await insertRows(target, 'Token', await source.token.findMany(), 'skip');
      await copyJobs(source, target, chunks);
      return { ...countRows(rows), chunks: chunks.copied.size };
    }),
  );
}

/** A job that ends meanwhile deletes its upload, and the copy then has neither that nor all of its runs. */
async function copyJobs(source: Transaction, target: Transaction, chunks: ChunkCopier): Promise<void> {
  for (const jobs of inBatches(await source.job.findMany({ select: { id: true } }), RUNS_AT_ONCE)) {
    const rows = await source.job.findMany({ where: { id: { in: jobs.map(({ id }) => id) } } });
    for (const row of rows) {
      try {
        await chunks.copy(JSON.parse(row.upload) as string[]);
      } catch (fault) {
        if (!(fault instanceof UserError) || fault.code !== 'DAMAGED_STORE') throw fault;
        const error = 'The job was running while this database was copied, and its upload is gone. Send it again.';
        Object.assign(row, { status: 'FAILED', error, upload: '[]', finishedAt: new Date() });
      }
    }
    await insertRows(target, 'Job', rows, 'skip');
  }
}

/** Gives their records. */
async function copyRuns(source: Transaction, target: Transaction, ids: string[]): Promise<string[]> {
  await insertRows(target, 'Run', await source.run.findMany({ where: { id: { in: ids } } }));
  return copyParts(source, target, new Map(ids.map((id) => [id, id])));
}
