import {
  headingOf,
  rowCountOf,
  rowsOf,
  textOfValue,
  type Report,
  type ReportColumn,
  type ReportTable,
} from '../../resolvers/analysis/report.js';
import { printable } from './printable.js';
import { formatTable } from './table.js';

/** Beyond this many columns, a table of text no longer fits a terminal. */
const MAX_TEXT_COLUMNS = 5;

function asPrinted(column: ReportColumn): ReportColumn[] {
  const { printed, values, decimals } = column;
  if (!printed) return printed === false ? [] : [column];
  const scaled = Array.from(values, (value) => (typeof value === 'number' ? value * printed.factor : value));
  const places = decimals && decimals - Math.round(Math.log10(printed.factor));
  return [{ ...column, unit: printed.symbol, values: scaled, decimals: places }];
}

/** A table of text that is wider than it is long is turned on its side. */
function formatReportTable(whole: ReportTable): string {
  const table = { ...whole, columns: whole.columns.flatMap(asPrinted) };
  const [headings, rows] = [table.columns.map((column) => printable(headingOf(column))), rowsOf(table)];
  const isWide = headings.length > Math.max(MAX_TEXT_COLUMNS, rowCountOf(table) + 1);
  if (!isWide || !table.columns.every(({ texts }) => texts)) return formatTable(headings, rows);
  const [first, ...others] = headings.map((heading, at) => [heading, ...rows.map((row) => row[at] ?? '-')]);
  return formatTable(first.map(printable), others);
}

export function formatReport({ values, tables }: Report): string {
  const known = values.flatMap((each) =>
    each.value === null || each.printed === false
      ? []
      : [[each.label, `${textOfValue(each)}${each.unit === '°' ? '' : ' '}${each.unit}`]],
  );
  return [formatTable(null, known), ...tables.map(formatReportTable)].filter(Boolean).join('\n\n') || 'There are none.';
}
