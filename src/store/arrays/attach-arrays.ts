import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { UserError } from '../../domain/errors.js';
import type { Database } from '../database/database.js';
import { isUrl, withoutPassword } from '../locations.js';
import { readSetting, readSettingIn, writeSetting } from '../settings.js';
import { OWNER_MARK, type ChunkStore } from './chunk-store.js';
import { openChunkStore } from './open-chunk-store.js';

const KEY = 'arrays';

interface ArraySetting {
  readonly owner: string;
  /** Null for the database's own, which moves with it. */
  readonly location: string | null;
}

export interface AttachedArrays {
  readonly location: string;
  readonly chunks: ChunkStore;
}

/**
 * Opens the array store of a database: the one given, else the one it was last given, else its own. A store has to
 * bear the database's mark. Otherwise a slip in `--arrays` would scatter chunks, or let `gc` delete another database's.
 */
export async function attachArrays(database: Database, own: string, given?: string): Promise<AttachedArrays> {
  const wanted = given && (isUrl(given) ? given.replace(/\/+$/, '') : resolve(given));
  const setting = await readSetting<ArraySetting>(database, KEY);
  const location = wanted || setting?.location || own;
  const chunks = await openChunkStore(location);
  const remembered = location === own ? null : location;
  try {
    if (setting?.location === remembered && (await ownerOf(chunks)) === setting.owner) return { location, chunks };
    await database.write(async (transaction) => {
      const current = await readSettingIn<ArraySetting>(transaction, KEY);
      const found = await ownerOf(chunks);
      const owner = current?.owner ?? randomUUID();
      // Its own store can be no other's, so a mark that is lost or damaged there is only written again.
      const mayMark = location === own ? !current?.location : found === null && !current;
      if (found !== owner && !mayMark) throw notItsStore(location, found !== null, current?.location ?? own);
      if (found !== owner) await chunks.put(OWNER_MARK, Buffer.from(owner));
      await writeSetting(transaction, KEY, { owner, location: remembered } satisfies ArraySetting);
    });
    return { location, chunks };
  } catch (error) {
    await chunks.close?.();
    throw error;
  }
}

async function ownerOf(chunks: ChunkStore): Promise<string | null> {
  return (await chunks.get(OWNER_MARK))?.toString() ?? null;
}

function notItsStore(location: string, isTaken: boolean, usual: string): UserError {
  const fault = isTaken
    ? 'belongs to another database. Give each database a folder or prefix of its own.'
    : `does not hold this database's arrays, which were last in ${withoutPassword(usual)}. To move them, copy all of that there first.`;
  return new UserError('STORE_UNAVAILABLE', `The array store ${withoutPassword(location)} ${fault}`);
}
