export const SEVERITIES = ['ERROR', 'WARNING', 'INFO'] as const;

/** ERROR means that something could not be read. A calculation that failed is data, and at most a WARNING. */
export type Severity = (typeof SEVERITIES)[number];

export interface Diagnostic {
  readonly severity: Severity;
  /** Stable and in UPPER_SNAKE_CASE, for scripts. */
  readonly code: string;
  /** The fact and the way out, without the place. */
  readonly message: string;
  /** Relative to the run's folder. */
  readonly file: string | null;
  readonly line: number | null;
}

/** `file:line: message`, with the file placed under `folder`. */
export function describeDiagnostic(
  { file, line, message }: Pick<Diagnostic, 'file' | 'line' | 'message'>,
  folder = '',
): string {
  const path = [folder, file].filter(Boolean).join('/');
  return path ? `${path}${line === null ? '' : `:${line}`}: ${message}` : message;
}
