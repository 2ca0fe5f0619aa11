import type { Diagnostic } from '../api/fragments.js';
import { Link } from '../ui/link.js';
import { Note } from '../ui/notes.js';

const SEVERITIES = ['ERROR', 'WARNING', 'INFO'];

interface Props {
  diagnostics: readonly Diagnostic[];
  /** Where a finding's file can be read, if it can. */
  hrefOf?: (diagnostic: Diagnostic) => string | undefined;
}

/** The gravest first. */
export function Diagnostics({ diagnostics, hrefOf }: Props) {
  return diagnostics
    .toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
    .map((diagnostic) => {
      const { severity, message, file, line } = diagnostic;
      const place = <code>{line === null ? file : `${file}:${line}`}</code>;
      const href = hrefOf?.(diagnostic);
      return (
        <Note severity={severity}>
          {message} {file && (href ? <Link href={href}>{place}</Link> : place)}
        </Note>
      );
    });
}
