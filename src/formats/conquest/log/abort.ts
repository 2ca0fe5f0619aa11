import { readBytes, type InputFile } from '../../input-file.js';
import { wideEncodingOf } from '../../text/encoding.js';
import { LineReader } from '../../text/line-reader.js';
import { ABORT_MARKER, BANNER } from './markers.js';
import type { Abort } from './record.js';
import { splitTaskLabel } from './task-label.js';

const ABORT_LINE = new RegExp(`^\\s*${ABORT_MARKER}\\s*(\\d+|\\*+)\\s*$`);
const NO_REASON = 'no reason was given';

/** After an abort come only the launcher's complaints, though perhaps one for each of thousands of processes. */
const TAIL_LENGTH = 1 << 20;

/** The abort that the current line announces. Its reason is the next line of the same process. */
export function readAbort(lines: LineReader): Abort {
  const { file, line } = lines;
  const first = splitTaskLabel(lines.text());
  const abort = { file, line, process: Number(ABORT_LINE.exec(first.text)?.[1]) || null };
  while (lines.nextLine()) {
    const { rank, text } = splitTaskLabel(lines.text());
    if (text.includes(BANNER)) {
      lines.unreadLine();
      break;
    }
    if (rank === first.rank && text.trim() && !text.includes(ABORT_MARKER)) {
      return { ...abort, reason: text.trim().replace(/\s+/g, ' ') };
    }
  }
  return { ...abort, reason: NO_REASON };
}

/** The last abort in a file that is no log, such as `fort.11` or a scheduler's, to which jobs may have appended. */
export function findAbort(file: InputFile): Abort | null {
  const tail = readBytes(file, Math.max(0, file.size - TAIL_LENGTH));
  if (!tail.includes(ABORT_MARKER) && !wideEncodingOf(readBytes(file, 0, 4096))) return null;
  const lines = new LineReader(file);
  let last: Abort | null = null;
  while (lines.nextLine()) {
    if (!ABORT_LINE.test(splitTaskLabel(lines.text()).text)) continue;
    const abort = readAbort(lines);
    if (!last || abort.reason !== NO_REASON) last = abort;
  }
  return last;
}
