import { createHash, hash } from 'node:crypto';
import { readdirSync, statSync, type Stats } from 'node:fs';
import { normalize, resolve } from 'node:path';
import { diskFile } from '../formats/disk-file.js';
import { piecesOf, type InputFile } from '../formats/input-file.js';
import type { KeptFile, RunFolder, SourceRole } from './run-folder.js';

/** Small inputs and logs are sniffed, parsed and copied from one reading. A run may have thousands of other files. */
const MAX_KEPT = 32;

/** A run's folder on disk. It notes what readers look at, so that a later change to any of that can be told. */
export class DiskFolder implements RunFolder {
  readonly fileNames: readonly string[];
  readonly kept = new Map<string, KeptFile>();
  readonly #stats = new Map<string, Stats | null>();
  readonly #opened = new Map<string, InputFile>();
  readonly #listed: ReadonlySet<string>;
  #folded: ReadonlySet<string> | undefined;
  readonly #externalFiles = new Set<string>();

  constructor(
    path: string,
    /** The names to consider, where the folder has been listed already. */
    entries: readonly string[] = readdirSync(path),
    /** Where a name leads; null for one that may not be followed. */
    readonly pathOf: (name: string) => string | null = (name) => resolve(path, name),
    /** Whether `entries` has all the folder's files, so that the disk need not be asked for any other plain name. */
    private readonly isComplete = false,
  ) {
    this.#listed = new Set(entries);
    this.fileNames = entries.filter((name) => this.#stat(name) !== null).sort();
  }

  file(given: string): InputFile | null {
    const name = normalize(given);
    if (!this.#listed.has(name)) this.#externalFiles.add(name);
    return this.#open(name);
  }

  keep(file: InputFile, role: SourceRole): void {
    this.kept.set(file.name, { file, role });
  }

  /** The names that were asked for and are not in the listing, whether or not they exist: `../coords.dat`. */
  get externalFiles(): string[] {
    return [...this.#externalFiles].sort();
  }

  /** Of the listed files. */
  get byteLength(): number {
    return this.fileNames.reduce((sum, name) => sum + this.#stat(name)!.size, 0);
  }

  /** Changes when a listed file or one of `externalFiles` is added, removed or written. It reads no content. */
  fingerprint(externalFiles: readonly string[]): string {
    const lines = [...this.fileNames, ...externalFiles].map((name) => {
      const stats = this.#stat(name);
      return stats ? `${name}\0${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : name;
    });
    return hash('sha256', lines.join('\n'), 'base64url');
  }

  /** The same, from the files' bytes. */
  contentDigest(externalFiles: readonly string[]): string {
    const digest = createHash('sha256');
    for (const name of [...this.fileNames, ...externalFiles]) {
      const file = this.#open(name);
      digest.update(`${name}\0${file?.size}\0`);
      if (file) for (const piece of piecesOf(file)) digest.update(piece);
    }
    return digest.digest('base64url');
  }

  #open(name: string): InputFile | null {
    const stats = this.#stat(name);
    if (!stats) return null;
    const file = this.#opened.get(name) ?? diskFile(this.pathOf(name)!, name, stats, this.#opened.size < MAX_KEPT);
    this.#opened.set(name, file);
    return file;
  }

  /** Some file systems find a file by another case or spelling of its name. */
  #isSurelyMissing(name: string): boolean {
    if (!this.isComplete || this.#listed.has(name) || !/^\w[\w.-]*\w$/.test(name)) return false;
    return !(this.#folded ??= new Set([...this.#listed].map((each) => each.toLowerCase()))).has(name.toLowerCase());
  }

  /** Null for all but a regular file, so that nothing waits on a pipe or reads a device. */
  #stat(name: string): Stats | null {
    let stats = this.#stats.get(name);
    if (stats !== undefined) return stats;
    try {
      const path = this.#isSurelyMissing(name) ? null : this.pathOf(name);
      if (path !== null) stats = statSync(path, { throwIfNoEntry: false });
    } catch {
      // A loop of links or a closed folder on the way: for a reader, the file is missing.
    }
    stats = stats?.isFile() ? stats : null;
    this.#stats.set(name, stats);
    return stats;
  }
}
