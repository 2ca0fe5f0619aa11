import { readBytes, type InputFile } from '../../input-file.js';
import { wideEncodingOf } from '../../text/encoding.js';
import { LineReader } from '../../text/line-reader.js';
import { BANNER } from './markers.js';
import { parseStartTime } from './header.js';
import { splitTaskLabel } from './task-label.js';

/** A scheduler's file may open with pages of its own. */
const HEAD_LENGTH = 1 << 16;

/** The banner stands alone on its line, unlike in a text that spells out the name; a launcher may tag the line. */
const BANNER_LINE = new RegExp(`^(?:\\S*[:>\\]])?[ \\t]+${BANNER}[ \\t]*$`);

function hasBanner(head: string): boolean {
  return head.split(/[\r\n]/).some((line) => BANNER_LINE.test(splitTaskLabel(line).text));
}

/** Whether the file is a CONQUEST log, whatever its name. */
export function looksLikeLog(file: InputFile): boolean {
  const head = readBytes(file, 0, HEAD_LENGTH);
  const wide = wideEncodingOf(head);
  if (wide) return hasBanner(new TextDecoder(wide).decode(head));
  const banner = head.indexOf(BANNER);
  // An archive may hold a log's text unchanged, but after a header that has zero bytes.
  return banner >= 0 && !head.subarray(0, banner).includes(0) && hasBanner(head.toString('latin1'));
}

/** Whether a job's banner stands anywhere after the first `start` bytes. */
export function hasBannerAfter(file: InputFile, start: number): boolean {
  const [length, overlap] = [1 << 20, 1024];
  for (let at = start; at < file.size; at += length) {
    const piece = readBytes(file, at, length + overlap);
    if (piece.includes(BANNER) && hasBanner(piece.toString('latin1'))) return true;
  }
  return false;
}

/** When the run of a log started, reading no further than that line. */
export function startTimeOfLog(file: InputFile): Date | null {
  const lines = new LineReader(file);
  while (lines.nextLine()) {
    const text = lines.text();
    if (text.includes('This job was run on')) return parseStartTime(text);
  }
  return null;
}
