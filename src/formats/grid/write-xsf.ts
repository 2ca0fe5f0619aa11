import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { slabsOf } from '../../domain/grid/values.js';
import { readWindow } from '../../domain/grid/window.js';
import { scale, type Vector } from '../../domain/math/vector.js';
import { listToUnit } from '../../domain/units.js';
import { writeXsf } from '../structure/xsf/write.js';
import { lengthColumns, valueText } from './value-text.js';

function rowsOf(vectors: readonly Vector[]): string {
  return vectors.map((vector) => `${lengthColumns(listToUnit(vector, 'ANGSTROM'))}\n`).join('');
}

/** The real part as an XSF data grid, with the first plane of a periodic axis repeated. Only lengths go into Å. */
export async function* writeXsfGrid(grid: ChargeGrid, slabPoints?: number): AsyncGenerator<string | Uint8Array> {
  const { structure, cell, origin, steps, closedShape: closed } = grid;
  const spans = steps.map((step, axis) => scale(step, closed[axis] - 1));
  const repeats = cell.periodic.includes(true);
  if (structure) yield* writeXsf(structure.cell || !repeats ? structure : structure.with({ cell }));
  else if (repeats) yield `CRYSTAL\nPRIMVEC\n${rowsOf(cell.vectors)}`;
  const name = grid.name.replace(/[^\w.-]+/g, '_');
  yield `BEGIN_BLOCK_DATAGRID_3D\nconquestdb\nBEGIN_DATAGRID_3D_${name}\n${closed.join(' ')}\n${rowsOf([origin, ...spans])}`;
  const reversed = grid.permute([2, 1, 0]);
  for (const slab of slabsOf([closed[2], closed[1], closed[0]], 0, slabPoints))
    yield* valueText(await readWindow(reversed.real, reversed.shape, slab), closed[0]);
  yield 'END_DATAGRID_3D\nEND_BLOCK_DATAGRID_3D\n';
}
