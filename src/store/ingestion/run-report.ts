import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { toUnit } from '../../domain/units.js';
import { goneFiles } from '../history/file-list.js';
import { goneFilesNote } from '../history/notes.js';
import type { RunReport } from './report.js';
import type { SavedRun } from './save-runs.js';

const inEv = (energy: number | null): number | null => toUnit(energy, 'EV');

function versionWarning(name: string, before: number | null, now: number | null): Diagnostic {
  const text = (energy: number | null): string =>
    energy === null ? 'no energy' : `an energy of ${energy.toFixed(6)} eV`;
  const message = `The folder now holds other results, with ${text(now)}. Those before, with ${text(before)}, are kept as ${name}.`;
  return { severity: 'WARNING', code: 'NEW_VERSION', message, file: null, line: null };
}

/** What an ingest tells of a run that it has read. */
export function reportOfSaved({
  id,
  project,
  name,
  outcome,
  isRenamed,
  run,
  earlierVersion,
  labelsNote,
}: SavedRun): RunReport {
  const { stored, packed, fileList, source } = run;
  const { kind, status, formula, energy } = packed?.columns ?? stored!.run;
  const wereGone = new Set(goneFiles(stored?.fileList ?? null));
  const newlyGone = goneFilesNote(
    goneFiles(fileList).filter((file) => !wereGone.has(file)),
    stored?.fileList ? [] : fileList.orphans,
  );
  const earlier = earlierVersion && { ...earlierVersion, energy: inEv(earlierVersion.energy) };
  return {
    id,
    project,
    name,
    path: source,
    outcome: outcome === 'unchanged' && (newlyGone || isRenamed) ? 'updated' : outcome,
    kind,
    status,
    formula,
    diagnostics: [
      ...(packed ?? stored!).diagnostics,
      ...(newlyGone ? [{ ...newlyGone, severity: 'WARNING' as const }] : []),
      ...(earlier ? [versionWarning(earlier.name, earlier.energy, inEv(energy))] : []),
      ...(labelsNote ? [labelsNote] : []),
    ],
    ...(earlier && { energy: inEv(energy), earlierVersion: earlier }),
  };
}
