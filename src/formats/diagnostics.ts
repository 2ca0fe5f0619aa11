import { UserError } from '../domain/errors.js';
import type { Diagnostic, Severity } from '../domain/run/diagnostic.js';
import { FormatError } from './format-error.js';

/** A `Scanner` is one, standing at its current line. */
export interface Place {
  readonly file?: string | null;
  readonly line?: number | null;
}

/** A file with a fault on every line should not bury the rest. */
const MAX_OF_ONE_KIND = 20;

/** Gathers what readers have to say. */
export class Diagnostics {
  readonly #kept: Diagnostic[] = [];
  readonly #kinds = new Map<string, { first: Diagnostic; count: number }>();

  /** Something could not be read; an ingest then exits with 1. */
  error(code: string, message: string, place?: Place): void {
    this.#add('ERROR', code, message, place);
  }

  warning(code: string, message: string, place?: Place): void {
    this.#add('WARNING', code, message, place);
  }

  info(code: string, message: string, place?: Place): void {
    this.#add('INFO', code, message, place);
  }

  /** Runs a reader, so that a bad file costs only what it held: its fault is recorded and the result is null. */
  attempt<T>(file: string, read: () => T): T | null {
    try {
      return read();
    } catch (error) {
      return this.#recover(file, error);
    }
  }

  async attemptAsync<T>(file: string, read: () => Promise<T>): Promise<T | null> {
    try {
      return await read();
    } catch (error) {
      return this.#recover(file, error);
    }
  }

  get all(): Diagnostic[] {
    const omitted = [...this.#kinds.values()].filter(({ count }) => count > MAX_OF_ONE_KIND);
    return [
      ...this.#kept,
      ...omitted.map(({ first, count }) => ({
        ...first,
        line: null,
        message: `${count - MAX_OF_ONE_KIND} more of this kind are not listed.`,
      })),
    ];
  }

  /** A fault of the store or of the program is not the file's, and goes on up. */
  #recover(file: string, error: unknown): null {
    if (error instanceof FormatError) this.error(error.diagnosticCode, error.reason, error);
    else if (error instanceof UserError && !['STORE_UNAVAILABLE', 'DAMAGED_STORE'].includes(error.code)) {
      this.error(error.code === 'LIMIT_EXCEEDED' ? error.code : 'MALFORMED_FILE', error.message, { file });
    } else throw error;
    return null;
  }

  #add(severity: Severity, code: string, message: string, place: Place = {}): void {
    const diagnostic = { severity, code, message, file: place.file ?? null, line: place.line ?? null };
    const key = `${severity} ${code} ${diagnostic.file}`;
    const kind = this.#kinds.get(key) ?? { first: diagnostic, count: 0 };
    this.#kinds.set(key, kind);
    if (++kind.count <= MAX_OF_ONE_KIND) this.#kept.push(diagnostic);
  }
}
