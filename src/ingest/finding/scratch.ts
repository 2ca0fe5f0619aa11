import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { OWNER, removeLeftovers, withTemporary } from '../../temporary.js';

let hasTidied = false;

/** Lends `work` the real path of an empty folder that only this user can enter. */
export async function withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  // An unpacked archive can be large, and a job that is killed at its time limit cannot remove its own.
  if (!hasTidied) removeLeftovers(tmpdir(), (path) => /^conquestdb-(\d+-[\da-f]{8})-\w{6}$/.exec(basename(path))?.[1]);
  hasTidied = true;
  return withTemporary(realpathSync(mkdtempSync(join(tmpdir(), `conquestdb-${OWNER}-`))), work);
}
