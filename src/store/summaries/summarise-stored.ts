import { Parameters, type Parameter } from '../../domain/run/parameters.js';
import { Structure, type StructureRecord } from '../../domain/structure/structure.js';
import type { ChunkReader } from '../arrays/chunk-reader.js';
import { unpackRecord } from '../arrays/record-codec.js';
import type { Database, Transaction } from '../database/database.js';
import { selectRows } from '../database/select-rows.js';
import { sql } from '../database/sql.js';
import { typedTableOf, type DatasetRow } from '../runs/dataset-tables.js';
import { sortKeyOf } from '../runs/naming.js';
import type { OutlineRecord } from '../runs/records.js';
import { readAllDatasets, readParameterSets } from '../runs/run-parts.js';
import { deleteSummarised, insertSummarised, type SummarisedRun } from '../runs/run-rows.js';
import { STORED_RUN_NAMES, storedRunOf, type StoredRun } from '../runs/stored-run.js';
import { SUMMARY_VERSION } from './results.js';
import type { SummarySource } from './source.js';
import { summarise } from './summarise.js';

const RUNS_AT_ONCE = 200;

function storedSource(
  database: Database,
  chunks: ChunkReader,
  run: StoredRun,
  datasets: readonly DatasetRow[],
): SummarySource {
  return {
    run,
    atomCount: run.atomCount,
    async parameters() {
      const sets = await readParameterSets(database, [run.givenSetId, run.defaultSetId]);
      const [given, defaults] = sets.map((entries, at): Parameter[] =>
        entries.map(([key, value]) => ({ key, value, isDefault: at === 1 })),
      );
      return new Parameters(given, new Parameters(defaults));
    },
    async structure() {
      const where = sql`WHERE "runId" = ${run.id} AND "key" = ${run.structureKeys.FINAL}`;
      const row = (await selectRows(database, 'Structure', ['outline', 'record'], where)).at(0);
      if (!row) return null;
      const { cell, species } = JSON.parse(row.outline) as OutlineRecord;
      return Structure.fromRecord({ ...(await unpackRecord<StructureRecord>(row.record, chunks)), cell, species });
    },
    async dataset<T>(kind: string, name?: string) {
      const row = datasets.find((each) => each.kind === kind && (name === undefined || each.name === name));
      return row ? unpackRecord<T>(row.record, chunks) : null;
    },
  };
}

/** A run that another process has changed or summarised meanwhile is left as it is. */
async function save(transaction: Transaction, runs: readonly SummarisedRun[]): Promise<void> {
  const rows = await transaction.run.findMany({
    where: { id: { in: runs.map(({ runId }) => runId) }, summaryVersion: { lt: SUMMARY_VERSION } },
    select: { id: true, name: true, revision: true },
  });
  const current = new Map(rows.map((row) => [row.id, row]));
  const due = runs.filter(({ runId, revision }) => current.get(runId)?.revision === revision);
  await deleteSummarised(
    transaction,
    due.map(({ runId }) => runId),
  );
  await insertSummarised(transaction, due);
  for (const { runId, summary } of due) {
    await transaction.$executeRaw`UPDATE "Run" SET "summaryVersion" = ${SUMMARY_VERSION}, "bandGap" = ${summary.bandGap},
      "sortKey" = ${sortKeyOf(current.get(runId)!.name)} WHERE "id" = ${runId}`;
  }
}

/**
 * Summarises the runs that an earlier conquestdb stored, from their stored data. Each batch is a transaction that marks
 * its runs as done, so several processes can do this at once, and the next one to open the database ends what a killed
 * one began.
 */
export async function summariseStoredRuns(database: Database, chunks: ChunkReader): Promise<void> {
  const due = sql`WHERE "summaryVersion" < ${SUMMARY_VERSION} LIMIT ${RUNS_AT_ONCE}`;
  for (;;) {
    const runs = (await selectRows(database, 'Run', STORED_RUN_NAMES, due)).map(storedRunOf);
    if (runs.length === 0) return;
    const datasets = await readAllDatasets(
      database,
      runs.map(({ id }) => id),
    );
    const summarised: SummarisedRun[] = [];
    for (const [at, run] of runs.entries()) {
      const summary = await summarise(storedSource(database, chunks, run, datasets[at]), datasets[at], run.bandGap);
      const typed = datasets[at].filter(({ kind }) => typedTableOf(kind));
      summarised.push({ runId: run.id, revision: run.revision, datasets: typed, summary });
    }
    await database.write((transaction) => save(transaction, summarised));
  }
}
