import type { MessagePort } from 'node:worker_threads';
import { UserError, type ErrorCode } from '../../domain/errors.js';
import type { Limits } from '../limits.js';
import type { Recipe } from '../recipes/recipe.js';

export interface WorkerSettings {
  readonly arraysLocation: string;
  readonly limits: Limits;
}

export interface Task {
  readonly recipe: Recipe;
  /** Leads to the catalogue of the request, so a worker needs no database and sees only what the caller may. */
  readonly catalogue: MessagePort;
  /** For a recipe of content: the file to write it into. */
  readonly spoolPath?: string;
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
