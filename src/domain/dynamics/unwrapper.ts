import { invert, transpose } from '../math/matrix.js';
import { norm } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { matrixAt } from './frames.js';

/** Moves of half a cell cannot be told from their images, and where some reach a quarter, others may be that long. */
const SAFE_SHARE = 0.25;

/** Undoes the wrapping of atoms into a cell that may change from frame to frame. */
export class Unwrapper {
  /** The longest move met from one frame to the next, as a share of a cell vector, if any was past `SAFE_SHARE`. */
  longestMove: number | null = null;
  readonly #inverses: Float64Array;
  /** For each frame, the squared length under which a move is surely the shortest image, and safe. */
  readonly #safe: Float64Array;
  #last: { frame: number; cell: Cell } | undefined;

  /** `cells` has nine numbers for each frame. */
  constructor(private readonly cells: Float64Array) {
    this.#inverses = new Float64Array(cells.length);
    this.#safe = new Float64Array(cells.length / 9).map((_, frame) => {
      const duals = transpose(invert(matrixAt(cells, frame)));
      this.#inverses.set(duals.flat(), 9 * frame);
      return (SAFE_SHARE / Math.max(...duals.map(norm))) ** 2;
    });
  }

  /** Turns an atom's positions into its displacements since the first frame: the sum of its shortest moves. */
  unwrap([x, y, z]: readonly Float64Array[]): void {
    const [cells, inverses, safe] = [this.cells, this.#inverses, this.#safe];
    let [lastX, lastY, lastZ] = [x[0], y[0], z[0]];
    x[0] = y[0] = z[0] = 0;
    for (let frame = 1; frame < x.length; frame++) {
      let dx = x[frame] - lastX;
      let dy = y[frame] - lastY;
      let dz = z[frame] - lastZ;
      lastX = x[frame];
      lastY = y[frame];
      lastZ = z[frame];
      if (dx * dx + dy * dy + dz * dz > safe[frame]) {
        for (let at = 9 * frame; at < 9 * frame + 9; at += 3) {
          const turns = Math.round(dx * inverses[at] + dy * inverses[at + 1] + dz * inverses[at + 2]);
          dx -= turns * cells[at];
          dy -= turns * cells[at + 1];
          dz -= turns * cells[at + 2];
        }
        if (dx * dx + dy * dy + dz * dz > safe[frame]) [dx, dy, dz] = this.#shortest(frame, dx, dy, dz);
      }
      x[frame] = x[frame - 1] + dx;
      y[frame] = y[frame - 1] + dy;
      z[frame] = z[frame - 1] + dz;
    }
  }

  #shortest(frame: number, dx: number, dy: number, dz: number): readonly [number, number, number] {
    const known = this.#last?.frame;
    const { cells } = this;
    const isSame =
      known !== undefined && [0, 1, 2, 3, 4, 5, 6, 7, 8].every((at) => cells[9 * known + at] === cells[9 * frame + at]);
    if (!isSame) this.#last = { frame, cell: new Cell(matrixAt(cells, frame)) };
    const { cell } = this.#last!;
    const move = cell.minimumImage([dx, dy, dz]);
    const share = Math.max(...cell.toFractional(move).map(Math.abs));
    if (share > (this.longestMove ?? SAFE_SHARE)) this.longestMove = share;
    return move;
  }
}
