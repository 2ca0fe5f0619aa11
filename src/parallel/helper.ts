// A thread that does parts of tasks. An error ends it, and the thread that asked then does those parts itself.

import { parentPort } from 'node:worker_threads';
import { PAIR_COUNTING } from '../domain/dynamics/pair-counting.js';
import { FFT_COLUMNS, FFT_PLANES } from '../domain/math/fft/parallel.js';
import type { Task } from '../domain/shared-work.js';
import { BLOCK_SUMMING } from '../domain/states/block-summing.js';
import { BLOCK_READING } from '../formats/grid/read-blocks.js';

/** A task to prepare, or null to forget the last; or a part of it, whose result is the reply. */
export type Order = { readonly task: string | null; readonly setup?: unknown } | { readonly part: unknown };

const TASKS: readonly Task<unknown, never, unknown>[] = [
  BLOCK_READING,
  BLOCK_SUMMING,
  FFT_COLUMNS,
  FFT_PLANES,
  PAIR_COUNTING,
];

const port = parentPort!;
let work: ((part: never) => unknown) | undefined;

port.on('message', (order: Order) => {
  if ('part' in order) port.postMessage(work!(order.part as never));
  else work = TASKS.find(({ name }) => name === order.task)?.prepare(order.setup);
});
port.postMessage('ready');
