import type { MdQuantity } from '../../domain/dynamics/quantities.js';
import type { StepTable } from '../../domain/dynamics/step-table.js';

/** The ensemble in which `md.stats` has these columns. */
export function ensembleWith(columns: readonly (MdQuantity | null)[]): string {
  if (columns.includes('BAROSTAT')) return columns.includes('THERMOSTAT') ? 'npt' : 'nph';
  return columns.includes('THERMOSTAT') ? 'nvt' : 'nve';
}

export async function lastEnsembleOf(stats: StepTable): Promise<string> {
  const lastRow = Int32Array.of(stats.steps.length - 1);
  const columns = (['THERMOSTAT', 'BAROSTAT'] as const).map(async (quantity) =>
    Number.isNaN((await stats.gather(quantity, lastRow))[0]) ? null : quantity,
  );
  return ensembleWith(await Promise.all(columns));
}
