import { frameWidths } from '../../domain/dynamics/frames.js';
import type { Cell } from '../../domain/structure/cell.js';
import type { TableRow } from './table-writer.js';

/** A frame in internal units, from whichever file. */
export interface Frame {
  readonly step: number;
  readonly cell: Cell;
  readonly positions: Float64Array;
  readonly velocities?: Float64Array | null;
  readonly forces?: Float64Array | null;
  readonly stress?: Float64Array | null;
  readonly energy?: number | null;
  readonly estimate?: number;
  readonly halfStepEstimate?: number;
}

/** Lays out frames of one atom count as the rows of a table. Each row holds only until the next. */
export function* frameRows(frames: Iterable<Frame>): Generator<TableRow> {
  let layout: { widths: TableRow['widths']; values: Float64Array } | undefined;
  for (const { step, cell, positions, velocities, forces, stress, energy, estimate, halfStepEstimate } of frames) {
    layout ??= { widths: frameWidths(positions.length / 3), values: new Float64Array(21 + 3 * positions.length) };
    const { values } = layout;
    let at = 0;
    const put = (part: ArrayLike<number> | null | undefined, length: number): void => {
      if (part) values.set(part, at);
      else values.fill(NaN, at, at + length);
      at += length;
    };
    put(cell.vectors.flat(), 9);
    put(stress, 9);
    put([energy ?? NaN, estimate ?? NaN, halfStepEstimate ?? NaN], 3);
    for (const vectors of [positions, velocities, forces]) put(vectors, positions.length);
    yield { step, ...layout };
  }
}
