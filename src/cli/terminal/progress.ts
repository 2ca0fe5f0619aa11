import { printable } from './printable.js';

const BAR_WIDTH = 24;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\u001b[2K';

/** A bar on standard error, drawn only where that is a terminal. */
export class ProgressBar {
  #drawnAt = 0;

  update(done: number, total: number, label: string): void {
    if (!process.stderr.isTTY || Date.now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = Date.now();
    const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${done}/${total} ${printable(label)}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.#drawnAt > 0) process.stderr.write(CLEAR_LINE);
  }
}
