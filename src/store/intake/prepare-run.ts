import { Diagnostics } from '../../formats/diagnostics.js';
import { readBytes, type InputFile } from '../../formats/input-file.js';
import type { DiskFolder } from '../../ingest/disk-folder.js';
import { importFile, READER_VERSION, readRun, type ReadOptions } from '../../ingest/read-run.js';
import type { ChunkSink } from '../arrays/chunk-sink.js';
import type { SourceRecord } from '../runs/records.js';
import { packRun, type PackedRun } from './pack-run.js';

/** What tells, without reading it, whether a run has to be read again. */
export interface Provenance {
  readonly fingerprint: string;
  readonly outsiders: string;
  readonly readOptions: string;
  readonly readerVersion: number;
}

export interface PreparedRun {
  readonly provenance: Provenance;
  readonly packed: PackedRun;
}

const COPIED_AT_ONCE = 1 << 20;

export function encodeReadOptions({ species }: ReadOptions): string {
  return JSON.stringify({ species: species && [...species].sort(([a], [b]) => a - b) });
}

export function decodeReadOptions(json: string): ReadOptions {
  const { species } = JSON.parse(json) as { species?: [number, string][] };
  return species ? { species: new Map(species) } : {};
}

/** A store written by a later reader is left alone, as it holds more than this one could put there. */
export function isUpToDate(known: Provenance, folder: DiskFolder, options: ReadOptions): boolean {
  return (
    known.readerVersion >= READER_VERSION &&
    known.readOptions === encodeReadOptions(options) &&
    known.fingerprint === folder.fingerprint(JSON.parse(known.outsiders) as string[])
  );
}

/** Reads a run and writes its arrays. Nothing points at them until `saveRuns` commits the rows. */
export async function prepareRun(
  folder: DiskFolder,
  options: ReadOptions,
  sink: ChunkSink,
  onlyFile?: string,
): Promise<PreparedRun> {
  const run = await (onlyFile
    ? importFile(onlyFile, { ...options, sink }, folder)
    : readRun(folder, { ...options, sink }));
  const sources: SourceRecord[] = [];
  for (const { file, role } of folder.kept.values()) {
    // A file that cannot be read has been reported by its reader already.
    const content = await new Diagnostics().attemptAsync(file.name, () => copyVerbatim(file, sink));
    if (content) sources.push({ name: file.name, role, content });
  }
  const { outsiders } = folder;
  const provenance = {
    fingerprint: folder.fingerprint(outsiders),
    outsiders: JSON.stringify(outsiders),
    readOptions: encodeReadOptions(options),
    readerVersion: READER_VERSION,
  };
  return { provenance, packed: await packRun(run, sources, sink) };
}

async function copyVerbatim(file: InputFile, sink: ChunkSink): Promise<SourceRecord['content']> {
  const writer = sink.open('u8');
  for (let start = 0; start < file.size; start += COPIED_AT_ONCE)
    await writer.append(readBytes(file, start, COPIED_AT_ONCE));
  return writer.close();
}
