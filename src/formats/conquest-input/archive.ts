import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Header } from 'tar/header';

const BLOCK_BYTES = 512;

export interface ArchiveEntry {
  /** ASCII, with a file name of under 100 characters in folders of under 155. */
  readonly path: string;
  /** Called twice: a tar header needs the size first, and measuring it keeps no file in memory. */
  content(): Iterable<string | Uint8Array>;
}

function* tarPieces(entries: Iterable<ArchiveEntry>): Generator<Uint8Array> {
  const mtime = new Date();
  for (const entry of entries) {
    let size = 0;
    for (const piece of entry.content()) size += Buffer.byteLength(piece);
    const header = Buffer.alloc(BLOCK_BYTES);
    const needsExtension = new Header({
      path: entry.path,
      type: 'File',
      mode: 0o644,
      uid: 0,
      gid: 0,
      size,
      mtime,
    }).encode(header);
    if (needsExtension) throw new Error(`${entry.path} does not fit a plain tar header.`);
    yield header;
    for (const piece of entry.content()) yield Buffer.from(piece);
    yield Buffer.alloc(-size & (BLOCK_BYTES - 1));
  }
  yield Buffer.alloc(2 * BLOCK_BYTES);
}

/** A .tar.gz, piece by piece. */
export function writeArchive(entries: Iterable<ArchiveEntry>): AsyncIterable<Uint8Array> {
  // A failure destroys the last stream, and so reaches whoever reads it.
  return pipeline(Readable.from(tarPieces(entries)), createGzip({ level: 1 }), () => {});
}
