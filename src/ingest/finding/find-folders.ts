import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import picomatch from 'picomatch';
import { ARCHIVE_ENDING } from '../../formats/archive/entries.js';
import { COMPRESSED_ENDING } from '../../formats/archive/compression.js';
import { causeOf } from '../../formats/disk-file.js';
import type { Findings } from './candidate.js';

export interface SearchOptions {
  /** Globs for folders and files to leave out. One with no slash matches a name at any depth. */
  readonly exclude?: readonly string[];
  /** Real paths that are never entered. */
  readonly closed?: readonly string[];
  /** Leaves out the folders below those that are given. */
  readonly shallow?: boolean;
}

/** Folders of version control, packages, rubbish and file-system snapshots, which at most repeat runs. */
const PASSED_OVER = /^(\.git|\.hg|\.svn|node_modules|__MACOSX|\.snapshots?|\.zfs|\.Trash.*|lost\+found)$/;

/** What macOS puts before a file's name to keep its attributes beside it. */
const APPLE_DOUBLE = '._';

/** Gathers every folder with files, each once. Any of them may be a run, also one inside another run. */
export class FolderSearch {
  readonly #findings: Findings = { candidates: [], problems: [] };
  readonly #archives: string[] = [];
  readonly #links: { path: string; name: string }[] = [];
  readonly #seen: Set<string>;
  readonly #isExcluded: (name: string) => boolean;
  readonly #isShallow: boolean;

  constructor({ exclude = [], closed = [], shallow = false }: SearchOptions = {}) {
    this.#isShallow = shallow;
    this.#seen = new Set(closed);
    const globs = exclude.filter(Boolean).map((glob) => `**/${glob.replace(/^\.?\/|\/+$/g, '')}`);
    this.#isExcluded = globs.length > 0 ? picomatch(globs, { dot: true }) : () => false;
  }

  /** Takes a path that a user gave: a folder, an archive, or a file to import. */
  add(given: string): this {
    try {
      const name = basename(resolve(given));
      if (statSync(given).isDirectory()) return this.walk(realpathSync(given), name);
      const folder = realpathSync(dirname(given));
      const source = join(folder, name);
      if (this.#seen.has(source) || this.#isExcluded(name)) return this;
      this.#seen.add(source);
      if (ARCHIVE_ENDING.test(name)) this.#archives.push(source);
      else
        this.#findings.candidates.push({
          source,
          name: name.replace(COMPRESSED_ENDING, ''),
          folder,
          entries: [name],
          isFile: true,
        });
    } catch (error) {
      this.#findings.problems.push({ path: given, message: `cannot be read: ${causeOf(error)}.` });
    }
    return this;
  }

  /** `folder` has to be a real path. */
  walk(folder: string, name: string): this {
    if (this.#seen.has(folder) || this.#isExcluded(name)) return this;
    this.#seen.add(folder);
    const [listing, excluded]: [Dirent[], Set<string>] = [[], new Set()];
    for (const entry of this.#list(folder)) {
      if (this.#isExcluded(`${name}/${entry.name}`)) excluded.add(entry.name);
      else if (!entry.name.startsWith(APPLE_DOUBLE)) listing.push(entry);
    }
    const entries = listing.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
    if (entries.length > 0) this.#findings.candidates.push({ source: folder, name, folder, entries, excluded });
    if (this.#isShallow) return this;
    for (const entry of listing) {
      if (entry.isFile() || PASSED_OVER.test(entry.name)) continue;
      const child = { path: join(folder, entry.name), name: `${name}/${entry.name}` };
      if (entry.isDirectory()) this.walk(child.path, child.name);
      else if (entry.isSymbolicLink()) this.#links.push(child);
    }
    return this;
  }

  /** Links are followed last, so that a folder that can be reached without one goes by its own name. */
  finish(): Findings & { readonly archives: readonly string[] } {
    for (const { path, name } of this.#links) {
      const target = linkedFolder(path);
      if (target) this.walk(target, name);
    }
    return { ...this.#findings, archives: this.#archives };
  }

  #list(folder: string): Dirent[] {
    try {
      // The dot fails for a folder that may be listed but not entered, which would otherwise pass for an empty one.
      return readdirSync(`${folder}${sep}.`, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      const cause = basename(folder).includes('\ufffd') ? 'its name is not UTF-8. Rename it' : causeOf(error);
      this.#findings.problems.push({ path: folder, message: `cannot be read: ${cause}.` });
      return [];
    }
  }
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
