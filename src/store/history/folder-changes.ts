import { FormatError } from '../../formats/format-error.js';
import { readBytes, type InputFile } from '../../formats/input-file.js';
import { NEVER_READ } from '../../ingest/finding/compressed-files.js';
import { isResultFile } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import { chunkName } from '../arrays/chunk-format.js';
import { digestOfStart, HEAD_BYTES, type FileEntry } from './file-list.js';
import { sourcesOf, type StoredSource, type StoredState } from './stored-state.js';

/** `touched`: the same content with another time. `cut`: shorter than it was, and not written anew as far as can be told. */
export type Change = 'same' | 'touched' | 'grown' | 'rewritten' | 'cut' | 'gone' | 'added' | 'unreadable';

export interface ComparedFile {
  readonly name: string;
  readonly change: Change;
  /** As the last ingest listed it. */
  readonly entry: FileEntry | null;
  readonly source: StoredSource | null;
  readonly file: InputFile | null;
}

export const isUnchanged = ({ change }: ComparedFile): boolean => change === 'same' || change === 'touched';
export const isLost = ({ change }: ComparedFile): boolean =>
  change === 'gone' || change === 'cut' || change === 'unreadable';
export const isNew = ({ change }: ComparedFile): boolean =>
  change === 'added' || change === 'grown' || change === 'rewritten';

/** A chunk's name is the digest of its content, so no chunk has to be read for this. */
export function startsWithSource(file: InputFile, { content: { chunks, chunkLength, length } }: StoredSource): boolean {
  if (file.size < length) return false;
  return chunks.every((name, at) => {
    const start = at * chunkLength;
    return name === chunkName(readBytes(file, start, Math.min(chunkLength, length - start)));
  });
}

function changeOf(file: InputFile, entry: FileEntry | null, source: StoredSource | null): Change {
  const size = source?.content.length ?? entry!.size;
  const hasSameTime = file.modifiedAt === entry?.modifiedAt;
  if (!source && !entry!.digest) return file.size === size && hasSameTime ? 'same' : 'added';
  const startsAlike = source
    ? startsWithSource(file, source)
    : file.size >= size && digestOfStart(file, size) === entry!.digest;
  if (startsAlike) return file.size > size ? 'grown' : hasSameTime ? 'same' : 'touched';
  // A purge or an archiving system may leave an empty file. A running job's file is empty for a moment too.
  if (file.size === 0) return 'cut';
  const mayBeCut = !source && file.size < size && file.size >= HEAD_BYTES;
  return mayBeCut && digestOfStart(file, HEAD_BYTES) === entry!.headDigest ? 'cut' : 'rewritten';
}

/** The last ingest stored no list of files, so only a file's time tells whether that ingest saw it. */
function changeByTime(file: InputFile, { run }: StoredState): Change {
  return (file.modifiedAt ?? 0) <= run.ingestedAt.getTime() ? 'same' : 'added';
}

/** Each file that the folder has or had, with what has become of it since the run was stored. */
export function compareFiles(folder: RunFolder, stored: StoredState): ComparedFile[] {
  const entries = new Map(stored.fileList?.files.map((entry) => [entry.name, entry]));
  const sources = new Map(sourcesOf(stored).map((source) => [source.name, source]));
  const outside = JSON.parse(stored.known.externalFiles) as string[];
  const names = new Set([...folder.fileNames, ...entries.keys(), ...sources.keys(), ...outside]);
  return [...names].sort().flatMap((name): ComparedFile[] => {
    const [entry, source] = [entries.get(name) ?? null, sources.get(name) ?? null];
    const file = NEVER_READ.test(name) ? null : folder.file(name);
    const compared = (change: Change): ComparedFile[] => [{ name, change, entry, source, file }];
    const wasUsed = source !== null || (entry?.digest !== undefined && entry.state !== 'leftover');
    if (!file) return wasUsed ? compared('gone') : [];
    if (!entry && !source)
      return compared(stored.fileList || !isResultFile(name) ? 'added' : changeByTime(file, stored));
    try {
      return compared(changeOf(file, entry, source));
    } catch (error) {
      if (error instanceof FormatError) return compared('unreadable');
      throw error;
    }
  });
}
