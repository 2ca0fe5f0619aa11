import { UserError } from '../../domain/errors.js';
import { decodeChunk } from '../arrays/chunk-format.js';
import { checkedChunk } from '../arrays/chunk-reader.js';
import { mapChunks } from '../arrays/map-chunks.js';
import { referencesIn } from '../arrays/record-codec.js';
import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { withoutPassword } from '../locations.js';
import { copyParts } from '../runs/run-rows.js';
import type { Store } from '../store.js';
import { inBatches } from '../batches.js';
import { RUNS_AT_ONCE } from './references.js';

export interface CopyReport {
  readonly runs: number;
  readonly chunks: number;
}

/**
 * Copies a store, as it stands at one moment, into an empty one of any kind. Every chunk is checked on the way, and
 * the rows arrive in one transaction: a copy that fails or is stopped leaves the target without runs, to try again.
 */
export async function copyStore(from: Store, to: Store): Promise<CopyReport> {
  if (from.location === to.location) throw new UserError('BAD_INPUT', 'A database cannot be copied onto itself.');
  const copied = new Set<string>();
  const copyChunks = async (names: readonly string[]): Promise<void> => {
    const fresh = [...new Set(names)].filter((name) => !copied.has(name));
    const copy = async (name: string): Promise<void> =>
      to.chunks.store.put(name, (await checkedChunk(from.chunks.store, name)).encoded);
    await mapChunks(fresh, copy);
    for (const name of fresh) copied.add(name);
  };

  return from.database.snapshot((source) =>
    to.database.write(async (target) => {
      if ((await target.run.count()) > 0) {
        throw new UserError(
          'CONFLICT',
          `${withoutPassword(to.location)} holds runs already, and has been left as it is. Give an empty database.`,
        );
      }
      await copyParameters(source, target);
      const runIds = (await source.run.findMany({ select: { id: true } })).map(({ id }) => id);
      for (const ids of inBatches(runIds, RUNS_AT_ONCE))
        await copyChunks((await copyRuns(source, target, ids)).flatMap(checkInlineAndListOthers));
      await insertRows(target, 'Token', await source.token.findMany(), 'skip');
      await copyJobs(source, target, copyChunks);
      return { runs: runIds.length, chunks: copied.size };
    }),
  );
}

/** A job that ends meanwhile deletes its upload, and the copy then has neither that nor all of its runs. */
async function copyJobs(
  source: Transaction,
  target: Transaction,
  copyChunks: (names: readonly string[]) => Promise<void>,
): Promise<void> {
  for (const jobs of inBatches(await source.job.findMany({ select: { id: true } }), RUNS_AT_ONCE)) {
    const rows = await source.job.findMany({ where: { id: { in: jobs.map(({ id }) => id) } } });
    for (const row of rows) {
      try {
        await copyChunks(JSON.parse(row.upload) as string[]);
      } catch (fault) {
        if (!(fault instanceof UserError) || fault.code !== 'DAMAGED_STORE') throw fault;
        const error = 'It was under way while this database was copied, and its upload is gone. Send it again.';
        Object.assign(row, { status: 'FAILED', error, upload: '[]', finishedAt: new Date() });
      }
    }
    await insertRows(target, 'Job', rows, 'skip');
  }
}

function checkInlineAndListOthers(record: string): readonly string[] {
  return referencesIn(record).flatMap(({ chunks, inline }) => {
    if (inline) decodeChunk(chunks[0], Buffer.from(inline, 'base64'));
    return inline ? [] : chunks;
  });
}

async function copyParameters(source: Transaction, target: Transaction): Promise<void> {
  for (const sets of inBatches(await source.parameterSet.findMany({ select: { id: true } }), RUNS_AT_ONCE)) {
    const ids = { in: sets.map(({ id }) => id) };
    await insertRows(target, 'ParameterSet', await source.parameterSet.findMany({ where: { id: ids } }), 'skip');
    await insertRows(target, 'Parameter', await source.parameter.findMany({ where: { setId: ids } }), 'skip');
  }
}

/** Gives their records. */
async function copyRuns(source: Transaction, target: Transaction, ids: string[]): Promise<string[]> {
  await insertRows(target, 'Run', await source.run.findMany({ where: { id: { in: ids } } }));
  return copyParts(source, target, new Map(ids.map((id) => [id, id])));
}
