import { readdirSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { UserError } from '../../domain/errors.js';
import { ARCHIVE_ENDING } from '../../formats/archive/entries.js';
import { UnpackQuota } from './unpack-quota.js';
import type { Findings } from './candidate.js';
import { FolderSearch, type SearchOptions } from './find-folders.js';
import { withScratch } from './scratch.js';
import { unpackArchive, type Skipped } from './unpack-archive.js';

/** Stands in a source between an archive's path and a folder inside it. */
export const INSIDE_ARCHIVE = '!/';

export interface Unpacked {
  /** What its runs' sources start with, and its problems are told under. */
  readonly source: string;
  readonly fileName: string;
  readonly root: string;
  readonly skipped: readonly Skipped[];
}

/**
 * The candidates of an unpacked archive, named as the plain folder's would be. An archive that does not hold exactly
 * one folder stands for a folder itself: `calcs.zip` gives `calcs/…`.
 */
export function findInArchive(
  { source, fileName, root, skipped }: Unpacked,
  { exclude }: SearchOptions = {},
): Findings {
  const top = readdirSync(root, { withFileTypes: true }).filter(({ name }) => !/^(\.|__MACOSX$)/.test(name));
  const search = new FolderSearch({ exclude });
  if (top.length === 1 && top[0].isDirectory()) search.walk(join(root, top[0].name), top[0].name);
  else search.walk(root, fileName.replace(ARCHIVE_ENDING, ''));
  const { candidates, problems } = search.finish();
  const inside = (path: string): string => source + INSIDE_ARCHIVE + relative(root, path);
  return {
    candidates: candidates.map((candidate) => ({ ...candidate, source: inside(candidate.source), root })),
    problems: [
      ...problems.map((problem) => ({ ...problem, path: inside(problem.path) })),
      ...skipped.map(({ name, reason }) => ({
        path: source,
        message: `${JSON.stringify(name)} was left out: ${reason}.`,
      })),
    ],
  };
}

/** Unpacks a user's own archive for as long as `work` takes. One that is damaged yields a problem, and no run at all. */
export function withArchive<T>(
  path: string,
  options: SearchOptions,
  work: (findings: Findings) => Promise<T>,
): Promise<T> {
  return withScratch(async (root) => {
    const skipped = await unpackArchive(path, root, new UnpackQuota()).catch((error: unknown) => error as UserError);
    if (skipped instanceof Error) return work({ candidates: [], problems: [{ path, message: skipped.message }] });
    return work(findInArchive({ source: path, fileName: basename(path), root, skipped }, options));
  });
}
