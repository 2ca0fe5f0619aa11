import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import type { CellRecord } from '../../domain/structure/cell.js';
import type { GridFormat } from './formats.js';
import { writeCube } from './write-cube.js';
import { writeNpy } from './write-npy.js';
import { writeXsfGrid } from './write-xsf.js';

const WRITERS = { CUBE: writeCube, XSF: writeXsfGrid, NPY: writeNpy } as const;

/** A grid's file, piece by piece. `slabPoints` bounds what is read at once, for values that are not kept in bricks. */
export function writeGrid(
  grid: ChargeGrid,
  format: GridFormat,
  slabPoints?: number,
): AsyncGenerator<string | Uint8Array> {
  return WRITERS[format](grid, slabPoints);
}

/** What a file of that format leaves out. */
export function notesOnWriting(
  { isComplex, cell }: { isComplex: boolean; cell: CellRecord },
  format: GridFormat,
): string[] {
  if (format === 'NPY') return ['A .npy file holds the values alone, without the cell, the origin or the atoms.'];
  const notes = isComplex ? ['The grid is complex, and this format holds only its real part. NPY holds both.'] : [];
  if (format === 'CUBE' && cell.periodic.includes(false) && cell.periodic.includes(true))
    notes.push('The grid repeats along only some of its axes, which a cube cannot say. XSF can.');
  return notes;
}
