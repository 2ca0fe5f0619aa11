import { UserError } from '../../domain/errors.js';
import type { WorkFunction } from '../../domain/potential/work-function.js';
import type { SpaceGroup } from '../../domain/structure/symmetry.js';
import type { Row } from '../database/insert-rows.js';
import type { RowOf } from '../database/select-rows.js';
import { typedTableOf } from '../runs/dataset-tables.js';
import { DATASET_COLUMNS } from './dataset-columns.js';
import { RESULTS, SPACE_GROUP_ATOMS, type ResultSource } from './results.js';
import type { SummarySource } from './source.js';
import { spaceGroupOf } from './space-groups.js';
import { findWorkFunction } from './work-function.js';

/** All that the catalogue works out from a run's data for searching. It is no part of the run's revision. */
export interface Summary {
  readonly bandGap: number | null;
  readonly results: readonly Omit<RowOf<'Result'>, 'runId'>[];
  /** By the dataset's position. */
  readonly datasetColumns: ReadonlyMap<number, Row>;
}

/** Damaged data must not keep a database shut: `verify` has to open it to tell of the damage. */
async function unlessDamaged<T>(work: () => T | Promise<T>): Promise<T | null> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof SyntaxError || (error instanceof UserError && error.code === 'DAMAGED_STORE')) return null;
    throw error;
  }
}

/** `storedGap` stands where the bands are damaged, since it is then all that is left of them. */
export async function summarise(
  source: SummarySource,
  datasets: readonly { kind: string; position: number; name: string }[],
  storedGap: number | null = null,
): Promise<Summary> {
  const datasetColumns = new Map<number, Row>();
  let bandGap: number | null = null;
  for (const { kind, position, name } of datasets) {
    const table = typedTableOf(kind);
    if (!table) continue;
    const columns = await unlessDamaged(async () =>
      DATASET_COLUMNS[table]((await source.dataset<never>(kind, name))!, source),
    );
    if (columns) datasetColumns.set(position, columns);
    if (table === 'BandSet') bandGap ??= columns && 'gap' in columns ? columns.gap : storedGap;
  }

  let group: Promise<SpaceGroup | null> | undefined;
  const findGroup = async (): Promise<SpaceGroup | null> => {
    const structure = (source.atomCount ?? 0) <= SPACE_GROUP_ATOMS ? await source.structure() : null;
    return structure && spaceGroupOf(structure);
  };
  let levels: Promise<WorkFunction | null> | undefined;
  const results = await resultsOf({
    ...source,
    bandGap,
    spaceGroup: () => (group ??= findGroup()),
    workFunction: () => (levels ??= findWorkFunction(source)),
  });
  return { bandGap, results, datasetColumns };
}

async function resultsOf(source: ResultSource): Promise<Summary['results']> {
  const rows = [];
  for (const { name, unit, of } of RESULTS) {
    const value = await unlessDamaged<string | number | null | undefined>(() => of(source));
    if (typeof value === 'string') rows.push({ name, number: null, text: value, unit: null });
    else if (Number.isFinite(value)) rows.push({ name, number: value!, text: null, unit: unit?.stored ?? null });
  }
  return rows;
}
