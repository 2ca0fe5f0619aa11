import { findAbort } from '../../formats/conquest/log/abort.js';
import { looksLikeLog } from '../../formats/conquest/log/recognise.js';
import type { Abort, ConquestLog } from '../../formats/conquest/log/record.js';
import { readBytes, type InputFile } from '../../formats/input-file.js';
import { INPUT_NAME, isKnownAs, readQuietly, unnamedFiles, type Reading } from './run-files.js';
import { flagOf, type Settings } from './settings.js';

// Only the first process opens the log. Another one writes its abort to `fort.NN` and to standard output, and those
// files stay in the folder when the next job overwrites the log.

/** In ms. The first process may write on for a moment after another has aborted, and the nodes' clocks differ. */
const CLOCK_SLACK = 10_000;

const UNIT_FILE = /^fort\.\d+$/;
const POTENTIAL_FILE = /^locps/;
const KILLED_BY_SCHEDULER = /CANCELLED AT|PBS: job killed|TERM_(?:RUNLIMIT|OWNER)/;

interface Found {
  readonly file: InputFile;
  readonly abort: Abort;
}

function isOlder(file: InputFile, other: InputFile | null): boolean {
  return file.modifiedAt !== null && file.modifiedAt < (other?.modifiedAt ?? 0) - CLOCK_SLACK;
}

/** Whether `later` is the same scheduler's file for a later job, as `slurm-10.out` is to `slurm-9.out`. */
function isOfLaterJob(later: InputFile, file: InputFile): boolean {
  const [laterStem, stem] = [later, file].map(({ name }) => name.replace(/\d+/g, '#'));
  return laterStem === stem && later.name.localeCompare(file.name, 'en', { numeric: true }) > 0;
}

function wasKilled(file: InputFile): boolean {
  return KILLED_BY_SCHEDULER.test(readBytes(file, Math.max(0, file.size - 4096)).toString('latin1'));
}

/** Copying a folder gives all its files one time. Among such files, job numbers tell which job was the last. */
function isSuperseded({ file, abort }: Found, all: readonly Found[], files: readonly InputFile[]): boolean {
  const sameAge = files.filter((other) => !isOlder(file, other) && !isOlder(other, file));
  const isLastJob = (job: InputFile): boolean => !sameAge.some((other) => isOfLaterJob(other, job));
  if (!UNIT_FILE.test(file.name)) return !isLastJob(file);
  const copies = all.filter((other) => !UNIT_FILE.test(other.file.name) && other.abort.reason === abort.reason);
  if (copies.length > 0) return !copies.some((copy) => isLastJob(copy.file));
  return sameAge.some((job) => isKnownAs(job, wasKilled) && isLastJob(job));
}

/** The abort that ended the last run in the folder, wherever it was written. */
export function abortOf({ folder, diagnostics }: Reading, settings: Settings, log: ConquestLog | null): Abort | null {
  if (log && (log.abort || log.finished || flagOf(settings, 'IO.WriteOutToFile', true) === false)) return log.abort;
  const files = unnamedFiles(folder).filter(({ name }) => name !== log?.file && !POTENTIAL_FILE.test(name));
  const all = files.flatMap((file): Found[] => {
    const abort = readQuietly(file, findAbort);
    return abort && !isKnownAs(file, looksLikeLog) ? [{ file, abort }] : [];
  });
  const lastStart = folder.file(log?.file ?? INPUT_NAME);
  const isStale = (found: Found): boolean =>
    isOlder(found.file, lastStart) ||
    (found.abort.process ?? 0) > (log?.header.processes ?? Infinity) ||
    isSuperseded(found, all, files);
  const own = all.find((found) => !isStale(found));
  if (own) {
    folder.keep(own.file, 'OTHER');
    return own.abort;
  }
  for (const { abort } of all) {
    const message = `This abort seems to be from an earlier job, so it does not count for the status: ${abort.reason}`;
    diagnostics.warning('STALE_FILE', message, abort);
  }
  return null;
}
