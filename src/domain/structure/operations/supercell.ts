import { badInput } from '../../errors.js';
import { matrixOf } from '../../math/matrix.js';
import { scale, type Vector } from '../../math/vector.js';
import { Cell } from '../cell.js';
import type { Structure } from '../structure.js';
import { NO_TOTALS, requireRoom, takeRows, type Rows } from './rows.js';

/** TILE repeats the whole cell (ABAB); REPEAT keeps each atom's copies together (AABB). */
export type SupercellOrder = 'TILE' | 'REPEAT';

export function requireCell({ cell }: Pick<Structure, 'cell'>, purpose: string): Cell {
  if (!cell) throw badInput(`${purpose} needs a cell, and this structure has none.`);
  return cell;
}

export function supercell(
  structure: Structure,
  repeats: readonly number[],
  order: SupercellOrder,
  maxAtoms: number,
): Structure {
  if (repeats.length !== 3 || !repeats.every((count) => Number.isInteger(count) && count >= 1)) {
    throw badInput('`repeats` must be three whole numbers from 1. They are totals: [2, 1, 1] doubles the cell.');
  }
  const cell = requireCell(structure, 'A supercell');
  const copies = repeats[0] * repeats[1] * repeats[2];
  if (copies === 1) return structure;
  requireRoom(copies * Math.max(1, structure.atomCount), maxAtoms);
  return structure.with({
    ...copyAtoms(structure, cell, [repeats[0], repeats[1], repeats[2]], order),
    ...NO_TOTALS,
    cell: new Cell(
      matrixOf((axis) => scale(cell.vectors[axis], repeats[axis])),
      cell.periodic,
    ),
  });
}

/** The atoms at every lattice point of a box of cells. Copies run along c fastest, as in ASE. */
export function copyAtoms(structure: Structure, cell: Cell, [na, nb, nc]: Vector, order: SupercellOrder): Rows {
  const { atomCount } = structure;
  const copies = na * nb * nc;
  const [atomStride, copyStride] = order === 'TILE' ? [1, atomCount] : [copies, 1];
  const sources = new Int32Array(copies * atomCount);
  for (let copy = 0; copy < copies; copy++) {
    for (let atom = 0; atom < atomCount; atom++) sources[atom * atomStride + copy * copyStride] = atom;
  }
  const rows = takeRows(structure, sources);
  const { positions } = rows;
  for (let copy = 0; copy < copies; copy++) {
    const [x, y, z] = cell.toCartesian([Math.floor(copy / (nb * nc)), Math.floor(copy / nc) % nb, copy % nc]);
    for (let atom = 0; atom < atomCount; atom++) {
      const at = 3 * (atom * atomStride + copy * copyStride);
      positions[at] += x;
      positions[at + 1] += y;
      positions[at + 2] += z;
    }
  }
  return rows;
}
