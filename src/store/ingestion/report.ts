import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { RunKind, RunStatus } from '../../domain/run/run.js';
import type { Problem } from '../../ingest/finding/candidate.js';
import type { EarlierVersion } from '../history/versions.js';
import type { Outcome } from './place-runs.js';

export interface RunReport {
  readonly id: string;
  readonly project: string;
  readonly name: string;
  readonly path: string;
  readonly outcome: Outcome;
  readonly kind: RunKind;
  readonly status: RunStatus;
  readonly formula: string | null;
  readonly diagnostics: readonly Diagnostic[];
  /** Both are there only where this ingest made an earlier version. Their energies are in eV. */
  readonly energy?: number | null;
  readonly earlierVersion?: EarlierVersion;
}

export interface IngestReport extends Readonly<Record<Outcome, number>> {
  /** Whether everything was read. A calculation that failed is data, and does not count against this. */
  readonly ok: boolean;
  readonly runs: readonly RunReport[];
  /** Paths that could not be read at all. */
  readonly problems: readonly Problem[];
  /** The names of the stored runs whose whole folders have vanished since the last ingest. */
  readonly vanished: readonly string[];
}

export function reportOf(
  runs: readonly RunReport[],
  problems: readonly Problem[],
  vanished: readonly string[] = [],
): IngestReport {
  const count = (wanted: Outcome): number => runs.filter(({ outcome }) => outcome === wanted).length;
  const hasErrors = runs.some(({ diagnostics }) => diagnostics.some(({ severity }) => severity === 'ERROR'));
  return {
    ok: problems.length === 0 && !hasErrors,
    added: count('added'),
    updated: count('updated'),
    unchanged: count('unchanged'),
    runs: runs.toSorted((a, b) => (a.name < b.name ? -1 : 1)),
    problems,
    vanished,
  };
}

/** An ingest that finds nothing was most likely given the wrong place. */
export function withNothingFound(report: IngestReport, paths: readonly string[]): IngestReport {
  if (report.runs.length > 0 || report.problems.length > 0 || report.vanished.length > 0) return report;
  const message = 'holds no CONQUEST run: no Conquest_input, log or result file was found.';
  return reportOf(
    [],
    paths.map((path) => ({ path, message })),
  );
}
