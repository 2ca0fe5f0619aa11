import { invert } from '../math/matrix.js';
import { matrixAt } from './frames.js';

/** The mean of the cells of some frames, in which atoms can be followed without the cell's own motion. */
export class MeanCell {
  /** Whether the cells differ at all. */
  readonly changes: boolean;
  readonly #mean = new Float64Array(9);
  #inverses: Float64Array | undefined;

  /** `cells` has nine numbers for each frame. */
  constructor(private readonly cells: Float64Array) {
    this.changes = cells.some((value, at) => value !== cells[at % 9]);
    cells.forEach((value, at) => (this.#mean[at % 9] += (9 * value) / cells.length));
  }

  /** In bohr²: about the MSD, at long lags, of evenly spread atoms that only move with the cell. */
  get squaredDisplacement(): number {
    const { cells } = this;
    const variance = (9 * cells.reduce((sum, value, at) => sum + (value - this.#mean[at % 9]) ** 2, 0)) / cells.length;
    return (2 * variance) / 3;
  }

  /** Its nine numbers, once for each frame. */
  repeated(): Float64Array {
    return this.cells.map((_, at) => this.#mean[at % 9]);
  }

  /** Moves an atom of each frame to the same fractional position in this cell. */
  place([x, y, z]: readonly Float64Array[]): void {
    const [mean, inverses] = [this.#mean, (this.#inverses ??= this.#invertAll())];
    for (let frame = 0, at = 0; frame < x.length; frame++, at += 9) {
      const a = x[frame] * inverses[at] + y[frame] * inverses[at + 3] + z[frame] * inverses[at + 6];
      const b = x[frame] * inverses[at + 1] + y[frame] * inverses[at + 4] + z[frame] * inverses[at + 7];
      const c = x[frame] * inverses[at + 2] + y[frame] * inverses[at + 5] + z[frame] * inverses[at + 8];
      x[frame] = a * mean[0] + b * mean[3] + c * mean[6];
      y[frame] = a * mean[1] + b * mean[4] + c * mean[7];
      z[frame] = a * mean[2] + b * mean[5] + c * mean[8];
    }
  }

  #invertAll(): Float64Array {
    const inverses = new Float64Array(this.cells.length);
    for (let at = 0; at < inverses.length; at += 9) inverses.set(invert(matrixAt(this.cells, at / 9)).flat(), at);
    return inverses;
  }
}
