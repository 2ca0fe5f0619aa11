import type { ArraySink } from '../arrays/array-source.js';
import type { Vector } from '../math/vector.js';
import type { Dataset } from '../run/dataset.js';
import { Cell, type CellRecord } from '../structure/cell.js';
import { Structure, type StructureRecord } from '../structure/structure.js';
import { brickRunsOf, brickValues, BrickWriter, type Bricks } from './bricks.js';
import { ChargeGrid, type ChargeGridData, type GridQuantity } from './charge-grid.js';
import type { Shape } from './geometry.js';
import type { GridSummary } from './summary.js';
import { copyOverlap } from './values.js';

export const GRID_DATASET = 'grid';

const POINTS_AT_ONCE = 1 << 21;

export interface GridRecord extends Bricks {
  readonly name: string;
  readonly quantity: GridQuantity;
  readonly shape: Shape;
  readonly cell: CellRecord;
  readonly origin: Vector;
  readonly structure: StructureRecord | null;
}

/** All of a grid but its values. */
export type GridHeader = Omit<ChargeGridData, 'real' | 'imaginary'>;

/** A real grid as a run keeps it: in bricks, with its summary known. */
export class StoredGrid extends ChargeGrid implements Dataset {
  readonly kind = GRID_DATASET;

  constructor(
    header: GridHeader,
    readonly bricks: Bricks,
  ) {
    super({ ...header, real: brickValues(bricks, header.shape) });
  }

  /** Writes a grid's real part to a sink. */
  static async of(grid: ChargeGrid, sink: ArraySink): Promise<StoredGrid> {
    const writer = new BrickWriter(grid.shape, sink);
    for (const box of brickRunsOf(grid.shape, POINTS_AT_ONCE)) {
      const values = await grid.real.read(box);
      await writer.appendFrom(box, (part, target) => copyOverlap(values, box, target, part));
    }
    const { name, quantity, shape, cell, origin, structure } = grid;
    return new StoredGrid({ name, quantity, shape, cell, origin, structure }, await writer.close());
  }

  static fromRecord({ brickShape, source, summary, cell, structure, ...header }: GridRecord): StoredGrid {
    return new StoredGrid(
      { ...header, cell: Cell.fromRecord(cell), structure: structure && Structure.fromRecord(structure) },
      { brickShape, source, summary },
    );
  }

  override summary(): Promise<GridSummary> {
    return Promise.resolve(this.bricks.summary);
  }

  toRecord(): GridRecord {
    const { name, quantity, shape, cell, origin, structure, bricks } = this;
    return {
      name,
      quantity,
      shape,
      cell: cell.toRecord(),
      origin,
      structure: structure?.toRecord() ?? null,
      ...bricks,
    };
  }
}
