import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { Database } from '../database/database.js';
import type { PackedRun } from './pack-run.js';

const UNREADABLE = 'UNREADABLE_FILE';
const MOST_NAMED = 8;

/** A file that cannot be read now, and that the stored run had no such trouble with. */
export async function newlyUnreadable(
  database: Database,
  runId: string,
  { diagnostics }: PackedRun,
): Promise<Diagnostic | undefined> {
  const unreadable = diagnostics.filter(({ code }) => code === UNREADABLE);
  if (unreadable.length === 0) return undefined;
  const client = await database.client();
  const before = await client.diagnostic.findMany({ where: { runId, code: UNREADABLE }, select: { file: true } });
  return unreadable.find(({ file }) => !before.some((row) => row.file === file));
}

/** A warning that names the results which the stored run has and its new reading lacks, if there are any. */
export async function droppedResults(database: Database, id: string, packed: PackedRun): Promise<Diagnostic[]> {
  const client = await database.client();
  const stored = await client.run.findFirst({
    where: { id },
    select: { energy: true, atomCount: true, datasets: { select: { kind: true, name: true } } },
  });
  if (!stored) return [];
  const labelOf = ({ kind, name }: { kind: string; name: string }): string =>
    kind === name ? kind : `${kind} "${name}"`;
  const labelsOf = (run: typeof stored): string[] => [
    ...(run.energy === null ? [] : ['energy']),
    ...(run.atomCount === null ? [] : ['structure']),
    ...run.datasets.map(labelOf),
  ];
  const kept = new Set(labelsOf({ ...packed.columns, datasets: [...packed.datasets] }));
  const dropped = labelsOf(stored).filter((label) => !kept.has(label));
  if (dropped.length === 0) return [];
  const more = dropped.length > MOST_NAMED ? ` and ${dropped.length - MOST_NAMED} more` : '';
  const message = `Its files no longer give these results, so the update drops them: ${dropped.slice(0, MOST_NAMED).join(', ')}${more}.`;
  return [{ severity: 'WARNING', code: 'RESULTS_DROPPED', message, file: null, line: null }];
}
