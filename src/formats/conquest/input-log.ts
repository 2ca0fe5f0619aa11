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

const entryOf = memoised((line): Parameter => {
  const text = line.trim();
  const isDefault = text.endsWith(DEFAULT_MARK);
  const mark = isDefault ? DEFAULT_MARK : text.endsWith(ALONE_MARK) ? ALONE_MARK : '';
  const gap = text.search(/\s|$/);
  return { key: text.slice(0, gap), value: text.slice(gap, text.length - mark.length).trim(), isDefault };
});

/** Null for a file of that name from another program. A last line that was cut is left out. */
export function parseInputLog(file: InputFile): InputLog | null {
  const lines = new LineReader(file);
  if (!lines.nextLine() || entryOf(lines.text()).key !== 'fdf-debug') return null;
  const entries: Parameter[] = [];
  while (lines.nextLine() && lines.isTerminated) {
    const entry = entryOf(lines.text());
    if (entry.key) entries.push(entry);
  }
  if (entries.some(({ key }) => key === 'IO.Iprint')) return { writer: 'CONQUEST', entries };
  return entries.some(({ key }) => key === 'IO.FractionalAtomicCoords') ? { writer: 'POST_PROCESSOR', entries } : null;
}
