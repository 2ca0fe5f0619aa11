import { describeDiagnostic } from '../../domain/run/diagnostic.js';
import type { IngestReport, RunReport } from '../../store/ingestion/report.js';
import { printable } from './printable.js';
import { formatTable } from './table.js';

const MAX_ROWS = 50;

/** Errors always, and warnings only when a run is first read or has changed. */
export function printFindings({ runs, problems, vanished }: IngestReport): void {
  const lines = runs.flatMap(({ name, outcome, diagnostics }) =>
    diagnostics
      .filter(({ severity }) => severity === 'ERROR' || (severity === 'WARNING' && outcome !== 'unchanged'))
      .map((diagnostic) => `${diagnostic.severity.toLowerCase()}: ${describeDiagnostic(diagnostic, name)}`),
  );
  for (const { path, line = null, message } of problems)
    lines.push(`error: ${describeDiagnostic({ file: path, line, message })}`);
  if (vanished.length > MAX_ROWS)
    lines.push(`warning: The folders of ${vanished.length} runs are gone. Their results stay in the database.`);
  else
    for (const name of vanished) lines.push(`warning: ${name}: Its folder is gone. Its results stay in the database.`);
  if (lines.length > 0) console.error(lines.map(printable).join('\n'));
}

export function formatSummary({ runs, added, updated, unchanged }: IngestReport): string {
  const changed = runs.filter(({ outcome }) => outcome !== 'unchanged');
  const count = added + updated + unchanged;
  const total = `${count} ${count === 1 ? 'run' : 'runs'}: ${added} added, ${updated} updated, ${unchanged} unchanged.`;
  if (changed.length === 0) return total;
  return `${changed.length > MAX_ROWS ? countsByStatus(changed) : rowForEach(changed)}\n\n${total}`;
}

function rowForEach(runs: readonly RunReport[]): string {
  const rows = runs.map(({ name, formula, kind, status, outcome }) => [name, formula, kind, status, outcome]);
  return formatTable(['Run', 'Formula', 'Kind', 'Status', 'Outcome'], rows);
}

function countsByStatus(runs: readonly RunReport[]): string {
  const rows = [...new Set(runs.map(({ status }) => status))].sort().map((status) => {
    const count = (outcome: string): number =>
      runs.filter((run) => run.status === status && run.outcome === outcome).length;
    return [status, count('added'), count('updated')];
  });
  return formatTable(['Status', 'Added', 'Updated'], rows);
}
