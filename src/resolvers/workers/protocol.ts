import type { MessagePort } from 'node:worker_threads';
import type { Settled } from '../../threads.js';
import type { Limits } from '../limits.js';
import type { Recipe } from '../recipes/recipe.js';

export interface WorkerSettings {
  readonly arraysLocation: string;
  readonly limits: Limits;
}

export type Reply = Settled<unknown> & { readonly threadId: number };

export interface Task {
  readonly recipe: Recipe;
  /** Leads to the catalogue of the request, so a worker needs no database and sees only what the caller may. */
  readonly catalogue: MessagePort;
  /** Of the request's `Meter`. */
  readonly meter: SharedArrayBuffer;
  /** How many threads the task may use: its own, and those of the pool that were idle when it was asked for. */
  readonly threads: number;
  /** For a recipe of content: the file to write it into. */
  readonly spoolPath?: string;
}
