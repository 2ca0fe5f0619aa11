import type { Prisma, Transaction } from '../database/database.js';
import type { StoredState } from '../history/stored-state.js';
import { freeName, newRunId } from '../runs/naming.js';
import { bySourceIn } from './known-runs.js';
import type { PreparedRun } from './prepare-run.js';

export interface IncomingRun extends PreparedRun {
  /** What tells this run again. */
  readonly source: string;
  /** The name that it asks for. */
  readonly name: string;
  /** The stored run that it was compared with. */
  readonly stored: Pick<StoredState, 'known' | 'run' | 'fileList' | 'diagnostics'> | null;
}

export type Outcome = 'added' | 'updated' | 'unchanged';

export interface Placement {
  readonly run: IncomingRun;
  readonly outcome: Outcome;
  readonly id: string;
  readonly project: string;
  readonly name: string;
  readonly note: string | null;
  /** Whether its name changes with that of its folder. */
  readonly isRenamed?: boolean;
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

type Identity = Prisma.RunGetPayload<{ select: typeof IDENTITY }>;

/** A name that an ingest gave is the end of the source. Any other was chosen by a user, and stays. */
function isNamedAfterFolder({ name, source }: Identity): boolean {
  const given = name.replace(/~\d+$/, '');
  return [given, given.slice(given.indexOf('/') + 1)].some((end) => source.replaceAll('\\', '/').endsWith(`/${end}`));
}

/**
 * Decides which row each incoming run is. One that was compared with a stored run keeps that row. Any other is new,
 * and gets `~2`, `~3` … after a name that is taken. A run is left out if another writer has changed its row since the
 * comparison: it has to be read again.
 */
export async function placeRuns(
  transaction: Transaction,
  project: string,
  runs: readonly IncomingRun[],
  writable: readonly string[] | null | undefined,
  /** The runs that a dry run has found to have moved, and that still have their old source in the database. */
  moved: ReadonlySet<string> = new Set(),
): Promise<Placement[]> {
  const find = async (where: Prisma.RunWhereInput): Promise<Identity[]> =>
    (await transaction.run.findMany({ where: { ...where, isListed: true }, select: IDENTITY })).filter(
      ({ id }) => !moved.has(id),
    );
  const storedIds = runs.flatMap(({ stored }) => stored?.known.id ?? []);
  const byId = new Map((storedIds.length > 0 ? await find({ id: { in: storedIds } }) : []).map((row) => [row.id, row]));
  const bySource = bySourceIn(project, await find({ source: { in: runs.map(({ source }) => source) } }));
  const taken = new Set((await find({ project, name: { in: runs.map(({ name }) => name) } })).map(({ name }) => name));
  const claimName = async (wanted: string): Promise<string> => {
    const name = await freeName(transaction, project, wanted, taken);
    taken.add(name);
    return name;
  };

  const placements: Placement[] = [];
  for (const run of runs) {
    const { stored, packed } = run;
    const atSource = bySource.get(run.source);
    const row = stored ? byId.get(stored.known.id) : atSource;
    if (!row) {
      if (!stored)
        placements.push({
          run,
          outcome: 'added',
          id: newRunId(),
          project,
          name: await claimName(run.name),
          note: null,
        });
      continue;
    }
    const isSame = row.revision === (packed ?? stored!.run).revision;
    const hasMoved = row.source !== run.source;
    const isAsCompared = row.revision === stored?.run.revision;
    if (!(isSame || isAsCompared) || (hasMoved && (atSource || row.source !== stored!.known.source))) continue;
    if (writable && !writable.includes(row.project)) continue;
    const isRenamed = hasMoved && row.project === project && row.name !== run.name && isNamedAfterFolder(row);
    const name = isRenamed ? await claimName(run.name) : row.name;
    placements.push({ ...row, run, name, isRenamed, outcome: isSame ? 'unchanged' : 'updated' });
  }
  return placements;
}
