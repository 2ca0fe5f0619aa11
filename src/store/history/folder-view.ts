// A folder as one calculation left it: without the files of others, and with the stored copies of its own.

import { appendFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join, normalize } from 'node:path';
import { parseConquestInput } from '../../formats/conquest/input.js';
import { startTimeOfLog } from '../../formats/conquest/log/recognise.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { diskFile } from '../../formats/disk-file.js';
import { memoryFile, readBytes, type InputFile } from '../../formats/input-file.js';
import { INPUT_NAME, readQuietly } from '../../ingest/calculation/run-files.js';
import { readSettings } from '../../ingest/calculation/settings.js';
import { holdsDataset, isOutput } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import type { ChunkReader } from '../arrays/chunk-reader.js';
import { StoredArray } from '../arrays/stored-array.js';
import { isUnchanged, type ComparedFile } from './folder-changes.js';

/** A file server's clock may differ from a compute node's. */
const CLOCK_SLACK_MS = 60_000;
const POST_PROCESSING_KEY = /^(?:process|stm)[._-]/i;

/** `replaced` gives the file to read under a name, or null to hide the folder's. */
export function folderView(
  folder: RunFolder,
  replaced: ReadonlyMap<string, InputFile | null>,
  keep: RunFolder['keep'],
): RunFolder {
  const shown = [...replaced].filter(([name, file]) => file && !name.includes('/')).map(([name]) => name);
  return {
    fileNames: [...folder.fileNames.filter((name) => !replaced.has(name)), ...shown].sort(),
    file: (name) => (replaced.has(normalize(name)) ? replaced.get(normalize(name))! : folder.file(name)),
    keep,
  };
}

/** The outputs that the stored calculation left, and that the folder's new calculation has not written again. */
export function leftoversOf(folder: RunFolder, files: readonly ComparedFile[]): string[] {
  const { parameters } = readSettings({
    folder: folderView(folder, new Map(), () => {}),
    diagnostics: new Diagnostics(),
  });
  const coordinates = normalize(parameters.text('IO.Coordinates') ?? '');
  // A copy gives every file a new time. Other atoms still cannot have given the very same numbers.
  const hasOtherAtoms = files.some(({ change, source }) => change === 'rewritten' && source?.role === 'COORDINATES');
  // Files are touched against a purge. One that was touched before the new job started is not that job's.
  const log = files.find(({ change, source }) => change === 'rewritten' && source?.role === 'LOG');
  const start = readQuietly(log?.file ?? null, startTimeOfLog)?.getTime() ?? -Infinity;
  const isOld = ({ name, file }: ComparedFile): boolean =>
    (hasOtherAtoms && holdsDataset(name)) || (file!.modifiedAt ?? Infinity) < start - CLOCK_SLACK_MS;
  return files
    .filter(({ name, source }) => name !== coordinates && (isOutput(name) || source?.role === 'LOG'))
    .filter((file) => file.change === 'same' || (isUnchanged(file) && isOld(file)))
    .map(({ name }) => name);
}

/** Readers take bytes without waiting, so a stored file is written out first, under `scratch`. */
export async function storedCopy(
  { name, entry, source }: ComparedFile,
  chunks: ChunkReader,
  scratch: string,
  number: number,
): Promise<InputFile> {
  const { length, chunkLength } = source!.content;
  const content = new StoredArray<Uint8Array>(source!.content, chunks);
  const path = join(scratch, String(number));
  writeFileSync(path, '');
  for (let start = 0; start < length; start += chunkLength)
    appendFileSync(path, await content.read(start, Math.min(length, start + chunkLength)));
  const time = (entry?.modifiedAt ?? 0) / 1000;
  utimesSync(path, time, time);
  return diskFile(path, name);
}

/** The input that the calculation ran with, and the keys that were written into it later for PostProcessCQ. */
export function withPostProcessingKeys(asRun: InputFile, edited: InputFile): InputFile {
  const diagnostics = new Diagnostics();
  const keysOf = (file: InputFile): { key: string; value: string; line: number }[] =>
    diagnostics.attempt(file.name, () =>
      parseConquestInput(file, diagnostics).entries.filter(({ key }) => POST_PROCESSING_KEY.test(key)),
    ) ?? [];
  const [before, now] = [keysOf(asRun), keysOf(edited)];
  if (before.length === 0 && now.length === 0) return asRun;
  // The old keys' lines stay, empty, so that a diagnostic's line is that of the stored file.
  const outdated = new Set(before.map(({ line }) => line));
  const lines = readBytes(asRun)
    .toString('latin1')
    .split('\n')
    .map((text, at) => (outdated.has(at + 1) ? '' : text));
  const added = now.map(({ key, value }) => `\n${key} ${value}`).join('');
  return memoryFile(INPUT_NAME, Buffer.concat([Buffer.from(lines.join('\n'), 'latin1'), Buffer.from(`${added}\n`)]));
}
