// Files and folders that must not outlive the process that makes them. Their names tell which process that is, so
// that a later one can remove what a killed one has left.

import { hash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const HOST = hash('sha256', hostname(), 'hex').slice(0, 8);
/** Whether a process of another machine still runs cannot be asked, so its files are given this long. */
const OTHER_HOST_MS = 7 * 24 * 3_600_000;

/** For the name of a temporary file. */
export const OWNER = `${process.pid}-${HOST}`;

const inUse = new Set<string>();

function removeAll(): void {
  for (const path of inUse) rmSync(path, { recursive: true, force: true });
}

/** Where nothing else listens, the signal ends the process as it would have. */
function cleanUpAndDie(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.off(signal, cleanUpAndDie).kill(process.pid, signal);
}

process.on('exit', removeAll);

/** Removes `path` when `work` ends, or the process is stopped. */
export async function withTemporary<T>(path: string, work: (path: string) => Promise<T>): Promise<T> {
  if (inUse.size === 0) for (const signal of STOP_SIGNALS) process.on(signal, cleanUpAndDie);
  inUse.add(path);
  try {
    return await work(path);
  } finally {
    await rm(path, { recursive: true, force: true }).catch(() => {});
    inUse.delete(path);
    if (inUse.size === 0) for (const signal of STOP_SIGNALS) process.off(signal, cleanUpAndDie);
  }
}

/** Lends `work` a name beside `target`, to write under and then rename, so that the target is whole or absent. */
export function withPartial<T>(target: string, work: (partial: string) => Promise<T>): Promise<T> {
  removeLeftovers(dirname(target), (path) => {
    const [, stem, pid, host] = /^(.+)\.(\d+)(?:-([\da-f]{8}))?\.partial$/.exec(basename(path)) ?? [];
    // A name with no host is in the form of release 0.1, which another program might use too.
    const isOurs = host || stem === basename(target) || (stem && existsSync(join(path, 'catalogue.sqlite')));
    return isOurs ? `${pid}-${host ?? HOST}` : undefined;
  });
  return withTemporary(`${target}.${OWNER}.partial`, work);
}

/** Removes the entries of a folder whose process has ended. `ownerOf` gives the `OWNER` in a name, if it has one. */
export function removeLeftovers(folder: string, ownerOf: (path: string) => string | undefined): void {
  for (const path of entriesOf(folder)) {
    const owner = ownerOf(path);
    try {
      if (owner && !inUse.has(path) && hasEnded(owner, path)) rmSync(path, { recursive: true, force: true });
    } catch {
      // It is another user's, or has just been removed.
    }
  }
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function hasEnded(owner: string, path: string): boolean {
  const [pid, host] = owner.split('-');
  const { uid, mtimeMs } = lstatSync(path);
  if (uid !== (process.getuid?.() ?? uid)) return false;
  if (host !== HOST) return Date.now() - mtimeMs > OTHER_HOST_MS;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
