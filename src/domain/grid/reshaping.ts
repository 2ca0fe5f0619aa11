// The same field on other points.

import { badInput, UserError } from '../errors.js';
import { matrixOf } from '../math/matrix.js';
import { add, norm, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { toUnit } from '../units.js';
import type { ChargeGrid } from './charge-grid.js';
import { boundedCell, countOf, describeShape, type GridGeometry, type Shape } from './geometry.js';
import type { Interpolation } from './interpolator.js';
import { sample } from './sampling.js';
import type { Box, GridValues } from './values.js';
import { readWindow } from './window.js';

/** A cube file gives each step to six decimals, of a bohr or of an ångström. */
const STEP_ROUNDING = 2e-6;
const LENGTH_ROUNDING = 1e-4;

/** Whether two cell vectors are one, as far as a file with `count` steps along it can tell. */
export function isSameSpan(a: Vector, b: Vector, count: number): boolean {
  return norm(subtract(a, b)) <= LENGTH_ROUNDING + count * STEP_ROUNDING;
}

export function requireSamePoints(a: GridGeometry, b: GridGeometry): void {
  const differs = (fact: string): UserError =>
    badInput(
      `The grids do not match: ${fact}. Set \`resample\` to interpolate the second onto the points of the first.`,
    );
  const apart = (from: Vector, to: Vector): string =>
    `${toUnit(norm(subtract(from, to)), 'ANGSTROM').toPrecision(3)} Å`;
  if (a.shape.some((count, axis) => count !== b.shape[axis]))
    throw differs(`their shapes are ${describeShape(a.shape)} and ${describeShape(b.shape)}`);
  for (const [axis, vector] of a.cell.vectors.entries()) {
    const other = b.cell.vectors[axis];
    if (!isSameSpan(vector, other, a.shape[axis]))
      throw differs(`their cell vectors ${'abc'[axis]} differ by ${apart(vector, other)}`);
  }
  if (!isSameSpan(a.origin, b.origin, 1)) throw differs(`their origins are ${apart(a.origin, b.origin)} apart`);
}

/** Takes the value at `strides · (i, j, k)` for each point of a shape. */
export function gather(source: Float64Array, shape: Shape, strides: Vector): Float64Array {
  const target = new Float64Array(countOf(shape));
  for (let i = 0, at = 0; i < shape[0]; i++) {
    for (let j = 0; j < shape[1]; j++) {
      const row = i * strides[0] + j * strides[1];
      for (let k = 0; k < shape[2]; k++) target[at++] = source[row + k * strides[2]];
    }
  }
  return target;
}

export function stridesOf(shape: Shape): Vector {
  return [shape[1] * shape[2], shape[2], 1];
}

function viewed(
  grid: ChargeGrid,
  read: (part: GridValues, box: Box) => Promise<Float64Array>,
): Pick<ChargeGrid, 'real' | 'imaginary'> {
  return grid.eachPart((part) => ({ byteLength: part.byteLength, read: (box) => read(part, box) }));
}

export function permuted(grid: ChargeGrid, order: readonly number[]): ChargeGrid {
  if (order.length !== 3 || ![0, 1, 2].every((axis) => order.includes(axis)))
    throw badInput('An order of axes names each of the three once.');
  const { vectors, periodic } = grid.cell;
  const reorder = (old: Vector): Vector => vectorOf((axis) => old[order[axis]]);
  const restore = (reordered: Vector): Vector => vectorOf((axis) => reordered[order.indexOf(axis)]);
  return grid.with({
    shape: reorder(grid.shape),
    cell: new Cell(
      matrixOf((axis) => vectors[order[axis]]),
      [periodic[order[0]], periodic[order[1]], periodic[order[2]]],
    ),
    ...viewed(grid, async (part, box) => {
      const shape = restore(box.shape);
      return gather(await part.read({ start: restore(box.start), shape }), box.shape, reorder(stridesOf(shape)));
    }),
  });
}

export function bounded(grid: ChargeGrid, axes: readonly number[]): ChargeGrid {
  const { structure, shape } = grid;
  const cell = boundedCell(grid.cell, (axis) => !axes.includes(axis));
  // A cube gives its atoms no lattice but its own box, and they should have no images past that either.
  const sharesBox = structure?.cell?.vectors.every((vector, axis) =>
    isSameSpan(vector, cell.vectors[axis], shape[axis]),
  );
  return grid.with({ cell, structure: sharesBox ? structure?.with({ cell }) : structure });
}

export function requireRepeatable({ periodic }: Pick<Cell, 'periodic'>, repeats: Shape): void {
  const axis = repeats.findIndex((count, each) => count > 1 && !periodic[each]);
  if (axis >= 0) throw badInput(`This grid ends along ${'abc'[axis]}, so it cannot be repeated that way.`);
}

/** The points that a stride leaves. */
export function strideShape(shape: Shape, stride: Shape): Shape {
  if (shape.some((count, axis) => count % stride[axis] !== 0)) {
    throw badInput(
      `A stride of ${describeShape(stride)} does not divide ${describeShape(shape)} points, so what is left would not repeat with the cell. Choose one that does, or resample the grid.`,
    );
  }
  return vectorOf((axis) => shape[axis] / stride[axis]);
}

export function thinned(grid: ChargeGrid, stride: Shape): ChargeGrid {
  if (stride.every((each) => each === 1)) return grid;
  return grid.with({
    shape: strideShape(grid.shape, stride),
    ...viewed(grid, async (part, box) => {
      const start = vectorOf((axis) => box.start[axis] * stride[axis]);
      const shape = vectorOf((axis) => (box.shape[axis] - 1) * stride[axis] + 1);
      const strides = vectorOf((axis) => stridesOf(shape)[axis] * stride[axis]);
      return gather(await part.read({ start, shape }), box.shape, strides);
    }),
  });
}

export function repeated(grid: ChargeGrid, repeats: Shape, maxAtoms?: number): ChargeGrid {
  if (repeats.every((each) => each === 1)) return grid;
  requireRepeatable(grid.cell, repeats);
  return grid.with({
    shape: vectorOf((axis) => grid.shape[axis] * repeats[axis]),
    cell: new Cell(
      matrixOf((axis) => scale(grid.cell.vectors[axis], repeats[axis])),
      grid.cell.periodic,
    ),
    structure: grid.structure?.with({ cell: grid.cell }).supercell(repeats, 'TILE', maxAtoms),
    ...viewed(grid, (part, box) => readWindow(part, grid.shape, box)),
  });
}

export async function resampled(
  grid: ChargeGrid,
  onto: GridGeometry,
  interpolation: Interpolation,
): Promise<ChargeGrid> {
  const { shape, cell, origin } = onto;
  const first = grid.indicesAt(origin);
  const [across, u, v] = onto.steps.map((step) => grid.indexStep(step));
  const interpolate = async (part: GridValues): Promise<Float64Array> => {
    const values = new Float64Array(onto.pointCount);
    for (let i = 0; i < shape[0]; i++) {
      const raster = { shape: [shape[1], shape[2]], first: add(first, scale(across, i)), u, v } as const;
      values.set(await sample(part, grid, raster, interpolation), i * shape[1] * shape[2]);
    }
    return values;
  };
  const { real, imaginary } = grid.with({ real: await grid.values(), imaginary: await grid.imaginaryValues() });
  return grid.with({
    shape,
    cell,
    origin,
    real: await interpolate(real),
    imaginary: imaginary && (await interpolate(imaginary)),
  });
}
