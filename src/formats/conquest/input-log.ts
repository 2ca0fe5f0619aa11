import { memoised } from '../../domain/memoised.js';
import type { Parameter } from '../../domain/run/parameters.js';
import type { InputFile } from '../input-file.js';
import { LineReader } from '../text/line-reader.js';

/** `input.log`: each key that a program looked up, in order. A key of a species' block comes once for each species. */
export interface InputLog {
  /** PostProcessCQ overwrites CONQUEST's list with its own. */
  readonly writer: 'CONQUEST' | 'POST_PROCESSOR';
  readonly entries: readonly Parameter[];
}

const DEFAULT_MARK = '# Default value';
const ALONE_MARK = '# Label by itself';

interface KnownLine {
  readonly line: string;
  readonly entry: Parameter;
  /** What followed it last time. Comparing with that is much quicker than looking a line up. */
  next: KnownLine | null;
}

const lookUp = memoised((line): KnownLine => {
  const text = line.trim();
  const isDefault = text.endsWith(DEFAULT_MARK);
  const mark = isDefault ? DEFAULT_MARK : text.endsWith(ALONE_MARK) ? ALONE_MARK : '';
  const gap = text.search(/\s|$/);
  const entry = { key: text.slice(0, gap), value: text.slice(gap, text.length - mark.length).trim(), isDefault };
  return { line, entry, next: null };
});

/** Null for a file of that name from another program. A last line that was cut is left out. */
export function parseInputLog(file: InputFile): InputLog | null {
  const lines = new LineReader(file);
  if (!lines.nextLine()) return null;
  let known = lookUp(lines.text());
  if (known.entry.key !== 'fdf-debug') return null;
  const entries: Parameter[] = [];
  while (lines.nextLine() && lines.isTerminated) {
    known = known.next && lines.isText(known.next.line) ? known.next : (known.next = lookUp(lines.text()));
    if (known.entry.key) entries.push(known.entry);
  }
  if (entries.some(({ key }) => key === 'IO.Iprint')) return { writer: 'CONQUEST', entries };
  return entries.some(({ key }) => key === 'IO.FractionalAtomicCoords') ? { writer: 'POST_PROCESSOR', entries } : null;
}
