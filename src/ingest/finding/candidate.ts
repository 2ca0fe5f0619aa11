import { resolve, sep } from 'node:path';
import { DiskFolder } from '../disk-folder.js';

/** A folder that may be a run, or a file to import. Plain data, so it can go to a worker. */
export interface Candidate {
  /** What tells it again: for a folder on disk, its path with links resolved. */
  readonly source: string;
  /** The name that it asks for: its path from the parent of what was ingested. */
  readonly name: string;
  readonly folder: string;
  /** The names in the folder that are not folders. */
  readonly entries: readonly string[];
  /** The names in the folder that `--exclude` leaves out. They are not read even where an input names them. */
  readonly excluded?: ReadonlySet<string>;
  /** Whether the one entry is a file that was named itself. */
  readonly isFile?: boolean;
  /** Where its archive was unpacked. Nothing outside that can be read. */
  readonly root?: string;
  /** For a run that a client sent: where each of its files lies, and their fingerprint on the client. */
  readonly sent?: { readonly paths: ReadonlyMap<string, string>; readonly fingerprint: string };
}

export interface Problem {
  readonly path: string;
  readonly line?: number | null;
  readonly message: string;
}

export interface Findings {
  readonly candidates: Candidate[];
  readonly problems: Problem[];
}

export function isInside(root: string, path: string): boolean {
  return path === root || path.startsWith(root + sep);
}

export function folderOf({ folder, entries, excluded, root, sent, isFile }: Candidate): DiskFolder {
  const pathOf = (name: string): string | null => {
    if (sent) return sent.paths.get(name) ?? null;
    if (excluded?.has(name)) return null;
    // Most names are plain, and resolving each takes longer than asking the disk about it.
    if (root === undefined && !name.includes(sep)) return folder + sep + name;
    const path = resolve(folder, name);
    return root === undefined || isInside(root, path) ? path : null;
  };
  return new DiskFolder(folder, entries, pathOf, !isFile && !sent);
}

/** Changes when the run's files do. Unpacked files have no times of their own to go by, so there it is their content's. */
export function fingerprintOf({ root, sent }: Candidate, folder: DiskFolder, externalFiles: readonly string[]): string {
  return (
    sent?.fingerprint ?? (root === undefined ? folder.fingerprint(externalFiles) : folder.contentDigest(externalFiles))
  );
}
