import { badInput } from '../../domain/errors.js';
import type { PlannedCalculation } from '../../domain/input/calculation.js';
import type { InputLine } from '../../domain/input/settings.js';

export const COORDINATES_NAME = 'coords.dat';

/** CONQUEST cuts a line at this many bytes, and a title at 80. */
const LONGEST_LINE = 132;
const LONGEST_TITLE = 80;

function checked(line: string, key: string): string {
  if (/[^\P{Cc}\t]/u.test(line)) throw badInput(`The value of ${key} has a control character.`);
  if (Buffer.byteLength(line) > LONGEST_LINE) {
    throw badInput(`The value of ${key} is too long: CONQUEST reads ${LONGEST_LINE} bytes of a line.`);
  }
  return line;
}

function cutTitle(title: string): string {
  const { read } = new TextEncoder().encodeInto(title, new Uint8Array(LONGEST_TITLE));
  return title.slice(0, read).trimEnd();
}

/** Quoted where CONQUEST would take a part for a comment, or drop a sign at either end. */
function quoted(value: string, key: string): string {
  if (!/[#!;"'`]|^[^\w+.-]|[^\w.]$/.test(value)) return value;
  const quote = ['"', "'", '`'].find((mark) => !value.includes(mark));
  if (!quote) throw badInput(`The value of ${key} has all three kinds of quotation mark, which CONQUEST cannot read.`);
  return `${quote}${value}${quote}`;
}

function keyLine({ key, value }: InputLine): string {
  if (value.includes('\n')) throw badInput(`${key} takes one line.`);
  return checked(`${key} ${quoted(key === 'IO.Title' ? cutTitle(value) : value, key)}`.trimEnd(), key);
}

function block(name: string, rows: readonly string[]): string[] {
  if (rows.some((row) => /%(?:end)?block/i.test(row)))
    throw badInput(`Give the rows of ${name} without %block and %endblock.`);
  return ['', `%block ${name}`, ...rows.map((row) => checked(row, name)), '%endblock'];
}

/** `Conquest_input`. Blocks come last: CONQUEST looks for keys inside them too, and keeps the first that it finds. */
export function writeConquestInput({ settings, species }: Pick<PlannedCalculation, 'settings' | 'species'>): string {
  const namesFiles = species.some(({ label, ionFile }) => ionFile !== `${label}.ion`);
  const table = species.map(({ mass, label, ionFile }, at) =>
    [at + 1, mass, label, ...(namesFiles ? [ionFile] : [])].join(' '),
  );
  const rowsOf = (value: string): string[] => value.split('\n').filter((row) => row.trim() !== '');
  const lines = [
    `IO.Coordinates ${COORDINATES_NAME}`,
    `General.NumberOfSpecies ${species.length}`,
    ...(namesFiles ? ['General.PAOFromFiles T'] : []),
    ...settings.lines.filter(({ isBlock }) => !isBlock).map(keyLine),
    ...block('ChemicalSpeciesLabel', table),
    ...species.flatMap(({ label, block: { lines: own } }) => (own.length > 0 ? block(label, own.map(keyLine)) : [])),
    ...settings.lines.flatMap(({ key, value, isBlock }) => (isBlock ? block(key, rowsOf(value)) : [])),
  ];
  return `${lines.join('\n')}\n`;
}
