import { printable } from './printable.js';

export type TableCell = string | number | null | undefined;

/** Columns padded to line up, those of numbers to the right. A missing value shows as a dash. */
export function formatTable(header: readonly string[] | null, rows: readonly (readonly TableCell[])[]): string {
  const body = rows.map((row) => row.map((cell) => printable(String(cell ?? '-'))));
  const lines = header ? [header, ...body] : body;
  const columns = (lines[0] ?? []).map((_, column) => ({
    width: lines.reduce((widest, line) => Math.max(widest, line[column].length), 0),
    isNumeric: header !== null && body.every((line) => /^-?[\d.]*(e[+-]\d+)?$/.test(line[column])),
  }));
  const pad = (cell: string, column: number): string =>
    cell[columns[column].isNumeric ? 'padStart' : 'padEnd'](columns[column].width);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}
