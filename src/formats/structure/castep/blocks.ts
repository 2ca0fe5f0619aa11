import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import { LineReader } from '../../text/line-reader.js';
import { numberOf } from '../reading.js';

/** A line of a block, without its comment. */
export class Row {
  constructor(
    readonly text: string,
    private readonly file: string,
    readonly line: number,
  ) {}

  get words(): string[] {
    if (this.text.includes(',') && /\s[-+]?\d+,\d+(?:\s|$)/.test(` ${this.text}`))
      this.fail('a number has a decimal comma. Write it with a point.');
    return this.text.split(/[\s,]+/);
  }

  get firstWord(): string {
    return /^[^\s,]*/.exec(this.text)![0];
  }

  /** `count` numbers from word `first` on. CASTEP also takes fractions, like 1/3. */
  numbers(first: number, count: number, what: string): number[] {
    const { words } = this;
    const values: number[] = [];
    for (let at = first; at < first + count; at++) {
      const word = words[at] ?? this.fail(`expected ${what}, but the line ends.`);
      const value = word.includes('/')
        ? word
            .split('/')
            .map((part) => numberOf(part) ?? NaN)
            .reduce((a, b) => a / b)
        : numberOf(word);
      if (value === null || !Number.isFinite(value)) this.fail(`expected ${what}, but found ${JSON.stringify(word)}.`);
      values.push(value);
    }
    return values;
  }

  fail(reason: string, code?: string): never {
    throw new FormatError(this.file, this.line, reason, code);
  }
}

export interface Block {
  /** The `%BLOCK` line. */
  readonly opening: Row;
  readonly rows: readonly Row[];
}

/** The blocks by name in capitals, without the underscores that CASTEP ignores, and the lines outside them. */
export function parseBlocks(file: InputFile): { blocks: Map<string, Block>; loose: Row[] } {
  const loose: Row[] = [];
  const lines = new LineReader(file);
  const blocks = new Map<string, Block>();
  let open: { opening: Row; rows: Row[] } | null = null;
  while (lines.nextLine()) {
    const text = lines
      .text()
      .replace(/[#!;].*/, '')
      .trim();
    if (!text) continue;
    const row = new Row(text, file.name, lines.line);
    const name = /^%block\s+(\S+)/i.exec(text)?.[1].toUpperCase().replaceAll('_', '');
    if (name) {
      if (open) open.opening.fail('this block has no %ENDBLOCK.');
      if (blocks.has(name)) row.fail('this block is given twice.');
      blocks.set(name, (open = { opening: row, rows: [] }));
    } else if (/^%end\s*block/i.test(text)) open = null;
    else (open?.rows ?? loose).push(row);
  }
  open?.opening.fail('the file ends inside this block. Was it copied in full?', 'TRUNCATED_FILE');
  return { blocks, loose };
}
