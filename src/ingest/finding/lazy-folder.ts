import { join, normalize } from 'node:path';
import type { InputFile } from '../../formats/input-file.js';
import type { DiskFolder } from '../disk-folder.js';
import { holdsDataset } from '../result-files.js';
import type { RunFolder, SourceRole } from '../run-folder.js';
import { UnpackQuota } from './unpack-quota.js';
import { compressedNames, plainName, unpackedFile } from './compressed-files.js';

/** Stops a reader, which cannot wait, at a file that is still compressed. */
class NotUnpacked extends Error {
  constructor(readonly file: string) {
    super(`${file} is still compressed.`);
  }
}

/** A folder whose compressed results are unpacked only when a reader asks for them. */
export class LazyFolder implements RunFolder {
  readonly fileNames: readonly string[];
  /** The compressed files' own names, by their plain ones. */
  readonly #waiting: Map<string, string>;
  readonly #unpacked = new Map<string, InputFile>();

  constructor(
    private readonly disk: DiskFolder,
    /** Gives an empty folder that lasts as long as this one is read. */
    private readonly newScratch: () => Promise<string>,
  ) {
    const compressed = compressedNames(disk);
    this.#waiting = new Map(compressed.map((name) => [plainName(name), name]));
    this.fileNames = [...disk.fileNames.filter((name) => !compressed.includes(name)), ...this.#waiting.keys()].sort();
  }

  file(given: string): InputFile | null {
    const name = normalize(given);
    if (this.#waiting.has(name)) throw new NotUnpacked(name);
    return this.#unpacked.get(name) ?? this.disk.file(name);
  }

  keep(file: InputFile, role: SourceRole): void {
    this.disk.keep(file, role);
  }

  /** Starts `work` again after unpacking a file that it needs, with the files that differ from that only in a number. */
  async read<T>(work: () => T | Promise<T>): Promise<T> {
    const series = (name: string): string => (holdsDataset(name) ? name.replace(/\d+/g, '') : '');
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof NotUnpacked)) throw error;
        const scratch = await this.newScratch();
        for (const [plain, name] of this.#waiting) {
          if (series(plain) !== series(error.file)) continue;
          this.#unpacked.set(plain, await unpackedFile(join(scratch, plain), this.disk, name, new UnpackQuota()));
          this.#waiting.delete(plain);
        }
      }
    }
  }
}
