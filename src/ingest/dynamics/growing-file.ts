import type { StepTableRecord } from '../../domain/dynamics/step-table.js';
import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { Report } from '../../formats/dynamics/faults.js';
import { readBytes, type InputFile } from '../../formats/input-file.js';
import { sampledDigest } from '../../formats/sampled-digest.js';
import { wideEncodingOf } from '../../formats/text/encoding.js';
import type { Bookmark } from '../../formats/text/line-reader.js';
import { Scanner } from '../../formats/text/scanner.js';
import type { RunReading } from '../subject.js';
import { writeTable, type TableRow } from './table-writer.js';

/** Where an ingest stopped in a file, and how to tell that the file has only grown since. */
interface Progress {
  /** Just after the last whole record. */
  readonly bookmark: Bookmark;
  readonly digest: string;
  readonly basis?: string;
  readonly size: number;
  readonly modifiedAt: number | null;
  /** Those before the bookmark, which the next ingest will not meet again. */
  readonly faults: readonly Diagnostic[];
}

/** Gives the rows from the scanner's place on. `earlier` is the table of those before it. */
export type RowReader = (
  scanner: Scanner,
  report: Report,
  earlier: StepTableRecord | null,
) => Iterable<TableRow> | Promise<Iterable<TableRow>>;

/** A file with more faults is read from its start each time. */
const MAX_FAULTS_KEPT = 200;

function hasOnlyGrown(file: InputFile, { bookmark, digest, size, modifiedAt }: Progress): boolean {
  const wasEdited = file.size < size || (file.size === size && file.modifiedAt !== modifiedAt);
  return !wasEdited && sampledDigest(file, bookmark.offset) === digest;
}

/**
 * Reads a file to which a job appends, from where `previous` stopped if it can. Null if it holds no whole record.
 * `basis` stands for what the rows depend on besides the file: with another, the file is read from its start.
 */
export function readGrowingFile(
  { diagnostics, sink }: RunReading,
  file: InputFile,
  previous: StepTableRecord | null | undefined,
  readRows: RowReader,
  basis?: string,
): Promise<StepTableRecord | null> {
  const faults: Diagnostic[] = [];
  const report: Report = (fault) => {
    if (fault.severity === 'ERROR') diagnostics.error(fault.code, fault.message, fault);
    else diagnostics.warning(fault.code, fault.message, fault);
    if (faults.length <= MAX_FAULTS_KEPT) faults.push(fault);
  };
  return diagnostics.attemptAsync(file.name, async () => {
    const known = previous?.file === file.name ? (previous.progress as Progress | null) : null;
    const resumed = known && known.basis === basis && hasOnlyGrown(file, known) ? known : null;
    const earlier = resumed && previous!;
    resumed?.faults.forEach(report);
    let bookmark = resumed?.bookmark;
    const scanner = new Scanner(file, bookmark);
    const rows = await readRows(scanner, report, earlier);
    function* bookmarked(): Generator<TableRow> {
      for (const row of rows) {
        bookmark = scanner.isTerminated ? { offset: scanner.nextOffset, line: scanner.line + 1 } : undefined;
        yield row;
      }
    }
    const content = await writeTable(sink, bookmarked(), earlier);
    const progress = bookmark && faults.length <= MAX_FAULTS_KEPT ? progressAt(file, bookmark, faults) : null;
    return content && { ...content, file: file.name, progress: progress && { ...progress, ...(basis && { basis }) } };
  });
}

function progressAt(file: InputFile, bookmark: Bookmark, faults: readonly Diagnostic[]): Progress | null {
  if (wideEncodingOf(readBytes(file, 0, 4))) return null;
  return {
    bookmark,
    digest: sampledDigest(file, bookmark.offset),
    size: file.size,
    modifiedAt: file.modifiedAt,
    faults: faults.filter(({ line }) => line! < bookmark.line),
  };
}
