import type { Table } from './spec.js';

const ROWS_AT_ONCE = 2000;

/** A missing value is an empty cell. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
function csvCell(value: string | number | null | undefined): string {
  if (typeof value !== 'string') return value != null && Number.isFinite(value) ? String(value) : '';
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?$/.test(value);
  const text = !isNumber && /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* csvOf({ columns }: Table): Generator<string> {
  yield `${columns.map(({ name }) => csvCell(name)).join()}\n`;
  const rows = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  for (let start = 0; start < rows; start += ROWS_AT_ONCE) {
    let piece = '';
    for (let row = start; row < Math.min(rows, start + ROWS_AT_ONCE); row++)
      piece += `${columns.map(({ values }) => csvCell(values[row])).join()}\n`;
    yield piece;
  }
}
