import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import type { Shape } from '../../domain/grid/geometry.js';
import { requireRepeatable, strideShape } from '../../domain/grid/reshaping.js';
import type { CellRecord } from '../../domain/structure/cell.js';
import type { Limits } from '../limits.js';
import { requireGridSize } from './arguments.js';

/** How a grid is thinned, and then repeated, for a file. */
export interface Layout {
  readonly stride: Shape;
  readonly repeats: Shape;
}

/** A grid of any size can be written as it is, but repeats may not grow one past the limit. */
export function checkLayout(
  { shape, cell }: { shape: Shape; cell: CellRecord },
  { repeats, stride }: Layout,
  limits: Limits,
): void {
  requireRepeatable(cell, repeats);
  const written = strideShape(shape, stride).map((count, axis) => count * repeats[axis]);
  if (repeats.some((each) => each > 1)) requireGridSize(written, limits);
}

export function laidOut(grid: ChargeGrid, layout: Layout, limits: Limits): ChargeGrid {
  checkLayout(grid, layout, limits);
  return grid.thin(layout.stride).repeat(layout.repeats, limits.structureAtoms);
}
