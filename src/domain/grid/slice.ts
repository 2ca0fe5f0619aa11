import type { Vector } from '../math/vector.js';

/** Points on a plane: (i, j) lies at origin + i·u + j·v, in bohr. */
export interface SliceFrame {
  readonly shape: readonly [number, number];
  readonly origin: Vector;
  readonly u: Vector;
  readonly v: Vector;
}

/** An image of an atom near a slice. */
export interface SliceAtom {
  readonly number: number;
  /** Its element, or its species' label. */
  readonly symbol: string;
  /** The (i, j) of its foot on the plane, not whole numbers as a rule. */
  readonly at: readonly [number, number];
  /** From the plane along u × v, in bohr. */
  readonly height: number;
}

/** Plain data, so that a worker can hand it over. Sample (i, j) is `values[i * shape[1] + j]`; NaN is lost. */
export interface Slice extends SliceFrame {
  readonly values: Float64Array;
  /** What a list that can hold no null has in place of a lost sample. Without it, there is no such list. */
  readonly standIn?: number;
  readonly atoms?: readonly SliceAtom[];
}

/** Values along a line, at distances in bohr. */
export interface Profile {
  readonly positions: Float64Array;
  readonly values: Float64Array;
}
