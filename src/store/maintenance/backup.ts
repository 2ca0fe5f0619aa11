import { existsSync, readdirSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { resolve } from 'node:path';
import { badInput, UserError } from '../../domain/errors.js';
import { withPartial } from '../../temporary.js';
import { isUrl } from '../locations.js';
import { Store } from '../store.js';
import { copyStore, type CopyReport } from './copy-store.js';

/** Writes a store into a new folder, as an embedded database. The folder gets its name only once it is complete. */
export async function backUp(store: Store, folder: string): Promise<CopyReport> {
  if (isUrl(folder)) throw badInput('A backup goes into a folder. `conquestdb copy` fills another database.');
  if (existsSync(folder) && !isEmptyFolder(folder)) {
    throw new UserError('CONFLICT', `${folder} exists, and has been left as it is. Give a new folder for each backup.`);
  }
  return withPartial(resolve(folder), async (partial) => {
    const backup = await Store.open(partial, { isBackup: true });
    let report: CopyReport;
    try {
      report = await copyStore(store, backup);
    } finally {
      await backup.close();
    }
    await rename(partial, resolve(folder));
    return report;
  });
}

function isEmptyFolder(path: string): boolean {
  try {
    return readdirSync(path).length === 0;
  } catch {
    return false;
  }
}
