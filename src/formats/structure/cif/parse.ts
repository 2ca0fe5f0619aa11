import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import { LineReader } from '../../text/line-reader.js';
import { numberOf } from '../reading.js';

/** The values of one tag: one, or a column of a loop. */
export interface Item {
  readonly tag: string;
  readonly values: string[];
  /** Where each value's row starts. */
  readonly lines: number[];
}

/** A quotation ends only at a mark that a blank follows. */
const TOKEN = /#.*|'.*?'(?=\s|$)|".*?"(?=\s|$)|\S+/g;

/** The format allows 2048 characters. */
const LONGEST_LINE = 10_000;

function isQuoted(word: string): boolean {
  return (word[0] === "'" || word[0] === '"') && word.at(-1) === word[0];
}

/** A data block. Tags are in lower case, with `_` for the `.` of the newer dictionaries. */
export class CifBlock {
  readonly items = new Map<string, Item>();

  constructor(
    readonly name: string,
    readonly file: string,
  ) {}

  /** The first of these tags that has a value; `?` and `.` are none. */
  item(...tags: string[]): Item | null {
    const items = tags.map((tag) => this.items.get(tag));
    return items.find((item) => item?.values.some((value) => value !== '?' && value !== '.')) ?? null;
  }

  text(...tags: string[]): string | null {
    return this.item(...tags)?.values[0].trim() ?? null;
  }

  /** Without its uncertainty, as in `5.431(2)`. `byDefault` stands for a value that is not given. */
  number(item: Item | null, row: number, byDefault?: number): number {
    const text = item?.values[row] ?? '?';
    const value =
      text === '?' || text === '.' ? byDefault : numberOf(text.endsWith(')') ? text.replace(/\(\d+\)$/, '') : text);
    return (
      value ??
      this.fail(item?.lines[row] ?? null, `expected a number for ${item?.tag}, but found ${JSON.stringify(text)}.`)
    );
  }

  require(tag: string): Item {
    return this.item(tag) ?? this.fail(null, `${tag} is not given.`);
  }

  fail(line: number | null, reason: string, code?: string): never {
    throw new FormatError(this.file, line, reason, code);
  }
}

class CifParser {
  readonly blocks: CifBlock[] = [];
  /** Those that the next values belong to, in turn. */
  #items: Item[] = [];
  #rowLines: number[] = [];
  #isLoop = false;
  #count = 0;

  constructor(private readonly lines: LineReader) {}

  parse(): CifBlock[] {
    const { lines } = this;
    while (lines.nextLine()) {
      let text = lines.text();
      if (text.startsWith(';')) {
        this.#value(this.#textField());
        text = lines.text().slice(1);
      }
      if (text.length > LONGEST_LINE) lines.fail(`this line is longer than ${LONGEST_LINE} characters. Is it a CIF?`);
      for (const word of text.match(TOKEN) ?? []) {
        if (word[0] === '#') break;
        if (word[0] === '_') this.#tag(word);
        else if (word[4] === '_' && /^(?:data|loop|save)/i.test(word)) this.#keyword(word);
        else this.#value(isQuoted(word) ? word.slice(1, -1) : word);
      }
    }
    this.#close();
    return this.blocks;
  }

  #textField(): string {
    const { lines } = this;
    const parts = [lines.text().slice(1)];
    while (lines.nextLine()) {
      if (lines.text().startsWith(';')) return parts.join('\n');
      parts.push(lines.text());
    }
    return lines.fail('the file ends inside a text that ";" opened. Was it copied in full?', 'TRUNCATED_FILE');
  }

  #keyword(word: string): void {
    this.#close();
    this.#isLoop = /^loop/i.test(word);
    if (/^data/i.test(word)) this.blocks.push(new CifBlock(word.slice(5), this.lines.file));
  }

  #tag(word: string): void {
    if (!this.#isLoop || this.#count > 0) this.#close();
    if (this.blocks.length === 0) this.blocks.push(new CifBlock('', this.lines.file));
    const item = { tag: word.toLowerCase().replaceAll('.', '_'), values: [], lines: this.#rowLines };
    const { items } = this.blocks.at(-1)!;
    if (items.has(item.tag) && /^_(?:cell_(?:length|angle)|atom_site_fract)/.test(item.tag)) {
      this.lines.fail(`${word} is given twice in one data block.`);
    }
    items.set(item.tag, item);
    this.#items.push(item);
  }

  #value(value: string): void {
    const items = this.#items;
    if (items.length === 0) return;
    const column = this.#count++ % items.length;
    if (column === 0) this.#rowLines.push(this.lines.line);
    const { values } = items[column];
    // People leave the quotation marks off a name such as P 21/c.
    if (!this.#isLoop && values.length > 0) values[0] += ` ${value}`;
    else values.push(value);
  }

  /** A ragged loop matters only if it is one that is read. */
  #close(): void {
    const items = this.#items;
    const read = items.find(({ tag }) => /^_atom_site_(?:fract|cartn|moment)_|xyz$/.test(tag));
    if (read && this.#count % items.length !== 0) {
      const reason = `the loop of ${read.tag} has ${items.length} columns, but its last row has ${this.#count % items.length} values. Is one missing, or the file cut short?`;
      throw new FormatError(this.lines.file, this.#rowLines.at(-1)!, reason);
    }
    [this.#items, this.#rowLines, this.#isLoop, this.#count] = [[], [], false, 0];
  }
}

export function parseCif(file: InputFile): CifBlock[] {
  return new CifParser(new LineReader(file)).parse();
}
