import { isUtf8 } from 'node:buffer';
import { foldKey } from '../../domain/run/parameters.js';
import type { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import { readBytes, type InputFile } from '../input-file.js';
import { wideEncodingOf } from '../text/encoding.js';
import { LineReader } from '../text/line-reader.js';

export interface InputEntry {
  readonly key: string;
  /** Without its comment or quotes. Empty for a key alone, which for a logical means true. */
  readonly value: string;
  readonly line: number;
}

export interface BlockRow {
  /** Trimmed, without its comment. */
  readonly text: string;
  readonly line: number;
}

export interface InputBlock {
  readonly name: string;
  readonly line: number;
  readonly rows: readonly BlockRow[];
  /** The rows that are keys with values, as in the block of a species. */
  readonly entries: readonly InputEntry[];
}

/** `Conquest_input`, in the order of its lines. */
export interface ConquestInput {
  readonly file: string;
  /** Those inside blocks too, since CONQUEST's search for a key runs through every line. */
  readonly entries: readonly InputEntry[];
  readonly blocks: readonly InputBlock[];
}

/** CONQUEST's words: anything else, `=` and `:` included, only separates them. */
const TOKEN = /[#!;]|(["'`])(.*?)(?:\1|$)|[\w$%&*+\-./@^~\u0080-\uffff][\w$%&*+\-./@^~"'`\u0080-\uffff]*/g;
const LONGEST_LINE = 4096;

interface Fields {
  readonly words: readonly string[];
  /** From the second word to the end of the last. */
  readonly value: string;
  readonly text: string;
}

function fieldsOf(line: string): Fields {
  const words: string[] = [];
  let [start, end, textEnd] = [0, 0, line.length];
  for (const match of line.matchAll(TOKEN)) {
    if ('#!;'.includes(match[0])) {
      textEnd = match.index;
      break;
    }
    const word = match[2] ?? match[0];
    const at = match.index + (match[1] ? 1 : 0);
    if (words.push(word) === 2) start = at;
    end = at + word.length;
  }
  return { words, value: words.length > 1 ? line.slice(start, end) : '', text: line.slice(0, textEnd).trim() };
}

function reportCodePage(file: InputFile, entries: readonly InputEntry[], diagnostics: Diagnostics): void {
  const entry = entries.find(({ value }) => /[\u0080-\uffff]/.test(value));
  if (!entry) return;
  const bytes = readBytes(file);
  if (isUtf8(bytes) || wideEncodingOf(bytes)) return;
  const message = `The file is not UTF-8, so ${entry.key} is read as Latin-1. If it looks garbled, save the file as UTF-8.`;
  diagnostics.warning('UNKNOWN_ENCODING', message, { file: file.name, line: entry.line });
}

export function parseConquestInput(file: InputFile, diagnostics: Diagnostics): ConquestInput {
  const lines = new LineReader(file);
  const entries: InputEntry[] = [];
  const blocks: InputBlock[] = [];
  let open: (InputBlock & { rows: BlockRow[]; entries: InputEntry[] }) | null = null;
  const reportUnclosed = ({ name, line }: InputBlock): void =>
    diagnostics.warning('UNCLOSED_BLOCK', `The block ${name} has no %endblock.`, { file: file.name, line });

  while (lines.nextLine()) {
    const whole = lines.text();
    if (whole.includes('\0')) lines.fail('this is not text. Was the file damaged, or saved in a binary format?');
    const { words, value, text } = fieldsOf(whole.slice(0, LONGEST_LINE));
    if (words.length === 0) continue;
    const { line } = lines;
    const directive = words[0].toLowerCase();
    if (directive === '%block') {
      if (open) reportUnclosed(open);
      blocks.push((open = { name: words[1] ?? '', line, rows: [], entries: [] }));
    } else if (directive === '%endblock') open = null;
    else {
      open?.rows.push({ text, line });
      if (!/^[a-z]/.test(directive)) continue;
      const entry = { key: words[0], value, line };
      entries.push(entry);
      open?.entries.push(entry);
    }
  }
  if (open) reportUnclosed(open);
  if (entries.length === 0) throw new FormatError(file.name, null, 'the file has no settings. Was it copied in full?');
  reportCodePage(file, entries, diagnostics);
  return { file: file.name, entries, blocks };
}

/** The first of that name, matched as keys are. */
export function findBlock(input: ConquestInput, name: string): InputBlock | null {
  const folded = foldKey(name);
  return input.blocks.find((block) => foldKey(block.name) === folded) ?? null;
}
