import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { FormatError } from '../format-error.js';
import type { Scanner } from '../text/scanner.js';

/** Takes the faults of a file whose reader goes on to the next record. */
export type Report = (fault: Diagnostic) => void;

export function warningAt({ file, line }: Scanner, code: string, message: string): Diagnostic {
  return { severity: 'WARNING', code, message, file, line };
}

/** The fault of one record, as an error. Any other failure goes on up. */
export function faultOf(error: unknown, consequence: string): Diagnostic {
  if (!(error instanceof FormatError) || error.diagnosticCode !== 'MALFORMED_FILE') throw error;
  const { file, line, reason, diagnosticCode: code } = error;
  return { severity: 'ERROR', code, message: `${reason} ${consequence}`, file, line };
}

export function isStep(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 2 ** 31;
}
