import { createWriteStream, utimesSync } from 'node:fs';
import { join, normalize } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError } from '../../domain/errors.js';
import { COMPRESSED_ENDING, decompressed } from '../../formats/archive/compression.js';
import { ARCHIVE_ENDING } from '../../formats/archive/entries.js';
import { unpackingFailure } from '../../formats/archive/variants.js';
import { diskFile } from '../../formats/disk-file.js';
import { FormatError } from '../../formats/format-error.js';
import { memoryFile, type InputFile } from '../../formats/input-file.js';
import { isRunFolder } from '../calculation/index.js';
import type { DiskFolder } from '../disk-folder.js';
import type { RunFolder } from '../run-folder.js';
import type { UnpackQuota } from './unpack-quota.js';
import { withScratch } from './scratch.js';

/** CONQUEST's restart matrices: the largest files of a run, and no reader opens them. */
export const NEVER_READ = /matrix\d*\w*\.i\d\d\.p\d+(\.(gz|xz|bz2|zst))?$/;
const SNIFFED_BYTES = 1 << 16;

/**
 * Gives `work` the folder as it would be with its singly compressed files unpacked: `Conquest_out.gz` is there as
 * `Conquest_out`, unless that is there itself. With `onlyIfRun`, a folder that is no run gives null, at the cost of
 * unpacking only the start of each file.
 */
export async function withPlainFiles<T>(
  folder: DiskFolder,
  onlyIfRun: boolean,
  quota: UnpackQuota,
  work: (plain: RunFolder) => Promise<T>,
): Promise<T | null> {
  if (onlyIfRun && !(await holdsRun(folder))) return null;
  if (compressedNames(folder).length === 0) return work(folder);
  return withScratch(async (scratch) =>
    work(await replaced(folder, (name, at) => unpackedFile(join(scratch, String(at)), folder, name, quota))),
  );
}

/** Whether the folder is a run, also if its files are compressed. */
export async function holdsRun(folder: DiskFolder): Promise<boolean> {
  if (compressedNames(folder).length === 0) return isRunFolder(folder);
  return isRunFolder(
    await replaced(folder, (name) => headOf(folder, name).catch((error: unknown) => unreadable(name, error))),
  );
}

/** The singly compressed files that stand for plain ones. */
export function compressedNames({ fileNames }: DiskFolder): string[] {
  return fileNames.filter(
    (name) =>
      COMPRESSED_ENDING.test(name) &&
      !ARCHIVE_ENDING.test(name) &&
      !NEVER_READ.test(name) &&
      !fileNames.includes(plainName(name)),
  );
}

async function replaced(
  folder: DiskFolder,
  unpack: (name: string, at: number) => Promise<InputFile>,
): Promise<RunFolder> {
  const packed = compressedNames(folder);
  const files = new Map<string, InputFile>();
  for (const [at, name] of packed.entries()) files.set(plainName(name), await unpack(name, at));
  return {
    fileNames: [...folder.fileNames.filter((name) => !packed.includes(name)), ...files.keys()].sort(),
    file: (name) => files.get(normalize(name)) ?? folder.file(name),
    keep: (file, role) => folder.keep(file, role),
  };
}

/** Unpacks one file to `path`. A damaged one fails only when it is read. */
export function unpackedFile(path: string, folder: DiskFolder, name: string, quota: UnpackQuota): Promise<InputFile> {
  return unpackInto(path, folder, name, quota).catch((error: unknown) => unreadable(name, error));
}

export function plainName(name: string): string {
  return name.replace(COMPRESSED_ENDING, '');
}

async function headOf(folder: DiskFolder, name: string): Promise<InputFile> {
  let head = Buffer.alloc(0);
  for await (const bytes of decompressed(folder.pathOf(name)!)) {
    head = Buffer.concat([head, bytes.subarray(0, SNIFFED_BYTES)]);
    if (head.length >= SNIFFED_BYTES) break;
  }
  return memoryFile(plainName(name), head);
}

async function unpackInto(path: string, folder: DiskFolder, name: string, quota: UnpackQuota): Promise<InputFile> {
  await pipeline(async function* () {
    for await (const bytes of decompressed(folder.pathOf(name)!)) {
      quota.countBytes(bytes.length);
      yield Buffer.from(bytes);
    }
  }, createWriteStream(path));
  const time = new Date(folder.file(name)!.modifiedAt!);
  utimesSync(path, time, time);
  return diskFile(path, plainName(name));
}

/** A file that fails when it is read, so that it costs only what it held. */
function unreadable(name: string, error: unknown): InputFile {
  if (error instanceof UserError && error.code === 'LIMIT_EXCEEDED') throw error;
  const failure = new FormatError(name, null, unpackingFailure(error), 'UNREADABLE_FILE');
  return {
    name: plainName(name),
    size: SNIFFED_BYTES,
    modifiedAt: null,
    read() {
      throw failure;
    },
  };
}
