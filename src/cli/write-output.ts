import { rename, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UserError } from '../domain/errors.js';
import { causeOf } from '../formats/disk-file.js';
import type { RequestContext } from '../resolvers/context.js';
import type { Content } from '../resolvers/files/content.js';
import type { Download } from '../resolvers/files/download.js';
import { writeContent } from '../resolvers/files/write-content.js';
import { withPartial } from '../temporary.js';
import { printable } from './terminal/printable.js';
import { showProgress } from './terminal/progress.js';

const counted = (content: Content, path: string): Content =>
  async function* () {
    let size = 0;
    for await (const piece of content()) {
      showProgress(`Writing ${path}: ${Math.round((size += piece.length) / 1e6)} MB`);
      yield piece;
    }
  };

/** Writes to a path, or for `-` to standard output. A file that is there is replaced only once the new one is whole. */
export async function writeOutput(content: Content, path: string): Promise<void> {
  if (path === '-') return pipeline(content(), process.stdout, { end: false });
  const isSpecial = await stat(path).then(
    (stats) => !stats.isFile(),
    () => false,
  );
  try {
    if (isSpecial) await writeContent(content, path);
    else
      await withPartial(path, (partial) =>
        writeContent(counted(content, path), partial).then(() => rename(partial, path)),
      );
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError('BAD_FILE', `Cannot write ${path}: ${causeOf(error)}.`);
  }
  console.error(`Wrote ${printable(path)}`);
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) console.error(`note: ${printable(note)}`);
}

/** `output` is a file, a folder to put it in under its own name, or `-`. */
export async function deliverDownload(context: RequestContext, download: Download, output: string): Promise<void> {
  const content = await context.evaluate(download.content);
  const isFolder = await stat(output).then(
    (stats) => stats.isDirectory(),
    () => false,
  );
  await writeOutput(content, isFolder ? join(output, download.name) : output);
  printNotes(download.notes);
}
