import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { causeOf } from '../formats/disk-file.js';

export interface FoundFolder {
  /** With links resolved, so that a folder has one path however it was reached. */
  readonly path: string;
  /** From the parent of the path that was given. */
  readonly name: string;
  /** The names in it that are not folders. */
  readonly entries: readonly string[];
  /** Set where `path` is a file that was named itself. It is then the only entry. */
  readonly isFile?: boolean;
}

export interface Problem {
  readonly path: string;
  readonly line?: number | null;
  readonly message: string;
}

export interface Findings {
  readonly folders: FoundFolder[];
  readonly problems: Problem[];
}

/** Folders of version control, packages, rubbish and file-system snapshots, which at most repeat runs. */
const PASSED_OVER = /^(\.git|\.hg|\.svn|node_modules|__MACOSX|\.snapshots?|\.zfs|\.Trash.*|lost\+found)$/;

/** Every folder with files under the paths, each once. Any of them may be a run, also one inside another run. */
export function findFolders(paths: readonly string[], excluded: readonly string[] = []): Findings {
  const findings: Findings = { folders: [], problems: [] };
  const seen = new Set(excluded);
  const links: { path: string; name: string }[] = [];

  const walk = (path: string, name: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    let listing: Dirent[];
    try {
      listing = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      findings.problems.push({ path, message: `cannot be read: ${causeOf(error)}.` });
      return;
    }
    const entries = listing.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
    if (entries.length > 0) findings.folders.push({ path, name, entries });
    for (const entry of listing) {
      if (entry.isFile() || PASSED_OVER.test(entry.name)) continue;
      const child = { path: join(path, entry.name), name: `${name}/${entry.name}` };
      if (entry.isDirectory()) walk(child.path, child.name);
      else if (entry.isSymbolicLink()) links.push(child);
    }
  };

  const take = (path: string): void => {
    if (!seen.has(path)) findings.folders.push({ path, name: basename(path), entries: [basename(path)], isFile: true });
    seen.add(path);
  };

  for (const path of paths) {
    try {
      if (statSync(path).isDirectory()) walk(realpathSync(path), basename(resolve(path)));
      else take(join(realpathSync(dirname(path)), basename(path)));
    } catch (error) {
      findings.problems.push({ path, message: `cannot be read: ${causeOf(error)}.` });
    }
  }
  // Links come last, so that a folder that can be reached without one goes by its own name.
  for (const { path, name } of links) {
    const target = linkedFolder(path);
    if (target) walk(target, name);
  }
  return findings;
}

/** Null for a link to a file, to nothing, or to a folder that the link itself lies in. */
function linkedFolder(link: string): string | null {
  try {
    if (!statSync(link).isDirectory()) return null;
    const target = realpathSync(link);
    return link.startsWith(join(target, sep)) ? null : target;
  } catch {
    return null;
  }
}
