import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const inUse = new Set<string>();

function removeAll(): void {
  for (const folder of inUse) rmSync(folder, { recursive: true, force: true });
}

/** Where nothing else listens, the signal ends the process as it would have. */
function cleanUpAndDie(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.off(signal, cleanUpAndDie).kill(process.pid, signal);
}

// An unpacked archive can be large, and must not stay behind when a command is stopped.
process.on('exit', removeAll);

/** Lends `work` the real path of an empty folder that only this user can enter. */
export async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'conquestdb-')));
  if (inUse.size === 0) for (const signal of STOP_SIGNALS) process.on(signal, cleanUpAndDie);
  inUse.add(folder);
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
    inUse.delete(folder);
    if (inUse.size === 0) for (const signal of STOP_SIGNALS) process.off(signal, cleanUpAndDie);
  }
}
