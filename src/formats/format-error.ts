import { UserError } from '../domain/errors.js';
import { describeDiagnostic } from '../domain/run/diagnostic.js';

/** A file that cannot be read, with the place and the cause. */
export class FormatError extends UserError {
  override readonly name = 'FormatError';

  constructor(
    readonly file: string,
    readonly line: number | null,
    /** The fact and the way out, without the place. */
    readonly reason: string,
    /** The code of the diagnostic that reports it. */
    readonly diagnosticCode = 'MALFORMED_FILE',
  ) {
    super('BAD_FILE', describeDiagnostic({ file, line, message: reason }));
  }
}
