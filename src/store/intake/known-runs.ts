import type { Database } from '../database/database.js';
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

/** The runs that were ingested into a project, wherever they were moved since, by source. `within` narrows that. */
export async function readKnownRuns(
  { client }: Database,
  project: string,
  within?: readonly string[] | null,
): Promise<Map<string, KnownRun>> {
  const identity = { id: true, project: true, name: true, source: true, kind: true, status: true, formula: true };
  const rows = await client.run.findMany({
    where: { sourceProject: project, ...(within && { project: { in: [...within] } }) },
    select: { ...identity, fingerprint: true, outsiders: true, readOptions: true, readerVersion: true },
  });
  return new Map(rows.map((row) => [row.source, row]));
}

/** The first record of each kind that a reader made of a run. */
export async function previousRecords({ client }: Database, runId: string): Promise<Map<string, string>> {
  const where = { runId, kind: { notIn: ['steps', 'scf', 'sources'] } };
  const rows = await client.dataset.findMany({
    where,
    orderBy: { position: 'desc' },
    select: { kind: true, record: true },
  });
  return new Map(rows.map(({ kind, record }) => [kind, record]));
}
