import type { ComponentChildren } from 'preact';
import { csvOf } from '../../../src/figures/csv.js';
import { fixed, MISSING } from '../text/format.js';
import { Save } from './card.js';

export interface Column<Row> {
  readonly name: string;
  readonly unit?: string;
  /** As a file has it, with every digit. */
  readonly value: (row: Row) => string | number | null;
  /** A column with these holds numbers. */
  readonly decimals?: number;
  readonly show?: (row: Row) => ComponentChildren;
}

export function cellOf<Row>({ value, decimals, show }: Column<Row>, row: Row): ComponentChildren {
  if (show) return show(row);
  const cell = value(row);
  return typeof cell === 'number' ? fixed(cell, decimals ?? 0) : (cell ?? MISSING);
}

export function alignmentOf({ decimals }: Pick<Column<never>, 'decimals'>): string | undefined {
  return decimals === undefined ? undefined : 'number';
}

interface Props<Row> {
  columns: readonly Column<Row>[];
  rows: readonly Row[];
}

export function Table<Row>({ columns, rows, label }: Props<Row> & { label: string }) {
  return (
    <div class="scroller" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={alignmentOf(column)}>
                {column.name}
                {column.unit && <span class="unit"> {column.unit}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map((column) => (
                <td class={alignmentOf(column)}>{cellOf(column, row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface SaveProps<Row> {
  name: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[] | (() => Promise<readonly Row[]>);
}

export function SaveTable<Row>({ name, columns, rows }: SaveProps<Row>) {
  const content = async () => {
    const all = typeof rows === 'function' ? await rows() : rows;
    const lists = columns.map(({ name, unit, value }) => ({
      name: unit ? `${name} (${unit})` : name,
      values: all.map(value),
    }));
    return new Blob([...csvOf({ columns: lists })]);
  };
  return <Save label="CSV" name={`${name}.csv`} content={content} />;
}
