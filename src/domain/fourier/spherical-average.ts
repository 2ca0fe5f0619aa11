import type { GridValues } from '../grid/values.js';
import { readSlabs } from '../grid/values.js';
import { add, norm, scale } from '../math/vector.js';
import type { CellWindow } from './window.js';

/** Each value is shared between the two nearest shells, this many to a grid step. That errs by under 10⁻⁶ of it. */
const SHELLS_PER_STEP = 1000;
const MAX_SHELLS = 1 << 20;

/** ∫ ρ·sin(qr)/(qr) dV for each q, with r from where the window's phases count: the mean of F over all directions. */
export async function sphericalAverage(window: CellWindow, part: GridValues, qs: Float64Array): Promise<Float64Array> {
  const { grid, corner } = window;
  const [a, b, c] = grid.steps;
  const farthest = norm(corner) + grid.cell.lengths.reduce((sum, length) => sum + length);
  const thickness = Math.max(grid.spacing / SHELLS_PER_STEP, farthest / MAX_SHELLS);
  const shells = new Float64Array(Math.ceil(farthest / thickness) + 2);
  const [planes, rows, columns] = [0, 1, 2].map((axis) => window.places(axis));
  for await (const [slab, values] of readSlabs(part, grid.shape)) {
    let at = 0;
    for (const i of planes.subarray(slab.start[0], slab.start[0] + slab.shape[0])) {
      for (const j of rows) {
        const [x, y, z] = add(corner, add(scale(a, i), scale(b, j)));
        for (const k of columns) {
          const radius = Math.sqrt((x + k * c[0]) ** 2 + (y + k * c[1]) ** 2 + (z + k * c[2]) ** 2) / thickness;
          const shell = Math.floor(radius);
          shells[shell] += values[at] * (shell + 1 - radius);
          shells[shell + 1] += values[at++] * (radius - shell);
        }
      }
    }
  }
  return qs.map((q) => {
    let sum = 0;
    for (let shell = 0; shell < shells.length; shell++) {
      const angle = q * shell * thickness;
      if (shells[shell] !== 0) sum += shells[shell] * (angle === 0 ? 1 : Math.sin(angle) / angle);
    }
    return sum * grid.voxelVolume;
  });
}
