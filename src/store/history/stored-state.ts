import type { SourceRole } from '../../ingest/run-folder.js';
import type { ArrayReference } from '../arrays/stored-array.js';
import type { Database } from '../database/database.js';
import { selectRows } from '../database/select-rows.js';
import { isAmong, sql } from '../database/sql.js';
import type { KnownRun } from '../ingestion/known-runs.js';
import type { PackedRun } from '../ingestion/pack-run.js';
import { groupByRun, readAllDatasets, readDiagnostics, readRuns } from '../runs/run-parts.js';
import type { StoredRun } from '../runs/stored-run.js';
import { readFileLists, type FileList } from './file-list.js';

/** All that the catalogue holds of a run, for an ingest to compare the folder with. Plain data, so it can go to a worker. */
export interface StoredState extends Pick<PackedRun, 'diagnostics' | 'structures' | 'datasets'> {
  readonly known: KnownRun;
  readonly run: StoredRun;
  readonly fileList: FileList | null;
}

/** A file that is kept verbatim. */
export interface StoredSource {
  readonly name: string;
  readonly role: SourceRole;
  readonly content: ArrayReference;
}

/**
 * Null for a run that is no longer there. The run's row is read first, so if another ingest changes the run
 * meanwhile, the commit that builds on this sees a different revision and starts again.
 */
export async function readStoredStates(
  database: Database,
  known: readonly KnownRun[],
): Promise<(StoredState | null)[]> {
  if (known.length === 0) return [];
  const ids = known.map(({ id }) => id);
  const runs = await readRuns(database, ids);
  const [fileLists, datasets, diagnostics, structures] = await Promise.all([
    readFileLists(database, ids),
    readAllDatasets(database, ids),
    readDiagnostics(database, ids, 'of its files'),
    selectRows(database, 'Structure', ['runId', 'key', 'outline', 'record'], sql`WHERE "runId" ${isAmong(ids)}`).then(
      (rows) => groupByRun(ids, rows),
    ),
  ]);
  return runs.map(
    (run, at) =>
      run && {
        known: known[at],
        run,
        fileList: fileLists[at],
        datasets: datasets[at],
        diagnostics: diagnostics[at],
        structures: structures[at],
      },
  );
}

export function sourcesOf({ datasets }: StoredState): StoredSource[] {
  const row = datasets.find(({ kind }) => kind === 'sources');
  return row ? sourcesIn(row.record) : [];
}

export function sourcesIn(record: string): StoredSource[] {
  const { files } = JSON.parse(record) as {
    files: { name: string; role: SourceRole; content: { $source: ArrayReference } }[];
  };
  return files.map(({ name, role, content }) => ({ name, role, content: content.$source }));
}

/** Whether readers give datasets of this kind, unlike those that the store makes of a run itself. */
export function isReadersKind(kind: string): boolean {
  return !['steps', 'scf', 'details', 'sources'].includes(kind);
}

export function readersDatasets({ datasets }: Pick<PackedRun, 'datasets'>): PackedRun['datasets'] {
  return datasets.filter(({ kind }) => isReadersKind(kind));
}
