import { createWriteStream, realpathSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Header } from 'tar/header';
import { UserError } from '../domain/errors.js';
import { Diagnostics } from '../formats/diagnostics.js';
import { memoryFile, piecesOf, type InputFile } from '../formats/input-file.js';
import { readCalculation } from '../ingest/calculation/index.js';
import type { DiskFolder } from '../ingest/disk-folder.js';
import { UnpackQuota } from '../ingest/finding/unpack-quota.js';
import { fingerprintOf, type Candidate } from '../ingest/finding/candidate.js';
import { NEVER_READ, withPlainFiles } from '../ingest/finding/compressed-files.js';
import { MANIFEST_NAME, type Manifest } from '../ingest/finding/manifest.js';
import type { RunFolder } from '../ingest/run-folder.js';

const BLOCK = 512;

/** The runs of one upload. A file that several of them share, like a linked ion file, is in it once. */
export class UploadBatch {
  readonly runs: Manifest['runs'] = [];
  byteLength = 0;
  readonly #files = new Map<string, { number: number; file: InputFile }>();

  /** False for a folder that is no run. */
  async add(candidate: Candidate, folder: DiskFolder): Promise<boolean> {
    // Reading the input tells which files outside the folder go with it.
    const look = (plain: RunFolder): Promise<object> => Promise.resolve(readCalculation(plain, {}, new Diagnostics()));
    if (!candidate.isFile && !(await withPlainFiles(folder, true, new UnpackQuota(), look))) return false;
    const { externalFiles } = folder;
    const numbered = (names: readonly string[]): [string, number][] =>
      names.flatMap((name) => {
        const file = NEVER_READ.test(name) ? null : folder.file(name);
        return file ? [[name, this.#numberOf(realpathSync(folder.pathOf(name)!), file)]] : [];
      });
    const { source, name, isFile = false } = candidate;
    const files = { listed: numbered(folder.fileNames), outsiders: numbered(externalFiles) };
    this.runs.push({
      source,
      name,
      isFile,
      fingerprint: JSON.stringify([fingerprintOf(candidate, folder, externalFiles), externalFiles]),
      ...files,
    });
    return true;
  }

  /** As a gzipped tar archive. */
  write(about: Pick<Manifest, 'origin' | 'roots' | 'gone'>, path: string): Promise<void> {
    const manifest = memoryFile(
      MANIFEST_NAME,
      JSON.stringify({ version: 1, ...about, runs: this.runs } satisfies Manifest),
    );
    const entries = [...this.#files.values()].map(({ number, file }) => tarEntry(String(number), file));
    function* archive(): Generator<Uint8Array> {
      for (const entry of [tarEntry(MANIFEST_NAME, manifest), ...entries]) yield* entry;
      yield Buffer.alloc(2 * BLOCK);
    }
    return pipeline(archive(), createGzip({ level: 1 }), createWriteStream(path));
  }

  #numberOf(path: string, file: InputFile): number {
    if (!this.#files.has(path)) {
      // A file that may not be read fails here, and so costs its run rather than the whole upload.
      file.read(Buffer.alloc(1), 0);
      this.#files.set(path, { number: this.#files.size, file });
      this.byteLength += file.size;
    }
    return this.#files.get(path)!.number;
  }
}

/** A running job's file goes at the size that it had when it was first seen. */
function* tarEntry(path: string, file: InputFile): Generator<Uint8Array> {
  const header = new Header({
    path,
    type: 'File',
    mode: 0o644,
    size: file.size,
    mtime: new Date(file.modifiedAt ?? 0),
  });
  header.encode();
  yield header.block!;
  let size = 0;
  for (const piece of piecesOf(file)) {
    size += piece.length;
    yield piece;
  }
  if (size !== file.size)
    throw new UserError('CONFLICT', `${file.name} was cut short while it was being sent. Ingest again.`);
  yield Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK);
}
