// Which table holds which kind of dataset.

import type { RowOf } from '../database/select-rows.js';

/** Each has columns that summarise its kind. All other kinds are in the table `Dataset`. */
export const TABLE_KINDS = { DosSet: 'dos', BandSet: 'bands', ChargeGrid: 'grid', Trajectory: 'trajectory' } as const;

export type TypedTable = keyof typeof TABLE_KINDS;
export const TYPED_TABLES = Object.keys(TABLE_KINDS) as TypedTable[];

export function typedTableOf(kind: string): TypedTable | undefined {
  return TYPED_TABLES.find((table) => TABLE_KINDS[table] === kind);
}

/** The summary columns of a table. */
export type ColumnsOf<Table extends TypedTable> = Omit<RowOf<Table>, keyof RowOf<'Dataset'>>;

/** A dataset, whichever table it is in. Positions count through all of a run's datasets. */
export type DatasetRow = Readonly<Pick<RowOf<'Dataset'>, 'kind' | 'position' | 'name' | 'record'>>;
