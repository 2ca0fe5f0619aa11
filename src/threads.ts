import { availableParallelism } from 'node:os';
import { UserError, type ErrorCode } from './domain/errors.js';

/** Login nodes have many cores and many users. */
const MAX_THREADS = 8;

/** How many a command uses unless it is told. */
export function usualThreads(): number {
  return Math.min(availableParallelism(), MAX_THREADS);
}

/** A value or an error in a form that crosses threads, which the class of an error does not. */
export type Settled<T> =
  { readonly value: T } | { readonly code: ErrorCode; readonly message: string } | { readonly error: unknown };

export async function settle<T>(work: () => Promise<T>): Promise<Settled<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return error instanceof UserError ? { code: error.code, message: error.message } : { error };
  }
}

export function unsettle<T>(settled: Settled<T>): T {
  if ('value' in settled) return settled.value;
  throw 'code' in settled ? new UserError(settled.code, settled.message) : settled.error;
}
