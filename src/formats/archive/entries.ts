import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import type { Entry, Options, ZipFile, ZipFileOptions } from 'yauzl';
import { diskFile } from '../disk-file.js';
import { decompressed, unpackBzip2 } from './compression.js';
import { packingOf, UnsupportedVariant } from './variants.js';

export interface ArchiveEntry {
  /** As the archive spells it, so it may be absolute or lead upwards. */
  readonly name: string;
  readonly type: 'file' | 'folder' | 'symbolic link' | 'hard link' | 'other';
  readonly modifiedAt: Date | undefined;
  /** Of a link. */
  readonly target?: string;
}

/** Takes the content of one entry. Its calls are synchronous, so a reader never runs ahead of the disk. */
export interface EntryWriter {
  write(bytes: Uint8Array): void;
  end(): void;
}

export interface ArchiveVisitor {
  /** Null passes over the content. */
  entry(entry: ArchiveEntry): EntryWriter | null;
  /** Told of all unpacked bytes before they are written, those passed over too. */
  count(bytes: number): void;
}

/** Those of kinds that are not read too, so that such a file is named as what it is. */
export const ARCHIVE_ENDING = /\.(tar(\.(gz|xz|bz2|zstd?|lz4?|lzma|lzo|z))?|tgz|txz|tbz2?|tzst|tlz|zip|7z|rar)$/i;

/** Walks a tar or zip archive. It throws if the archive is damaged, cut short or of an `UnsupportedVariant`. */
export function readArchive(path: string, visitor: ArchiveVisitor): Promise<void> {
  const packing = packingOf(diskFile(path));
  // The last part of a split zip archive starts in the middle of an entry.
  return packing === 'zip' || (packing === null && /\.zip$/i.test(path))
    ? readZip(path, visitor).catch(nameZipVariant)
    : readTar(path, visitor);
}

const TAR_TYPES: Readonly<Record<string, ArchiveEntry['type']>> = {
  File: 'file',
  OldFile: 'file',
  ContiguousFile: 'file',
  Directory: 'folder',
  SymbolicLink: 'symbolic link',
  Link: 'hard link',
};

async function readTar(path: string, visitor: ArchiveVisitor): Promise<void> {
  const parser = new (await import('tar')).Parser({
    strict: true,
    zstd: false,
    brotli: false,
    maxDecompressionRatio: 1,
  });
  let failure: unknown;
  let hasEnded = false;
  parser.on('error', (error) => (failure ??= error));
  parser.on('nullBlock', () => (hasEnded = true));
  parser.on('ignoredEntry', ({ path: name, mtime }) => visitor.entry({ name, type: 'other', modifiedAt: mtime }));
  parser.on('entry', (entry) => {
    hasEnded = false;
    const writer = visitor.entry({
      name: entry.path,
      type: TAR_TYPES[entry.type] ?? 'other',
      modifiedAt: entry.mtime,
      target: entry.linkpath,
    });
    entry.on('end', () => writer?.end());
    entry.on('data', (bytes: Buffer) => writer?.write(bytes));
  });
  for await (const bytes of decompressed(path)) {
    visitor.count(bytes.length);
    parser.write(Buffer.from(bytes));
    if (failure) throw failure;
  }
  parser.end();
  if (failure || !hasEnded) throw failure ?? new Error('it stops before its end');
}

const SYMBOLIC_LINK_MODE = 0o120000;
const LONGEST_LINK = 4096;
const [STORED, DEFLATE, BZIP2] = [0, 8, 12];
const OTHER_METHODS: Readonly<Record<number, string>> = {
  9: 'Deflate64',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
};

const encrypted = (): Error => new UnsupportedVariant('an encrypted zip archive');

function nameZipVariant(error: Error): never {
  if (error.message.startsWith('multi-disk')) throw new UnsupportedVariant('a zip archive in several parts');
  throw error.message.startsWith('strong encryption') ? encrypted() : error;
}

async function readZip(path: string, visitor: ArchiveVisitor): Promise<void> {
  const { open, getFileNameLowLevel } = await import('yauzl');
  // Names are decoded here, since the library would give up on the whole archive for one that leads outside.
  const zip = await promisify<string, Options, ZipFile>(open)(path, {
    lazyEntries: true,
    decodeStrings: false,
    autoClose: false,
  });
  try {
    for (let left = zip.entryCount; left > 0; left--) {
      const next = once(zip, 'entry');
      zip.readEntry();
      const [entry] = (await next) as [Entry];
      const raw = entry.fileName as unknown as Buffer;
      const name = isUtf8(raw)
        ? raw.toString().replaceAll('\\', '/')
        : getFileNameLowLevel(entry.generalPurposeBitFlag, raw, entry.extraFields, false);
      const known = { name, modifiedAt: entry.getLastModDate() };
      if (entry.isEncrypted()) throw encrypted();
      visitor.count(entry.uncompressedSize);
      if (
        ((entry.externalFileAttributes >>> 16) & 0o170000) === SYMBOLIC_LINK_MODE &&
        entry.uncompressedSize <= LONGEST_LINK
      ) {
        const pieces: Uint8Array[] = [];
        await copyZipEntry(zip, entry, { write: (bytes) => pieces.push(bytes), end: () => {} });
        visitor.entry({ ...known, type: 'symbolic link', target: Buffer.concat(pieces).toString() });
      } else {
        const writer = visitor.entry({ ...known, type: name.endsWith('/') ? 'folder' : 'file' });
        if (writer) await copyZipEntry(zip, entry, writer);
      }
    }
  } finally {
    zip.close();
  }
}

async function zipContent(zip: ZipFile, entry: Entry): Promise<AsyncIterable<Uint8Array>> {
  const method = entry.compressionMethod;
  if (![STORED, DEFLATE, BZIP2].includes(method)) {
    throw new UnsupportedVariant(`zip with ${OTHER_METHODS[method] ?? `method ${method}`}`);
  }
  const open = promisify<Entry, ZipFileOptions, Readable>(zip.openReadStream.bind(zip));
  return method === BZIP2 ? unpackBzip2(await open(entry, { decodeFileData: false })) : open(entry, {});
}

/** The library leaves an entry's checksum unchecked, and the size too of one that it does not unpack itself. */
async function copyZipEntry(zip: ZipFile, entry: Entry, writer: EntryWriter): Promise<void> {
  let [checksum, size] = [0, 0];
  for await (const bytes of await zipContent(zip, entry)) {
    if ((size += bytes.length) > entry.uncompressedSize)
      throw new Error(`${String(entry.fileName)} is longer than it claims`);
    checksum = crc32(bytes, checksum);
    writer.write(bytes);
  }
  writer.end();
  if (checksum !== entry.crc32) throw new Error(`${String(entry.fileName)} does not match its checksum`);
}
