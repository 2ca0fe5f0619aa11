import type { InputFile } from '../input-file.js';
import { LineReader } from '../text/line-reader.js';

export interface ConquestWarning {
  /** The routine and its message, as first written. */
  readonly text: string;
  readonly line: number;
  /** How often it came, with whatever numbers. */
  readonly count: number;
}

/** `Conquest_warnings`. A warning that every step repeats comes once. */
export function parseWarnings(file: InputFile): ConquestWarning[] {
  const lines = new LineReader(file);
  const warnings = new Map<string, { text: string; line: number; count: number }>();
  while (lines.nextLine()) {
    const text = lines
      .text()
      .replace(/[\s\0]+/g, ' ')
      .trim();
    if (!text) continue;
    const key = text.replace(/[-\d.]+(?:E[+-]\d+)?/g, '');
    const warning = warnings.get(key) ?? { text, line: lines.line, count: 0 };
    warning.count++;
    warnings.set(key, warning);
  }
  return [...warnings.values()];
}
