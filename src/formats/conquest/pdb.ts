import { vectorOf, type Vector } from '../../domain/math/vector.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { parseNumber } from '../text/fortran-number.js';
import { LineReader } from '../text/line-reader.js';
import type { CoordinatesFile } from './coordinates.js';

/** Cartesian and in Å. The cell is the box of CRYST1's lengths: CONQUEST ignores its angles. */
export interface PdbFile extends CoordinatesFile {
  /** In degrees, where given. */
  readonly angles: readonly (number | null)[];
}

export interface PdbOptions {
  /** The labels of the input's species, which columns 13 and 14 of each atom have to match. */
  readonly labels: readonly string[];
  /** `IO.PdbAltLoc`. */
  readonly alternateLocation?: string | null;
}

/** Columns count from 1, as in the format's definition. */
function column(lines: LineReader, text: string, first: number, width: number, what: string): number {
  const field = text.slice(first - 1, first - 1 + width).trim();
  const place = `columns ${first} to ${first + width - 1}`;
  return parseNumber(field) ?? lines.fail(`expected ${what} in ${place}, but found ${JSON.stringify(field)}.`);
}

/** The temperature factor holds the free axes as bits: 1 for x, 2 for y and 4 for z. Blank means none. */
function freeAxes(lines: LineReader, text: string): number {
  if (!text.slice(60, 66).trim()) return 0;
  const bits = column(lines, text, 61, 6, 'the move flags');
  if (Number.isInteger(bits) && bits >= 0 && bits <= 7) return bits;
  return lines.fail(`CONQUEST takes the temperature factor as move flags, from 0 (fixed) to 7 (free), not ${bits}.`);
}

/** A PDB file as CONQUEST reads it with `IO.PdbIn`. */
export function parsePdb(file: InputFile, { labels, alternateLocation }: PdbOptions): PdbFile {
  const lines = new LineReader(file);
  const names = labels.map((label) => label.toLowerCase());
  const [values, species, fixed]: number[][] = [[], [], []];
  let lengths: Vector | null = null;
  let angles: (number | null)[] = [];
  while (lines.nextLine()) {
    const text = lines.text();
    if (text.startsWith('CRYST1')) {
      lengths = vectorOf((axis) => column(lines, text, 7 + 9 * axis, 9, 'a cell length'));
      angles = [33, 40, 47].map((start) => parseNumber(text.slice(start, start + 7)));
    }
    if (!text.startsWith('ATOM  ') && !text.startsWith('HETATM')) continue;
    if (text.length < 54) lines.fail('the line ends inside the coordinates. Was the file copied in full?');
    if (text[16] !== ' ') {
      if (!alternateLocation) lines.fail('this atom has alternate locations. Choose one with IO.PdbAltLoc.');
      if (text[16].toLowerCase() !== alternateLocation?.[0].toLowerCase()) continue;
    }
    const name = text.slice(12, 14).trim();
    const index = names.indexOf(name.toLowerCase());
    if (index < 0) lines.fail(`"${name}" in columns 13 and 14 is not the label of a species of the input.`);
    species.push(index);
    const free = freeAxes(lines, text);
    for (let axis = 0; axis < 3; axis++) {
      values.push(column(lines, text, 31 + 8 * axis, 8, 'a coordinate'));
      fixed.push(free & (1 << axis) ? 0 : 1);
    }
  }
  if (species.length === 0)
    throw new FormatError(file.name, null, 'there is no ATOM or HETATM line. Is it a PDB file?');
  if (!lengths) throw new FormatError(file.name, null, 'there is no CRYST1 line to give the cell.');
  return {
    cell: [
      [lengths[0], 0, 0],
      [0, lengths[1], 0],
      [0, 0, lengths[2]],
    ],
    values: Float64Array.from(values),
    speciesIndices: Uint16Array.from(species),
    fixed: fixed.includes(1) ? Uint8Array.from(fixed) : null,
    angles,
  };
}
