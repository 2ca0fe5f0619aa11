// Holds the cubes of PostProcessCQ against the run that they were made from.

import { boundedCell, describeShape } from '../../domain/grid/geometry.js';
import { isSameSpan } from '../../domain/grid/reshaping.js';
import type { GridHeader } from '../../domain/grid/stored-grid.js';
import { matrixOf } from '../../domain/math/matrix.js';
import { norm, scale, subtract, vectorAt, vectorOf } from '../../domain/math/vector.js';
import { Cell } from '../../domain/structure/cell.js';
import type { Structure } from '../../domain/structure/structure.js';
import { listToUnit } from '../../domain/units.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import type { CubeFile } from '../../formats/grid/cube.js';

export interface Placement extends Pick<GridHeader, 'cell' | 'structure'> {
  /** False where it is known not to cover the run's cell. */
  readonly coversCell: boolean;
}

/** In bohr. */
const SAME_POSITION = 1e-3;

export function isPostProcessed({ comments }: CubeFile): boolean {
  return comments[0] === 'Conquest charge';
}

function hasSameAtoms(own: Structure | null, run: Structure, cell: Cell): boolean {
  if (own?.atomCount !== run.atomCount) return false;
  return run.speciesIndices.every(
    (_, at) =>
      norm(cell.minimumImage(subtract(vectorAt(own.positions, at), vectorAt(run.positions, at)))) < SAME_POSITION,
  );
}

function describeMismatch({ shape, cell }: CubeFile, runCell: Cell): string {
  const sides = ({ lengths }: Cell): string =>
    describeShape(listToUnit(lengths, 'ANGSTROM').map((side) => Number(side.toFixed(4))));
  const lacksPlane = shape.some((count, axis) =>
    isSameSpan(scale(cell.vectors[axis], 1 + 1 / count), runCell.vectors[axis], count + 1),
  );
  const cause = lacksPlane
    ? 'It is one plane short: PostProcessCQ can lose the last.'
    : 'Was it cut to a range, repeated, or made from another run?';
  return `The grid does not match the cell: it spans ${sides(cell)} Å, and the cell ${sides(runCell)} Å. ${cause}`;
}

/** `isDensity` makes a mismatch a warning: other cubes are often cut to a range on purpose. */
export function placeInRun(
  cube: CubeFile,
  run: Structure | null,
  isDensity: boolean,
  file: string,
  diagnostics: Diagnostics,
): Placement {
  const { shape, cell, structure } = cube;
  // PostProcessCQ says this only where Process.SampleX, Y or Z is above 1, and then leaves the step unscaled.
  const isSampled = cube.comments[1].includes('asymmetric');
  const runCell = run?.cell;
  if (!run || !runCell) {
    const message =
      "It was thinned with Process.SampleX, Y or Z, which leaves its steps too short. Ingest it with the run's coordinates to correct them.";
    if (isSampled) diagnostics.warning('GRID_CELL_MISMATCH', message, { file });
    return { cell, structure, coversCell: !isSampled };
  }
  const strides = vectorOf((axis) =>
    isSampled ? Math.max(1, Math.round(runCell.lengths[axis] / cell.lengths[axis])) : 1,
  );
  const mended = new Cell(matrixOf((axis) => scale(cell.vectors[axis], strides[axis])));
  if (!mended.vectors.every((vector, axis) => isSameSpan(vector, runCell.vectors[axis], shape[axis] * strides[axis]))) {
    const message =
      describeMismatch(cube, runCell) + (isDensity ? " It is kept as a grid, but not as the run's density." : '');
    diagnostics[isDensity || isSampled ? 'warning' : 'info']('GRID_CELL_MISMATCH', message, { file });
    const spansWholeCells = (axis: number): boolean => {
      const repeats = Math.round(cell.lengths[axis] / runCell.lengths[axis]);
      return isSameSpan(cell.vectors[axis], scale(runCell.vectors[axis], repeats), shape[axis]);
    };
    const cut = boundedCell(cell, spansWholeCells);
    return { cell: cut, structure: structure?.with({ cell: cut }), coversCell: false };
  }
  if (strides.some((stride) => stride > 1)) {
    const message = `Its steps did not match the cell, as Process.SampleX, Y and Z leave them unscaled. They are multiplied by ${strides.join(', ')}.`;
    diagnostics.warning('GRID_CELL_MISMATCH', message, { file });
  }
  if (hasSameAtoms(structure, run, runCell)) return { cell: runCell, structure: run, coversCell: true };
  const message =
    "Its atoms are not where the run's final ones are. Was PostProcessCQ given the starting coordinates? The atoms of the cube file are kept.";
  diagnostics.warning('GRID_ATOMS_DIFFER', message, { file });
  return { cell: runCell, structure: structure?.with({ cell: runCell }), coversCell: true };
}
