import {
  closeSync,
  existsSync,
  futimesSync,
  mkdirSync,
  openSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { UserError } from '../../domain/errors.js';
import { readArchive, type ArchiveEntry, type EntryWriter } from '../../formats/archive/entries.js';
import { unpackingFailure } from '../../formats/archive/variants.js';
import { FormatError } from '../../formats/format-error.js';
import type { UnpackQuota } from './unpack-quota.js';
import { isInside } from './candidate.js';

export interface Skipped {
  readonly name: string;
  readonly reason: string;
}

const DEEPEST = 64;
const LONGEST_CHAIN = 8;

/**
 * Unpacks an archive into the empty folder `root`, and tells which entries it left out. Nothing can be written or
 * reached outside that folder: names that lead out are refused, no link exists until every file is written, and a
 * link is then made only to the real path of something inside.
 */
export async function unpackArchive(archive: string, root: string, quota: UnpackQuota): Promise<Skipped[]> {
  const skipped: Skipped[] = [];
  const links: { path: string; target: string }[] = [];
  const garbled = new Set<string>();
  let open: number | undefined;

  const take = ({ name, type, modifiedAt, target = '' }: ArchiveEntry): EntryWriter | null => {
    quota.countEntry();
    // Bytes that are not UTF-8 all arrive as one character, which could pour two runs into one folder.
    if (garbled.has(name))
      throw new UserError(
        'BAD_FILE',
        `has two entries that read as ${JSON.stringify(name)}, since their names are not UTF-8. Rename them and pack it again.`,
      );
    if (name.includes('\ufffd')) garbled.add(name);
    if (type === 'folder') return null;
    const path = join(root, name);
    if (posix.isAbsolute(name) || name.split('/').includes('..') || !isInside(root, path))
      skipped.push({ name, reason: 'its name leads out of the archive' });
    else if (name.split('/').length > DEEPEST) skipped.push({ name, reason: 'it is inside too many folders' });
    else if (type === 'other') skipped.push({ name, reason: 'it is not a regular file' });
    else if (type !== 'file')
      links.push({ path, target: resolve(type === 'hard link' ? root : dirname(path), target) });
    else {
      mkdirSync(dirname(path), { recursive: true });
      const descriptor = (open = openSync(path, 'w', 0o600));
      return {
        write: (bytes) => writeFileSync(descriptor, bytes),
        end() {
          if (modifiedAt && modifiedAt.getTime() >= 0) futimesSync(descriptor, modifiedAt, modifiedAt);
          open = undefined;
          closeSync(descriptor);
        },
      };
    }
    return null;
  };

  try {
    await readArchive(archive, { entry: take, count: (bytes) => quota.countBytes(bytes) });
  } catch (error) {
    if (error instanceof UserError && !(error instanceof FormatError)) throw error;
    throw new UserError('BAD_FILE', unpackingFailure(error).replaceAll(`${root}/`, ''));
  } finally {
    if (open !== undefined) closeSync(open);
  }
  // A link may lead through another, so those that find nothing are tried again.
  for (let round = 0, left = links; round < LONGEST_CHAIN; round++) left = left.filter((link) => !makeLink(root, link));
  return skipped;
}

/** One that leads outside is left out without a word, as a run reports the file that it misses. */
function makeLink(root: string, { path, target }: { path: string; target: string }): boolean {
  try {
    if (!isInside(root, target) || !existsSync(target)) return false;
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(realpathSync(target), path);
    return true;
  } catch {
    return false;
  }
}
