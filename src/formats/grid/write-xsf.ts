import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { slabsOf } from '../../domain/grid/values.js';
import { readWindow } from '../../domain/grid/window.js';
import { vectorOf } from '../../domain/math/vector.js';
import { listToUnit } from '../../domain/units.js';
import { writeXsf } from '../structure/xsf/write.js';
import { lengthColumns, valueText } from './value-text.js';

/** The real part as an XSF data grid, which repeats its first planes at the far faces. Only lengths go into Å. */
export async function* writeXsfGrid(grid: ChargeGrid): AsyncGenerator<string | Uint8Array> {
  const { structure, cell, origin } = grid;
  const closed = vectorOf((axis) => grid.shape[axis] + 1);
  const rows = [origin, ...cell.vectors].map((vector) => `${lengthColumns(listToUnit(vector, 'ANGSTROM'))}\n`);
  if (structure) yield* writeXsf(structure.with({ cell: structure.cell ?? cell }));
  else yield `CRYSTAL\nPRIMVEC\n${rows.slice(1).join('')}`;
  const name = grid.name.replace(/[^\w.-]+/g, '_');
  yield `BEGIN_BLOCK_DATAGRID_3D\nconquestdb\nBEGIN_DATAGRID_3D_${name}\n${closed.join(' ')}\n${rows.join('')}`;
  const reversed = grid.permute([2, 1, 0]);
  for (const slab of slabsOf([closed[2], closed[1], closed[0]]))
    yield* valueText(await readWindow(reversed.real, reversed.shape, slab), closed[0]);
  yield 'END_DATAGRID_3D\nEND_BLOCK_DATAGRID_3D\n';
}
