import { runHref } from '../state/location.js';
import { Link } from '../ui/link.js';
import { Note } from '../ui/notes.js';
import type { RunProps } from './run.js';

const CODES = ['LABELS_OF_EARLIER_VERSION', 'FILES_GONE'];

/** What holds for every view of a run. */
export function HistoryNotes({ run: { currentVersion, diagnostics } }: RunProps) {
  return (
    <>
      {currentVersion && (
        <Note severity="INFO">
          This is an earlier version, which cannot be changed. The current one is{' '}
          <Link href={runHref(currentVersion.id)}>{currentVersion.name}</Link>.
        </Note>
      )}
      {diagnostics
        .filter(({ code }) => CODES.includes(code))
        .map(({ severity, message }) => (
          <Note severity={severity}>{message}</Note>
        ))}
    </>
  );
}
