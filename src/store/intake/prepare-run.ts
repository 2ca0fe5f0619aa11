import { messageOf, UserError } from '../../domain/errors.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { FormatError } from '../../formats/format-error.js';
import { piecesOf, type InputFile } from '../../formats/input-file.js';
import type { Allowance } from '../../ingest/finding/allowance.js';
import { fingerprintOf, folderOf, type Candidate, type Problem } from '../../ingest/finding/candidate.js';
import { withPlainFiles } from '../../ingest/finding/compressed-files.js';
import { importFile, READER_VERSION, readRun } from '../../ingest/read-run.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import type { ChunkReader } from '../arrays/chunk-reader.js';
import { ChunkSink } from '../arrays/chunk-sink.js';
import { unpackRecord } from '../arrays/record-codec.js';
import type { SourceRecord } from '../runs/records.js';
import { packRun, type PackedRun } from './pack-run.js';
import { encodeReadOptions, type Provenance, type SpeciesMap } from './provenance.js';

/** One candidate to read. Plain data, like its result, so that any thread can do it. */
export interface ReadTask {
  readonly candidate: Candidate;
  readonly species?: SpeciesMap;
  /** The stored records that a reader may go on from, by kind. */
  readonly previous?: ReadonlyMap<string, string>;
  /** Writes chunks that are there already, too. */
  readonly rewrite?: boolean;
}

export interface PreparedRun {
  readonly provenance: Provenance;
  readonly packed: PackedRun;
}

/** Null for a folder that is no run. `lostChunks` means that stored data which it built on is gone or damaged. */
export type Preparation = PreparedRun | { readonly problem: Problem; readonly lostChunks: boolean } | null;

/** Reads a run and writes its arrays. Nothing points at them until `saveRuns` commits the rows. */
export async function prepareRun(task: ReadTask, chunks: ChunkReader, allowance: Allowance): Promise<Preparation> {
  const { candidate, species } = task;
  const folder = folderOf(candidate);
  const sink = new ChunkSink(chunks, task.rewrite);
  const previous = async <T>(kind: string): Promise<T | null> =>
    task.previous?.has(kind) ? unpackRecord<T>(task.previous.get(kind)!, chunks) : null;

  const read = async (plain: RunFolder): Promise<PreparedRun> => {
    const options = { species, sink, previous };
    const run = await (candidate.isFile
      ? importFile(plain.fileNames[0] ?? candidate.name, options, plain)
      : readRun(plain, options));
    const sources: SourceRecord[] = [];
    for (const { file, role } of folder.kept.values()) {
      // A file that cannot be read has been reported by its reader already.
      const content = await new Diagnostics().attemptAsync(file.name, () => copyVerbatim(file, sink));
      if (content) sources.push({ name: file.name, role, content });
    }
    const { outsiders } = folder;
    const files = { fingerprint: fingerprintOf(candidate, folder, outsiders), outsiders: JSON.stringify(outsiders) };
    const provenance = { ...files, readOptions: encodeReadOptions(species), readerVersion: READER_VERSION };
    return { provenance, packed: await packRun(run, sources, sink) };
  };

  try {
    try {
      return await withPlainFiles(folder, !candidate.isFile, allowance, read);
    } finally {
      // A reader that gave up may have left chunks under way.
      await sink.drain();
    }
  } catch (error) {
    const code = error instanceof UserError ? error.code : null;
    if (code === 'STORE_UNAVAILABLE') throw error;
    const cause =
      error instanceof FormatError
        ? { line: error.line, message: error.reason }
        : { message: `could not be read: ${messageOf(error)}` };
    return { problem: { path: candidate.source, ...cause }, lostChunks: code === 'DAMAGED_STORE' };
  }
}

async function copyVerbatim(file: InputFile, sink: ChunkSink): Promise<SourceRecord['content']> {
  const writer = sink.open('u8');
  for (const piece of piecesOf(file)) await writer.append(piece);
  return writer.close();
}
