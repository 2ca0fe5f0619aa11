import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import { parseNumber } from '../../text/fortran-number.js';
import { LineReader } from '../../text/line-reader.js';

/** A line of a block, without its comment. */
export class Row {
  constructor(
    readonly text: string,
    private readonly file: string,
    readonly line: number,
  ) {}

  get words(): string[] {
    if (/\s[-+]?\d+,\d+(?:\s|$)/.test(` ${this.text}`))
      this.fail('a number has a decimal comma. Write it with a point.');
    return this.text.split(/[\s,]+/);
  }

  /** `count` numbers from word `first` on. CASTEP also takes fractions, like 1/3. */
  numbers(first: number, count: number, what: string): number[] {
    const { words } = this;
    return Array.from({ length: count }, (_, at) => {
      const word = words[first + at] ?? this.fail(`expected ${what}, but the line ends.`);
      const [above, below = 1] = word.split('/').map((part) => parseNumber(part) ?? NaN);
      return Number.isFinite(above / below)
        ? above / below
        : this.fail(`expected ${what}, but found ${JSON.stringify(word)}.`);
    });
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

/** By name in capitals, without the underscores that CASTEP ignores. */
export function parseBlocks(file: InputFile): Map<string, Block> {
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
    else open?.rows.push(row);
  }
  open?.opening.fail('the file ends inside this block. Was it copied in full?', 'TRUNCATED_FILE');
  return blocks;
}
