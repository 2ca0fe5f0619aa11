import type { Database } from '../database/database.js';
import { selectRows } from '../database/select-rows.js';
import { isAmong, sql } from '../database/sql.js';
import type { Provenance } from './provenance.js';

export interface KnownRun extends Provenance {
  readonly id: string;
  readonly project: string;
  readonly name: string;
  readonly source: string;
  readonly kind: string;
  readonly status: string;
  readonly formula: string | null;
}

/** The runs that an ingest into a project would update: those ingested into it, wherever they are now, and those moved into it. */
export function bySourceIn<T extends { source: string; sourceProject: string; project: string }>(
  project: string,
  rows: readonly T[],
): Map<string, T> {
  const ranked = [
    ...rows.filter((row) => row.project === project),
    ...rows.filter((row) => row.sourceProject === project),
  ];
  return new Map(ranked.map((row) => [row.source, row]));
}

/** By source. `within` leaves out those that are now in other projects than these. */
export async function readKnownRuns(
  database: Database,
  project: string,
  within?: readonly string[] | null,
): Promise<Map<string, KnownRun>> {
  const rows = await selectRows(
    database,
    'Run',
    [
      'id',
      'project',
      'name',
      'source',
      'sourceProject',
      'kind',
      'status',
      'formula',
      'fingerprint',
      'externalFiles',
      'readOptions',
      'readerVersion',
    ],
    sql`WHERE ${project} IN ("sourceProject", "project") AND "isListed" IS NOT NULL ${within ? sql`AND "project" ${isAmong(within)}` : sql``}`,
  );
  return bySourceIn(project, rows);
}
