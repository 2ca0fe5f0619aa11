import { memoryFile, type InputFile } from '../formats/input-file.js';

/** The files of one run. Readers see a folder only through this, wherever it lies. */
export interface RunFolder {
  /** The files directly in it, links to files included, sorted. */
  readonly fileNames: readonly string[];
  /** A file by the name that an input gives it, which may lead out of the folder; null if there is none. */
  file(name: string): InputFile | null;
  /** Asks for a file to be stored verbatim with the run, as inputs, ion files and logs are. */
  keep(file: InputFile, role: SourceRole): void;
}

export const SOURCE_ROLES = ['INPUT', 'COORDINATES', 'ION', 'LOG', 'OTHER'] as const;
export type SourceRole = (typeof SOURCE_ROLES)[number];

export interface KeptFile {
  readonly file: InputFile;
  readonly role: SourceRole;
}

/** A run held in memory, as file names and their contents. */
export class MemoryFolder implements RunFolder {
  readonly fileNames: readonly string[];
  readonly kept = new Map<string, KeptFile>();
  readonly #files: ReadonlyMap<string, string | Uint8Array>;

  constructor(files: Readonly<Record<string, string | Uint8Array>>) {
    this.#files = new Map(Object.entries(files));
    this.fileNames = [...this.#files.keys()].filter((name) => !name.includes('/')).sort();
  }

  file(name: string): InputFile | null {
    const content = this.#files.get(name);
    return content === undefined ? null : memoryFile(name, content);
  }

  keep(file: InputFile, role: SourceRole): void {
    this.kept.set(file.name, { file, role });
  }
}
