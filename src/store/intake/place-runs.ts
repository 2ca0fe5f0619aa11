import { randomBytes } from 'node:crypto';
import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { Transaction } from '../database/database.js';
import { bySourceIn } from './known-runs.js';
import type { PreparedRun } from './prepare-run.js';

export interface IncomingRun extends PreparedRun {
  /** What tells this run again. */
  readonly source: string;
  /** The name that it asks for. */
  readonly name: string;
  /** For the report of this ingest only. */
  readonly warnings?: readonly Diagnostic[];
}

export type Outcome = 'added' | 'updated' | 'unchanged';

export interface Placement {
  readonly run: IncomingRun;
  readonly outcome: Outcome;
  readonly id: string;
  readonly project: string;
  readonly name: string;
  readonly note: string | null;
}

const IDENTITY = {
  id: true,
  project: true,
  name: true,
  note: true,
  source: true,
  sourceProject: true,
  revision: true,
} as const;

/** Rising with time, so that new rows land together in the indexes. */
function newRunId(): string {
  return Date.now().toString(36) + randomBytes(7).toString('hex');
}

/**
 * Decides which row each incoming run is. A known source keeps its row. So does a folder that has moved: the same
 * name and content, with nothing left at the old place. Any other run is new, and gets `~2`, `~3` … after a name
 * that is taken.
 */
export async function placeRuns(
  transaction: Transaction,
  project: string,
  runs: readonly IncomingRun[],
  isGone: (source: string) => boolean,
): Promise<Placement[]> {
  const sourced = await transaction.run.findMany({
    where: { source: { in: runs.map(({ source }) => source) } },
    select: IDENTITY,
  });
  const named = await transaction.run.findMany({
    where: { project, name: { in: runs.map(({ name }) => name) } },
    select: IDENTITY,
  });
  const bySource = bySourceIn(project, sourced);
  const byName = new Map(named.map((row) => [row.name, row]));
  const taken = new Set(byName.keys());

  const freeName = async (wanted: string): Promise<string> => {
    if (!taken.has(wanted)) return wanted;
    const like = await transaction.run.findMany({
      where: { project, name: { startsWith: `${wanted}~` } },
      select: { name: true },
    });
    for (const { name } of like) taken.add(name);
    for (let copy = 2; ; copy++) if (!taken.has(`${wanted}~${copy}`)) return `${wanted}~${copy}`;
  };

  const placements: Placement[] = [];
  for (const run of runs) {
    const { revision } = run.packed;
    let row = bySource.get(run.source);
    const namesake = byName.get(run.name);
    if (!row && namesake?.revision === revision && namesake.sourceProject === project && isGone(namesake.source)) {
      row = namesake;
      byName.delete(run.name);
    }
    if (row) placements.push({ ...row, run, outcome: row.revision === revision ? 'unchanged' : 'updated' });
    else {
      const name = await freeName(run.name);
      taken.add(name);
      placements.push({ run, outcome: 'added', id: newRunId(), project, name, note: null });
    }
  }
  return placements;
}
