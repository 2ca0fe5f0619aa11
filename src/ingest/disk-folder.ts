import { createHash } from 'node:crypto';
import { readdirSync, statSync, type Stats } from 'node:fs';
import { normalize, resolve } from 'node:path';
import { diskFile } from '../formats/disk-file.js';
import type { InputFile } from '../formats/input-file.js';
import type { KeptFile, RunFolder, SourceRole } from './run-folder.js';

/** A run's folder on disk. It notes what readers look at, so that a later change to any of that can be told. */
export class DiskFolder implements RunFolder {
  readonly fileNames: readonly string[];
  readonly kept = new Map<string, KeptFile>();
  readonly #stats = new Map<string, Stats | null>();
  readonly #listed: ReadonlySet<string>;
  readonly #outsiders = new Set<string>();

  /** `entries` are the names to consider, where the folder has been listed already. */
  constructor(
    readonly path: string,
    entries: readonly string[] = readdirSync(path),
  ) {
    this.#listed = new Set(entries);
    this.fileNames = entries.filter((name) => this.#stat(name) !== null).sort();
  }

  file(given: string): InputFile | null {
    const name = normalize(given);
    if (!this.#listed.has(name)) this.#outsiders.add(name);
    const stats = this.#stat(name);
    return stats && diskFile(resolve(this.path, name), name, stats);
  }

  keep(file: InputFile, role: SourceRole): void {
    this.kept.set(file.name, { file, role });
  }

  /** The names that were asked for and are not in the listing, whether or not they exist: `../coords.dat`. */
  get outsiders(): string[] {
    return [...this.#outsiders].sort();
  }

  /** Changes when a listed file or one of `outsiders` is added, removed or written. It reads no content. */
  fingerprint(outsiders: readonly string[]): string {
    const lines = [...this.fileNames, ...outsiders].map((name) => {
      const stats = this.#stat(name);
      return stats ? `${name}\0${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : name;
    });
    return createHash('sha256').update(lines.join('\n')).digest('base64url');
  }

  /** Null for all but a regular file, so that nothing waits on a pipe or reads a device. */
  #stat(name: string): Stats | null {
    let stats = this.#stats.get(name);
    if (stats !== undefined) return stats;
    try {
      stats = statSync(resolve(this.path, name), { throwIfNoEntry: false });
    } catch {
      // A loop of links or a closed folder on the way: for a reader, the file is missing.
    }
    stats = stats?.isFile() ? stats : null;
    this.#stats.set(name, stats);
    return stats;
  }
}
