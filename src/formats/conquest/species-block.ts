import { FormatError } from '../format-error.js';
import { parseNumber } from '../text/fortran-number.js';
import { findBlock, type BlockRow, type ConquestInput } from './input.js';

/** Species are stored as 16-bit indices, and a table is allocated up to the largest. */
export const MAX_SPECIES = 9999;

export interface SpeciesRow {
  /** From 1. */
  readonly index: number;
  /** In u; negative for a ghost. */
  readonly mass: number;
  readonly label: string;
  /** Counts only with `General.PAOFromFiles`. */
  readonly ionFile: string | null;
  readonly line: number;
}

function parseRow(file: string, { text, line }: BlockRow): SpeciesRow {
  const fail = (reason: string): never => {
    throw new FormatError(file, line, `${reason} A species is given as in "1 28.086 Si".`);
  };
  const words = Array.from(text.matchAll(/"([^"]*)"|'([^']*)'|[^\s,]+/g), (match) => match[1] ?? match[2] ?? match[0]);
  if (words.length < 3) fail(`"${text}" lacks a field.`);
  const index = parseNumber(words[0]) ?? NaN;
  if (!Number.isInteger(index) || index < 1 || index > MAX_SPECIES) fail(`"${words[0]}" is not a species number.`);
  const mass = parseNumber(words[1]) ?? fail(`"${words[1]}" is not a mass.`);
  if (/^\S+\s+-?\d+,\d+\s/.test(text)) fail(`"${words[1]},${words[2]}" looks like a mass with a decimal comma.`);
  return { index, mass, label: words[2], ionFile: words[3] ?? null, line };
}

/** The rows of `ChemicalSpeciesLabel`. CONQUEST reads only the first `count`, its `General.NumberOfSpecies`. */
export function parseSpeciesBlock(input: ConquestInput, count: number | null): SpeciesRow[] {
  const block = findBlock(input, 'ChemicalSpeciesLabel');
  const rows = (block?.rows ?? []).slice(0, count ?? undefined).map((row) => parseRow(input.file, row));
  const seen = new Set<number>();
  for (const { index, line } of rows) {
    if (seen.has(index)) throw new FormatError(input.file, line, `species ${index} is given twice.`);
    seen.add(index);
  }
  return rows;
}
