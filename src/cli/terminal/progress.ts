// One line on a terminal that shows that a command is at work. A thread of its own draws it, since the main thread may
// compute for a long time without a pause.

import { fstatSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { setProgressListener } from '../../domain/progress.js';
import { printable } from './printable.js';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\u001b[2K';
/** The line appears once the command has printed nothing for this long. */
const QUIET_MS = 1500;
const TICK_MS = 100;
/** A step stands after the label until it has not been reported for this long. */
const STEP_MS = 2000;

/** The places in the shared state. LOCK is held while the line is drawn or cleared. */
const [LOCK, IS_DRAWN, QUIET_TICKS, IS_WANTED, LABEL_LENGTH, STEP_LENGTH, STEP_TICKS] = [0, 1, 2, 3, 4, 5, 6];
const state = new Int32Array(new SharedArrayBuffer(28));
const label = new Uint16Array(new SharedArrayBuffer(1024));

const DRAWING = `
const { state, label, columns } = require('node:worker_threads').workerData;
setInterval(() => {
  const stepLength = Atomics.sub(state, ${STEP_TICKS}, 1) > 0 ? state[${STEP_LENGTH}] : 0;
  if (Atomics.add(state, ${QUIET_TICKS}, 1) < ${QUIET_MS / TICK_MS} || Atomics.compareExchange(state, ${LOCK}, 0, 1) !== 0) return;
  try {
    if (!state[${IS_WANTED}] || state[${QUIET_TICKS}] < ${QUIET_MS / TICK_MS}) return;
    const text = String.fromCharCode(...label.subarray(0, state[${LABEL_LENGTH}] + stepLength));
    const line = '|/-\\\\'[state[${QUIET_TICKS}] % 4] + ' ' + Math.round(process.uptime()) + ' s  ' + text;
    require('node:fs').writeSync(2, ${JSON.stringify(CLEAR_LINE)} + line.slice(0, columns - 1));
    state[${IS_DRAWN}] = 1;
  } catch {
    // The terminal is full or gone, and the work goes on.
  } finally {
    Atomics.store(state, ${LOCK}, 0);
  }
}, ${TICK_MS});`;

let isStarted = false;
const writeError = process.stderr.write.bind(process.stderr);

/** Takes the line away, until the command has been quiet again. */
function clearLine(): void {
  while (Atomics.compareExchange(state, LOCK, 0, 1) !== 0) Atomics.wait(state, LOCK, 1, 1);
  if (state[IS_DRAWN]) writeError(CLEAR_LINE);
  state[IS_DRAWN] = state[QUIET_TICKS] = 0;
  Atomics.store(state, LOCK, 0);
}

function start(): void {
  isStarted = true;
  setProgressListener(showStep);
  const workerData = { state, label, columns: process.stderr.columns || 80 };
  new Worker(DRAWING, { eval: true, workerData, execArgv: [] }).unref();
  // What is piped may reach the same terminal through a pager.
  const isPiped = fstatSync(1).isFIFO();
  for (const stream of [process.stdout, process.stderr]) {
    if (!stream.isTTY && !isPiped) continue;
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (...args: unknown[]): boolean => {
      if (!stream.isTTY) state[IS_WANTED] = 0;
      clearLine();
      return write(...args);
    };
  }
  process.on('exit', hideProgress);
}

/** Gives the length that was written. */
function writeLabel(text: string, start: number): number {
  const shown = printable(text).slice(0, label.length - start);
  for (let at = 0; at < shown.length; at++) label[start + at] = shown.charCodeAt(at);
  return shown.length;
}

function showStep(step: string, share: number): void {
  state[STEP_LENGTH] = writeLabel(`  ${step}: ${Math.min(99, Math.floor(100 * share))}%`, state[LABEL_LENGTH]);
  state[STEP_TICKS] = STEP_MS / TICK_MS;
}

/** Does nothing unless standard error is a terminal. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  if (!isStarted) start();
  state[STEP_TICKS] = 0;
  state[LABEL_LENGTH] = writeLabel(text, 0);
  state[IS_WANTED] = 1;
}

export function showBar(done: number, total: number, text: string): void {
  showProgress(`${'█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░')} ${done}/${total} ${text}`);
}

export function hideProgress(): void {
  state[IS_WANTED] = 0;
  clearLine();
}
