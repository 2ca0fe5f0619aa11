// A structure as the server gives it. Lengths are in Å.
import type { Vector } from './vector.js';

export interface Species {
  readonly index: number;
  readonly label: string;
  readonly element: string | null;
  readonly covalentRadius: number | null;
  readonly isGhost: boolean;
}

export interface Atom {
  readonly number: number;
  readonly species: Species;
  readonly position: Vector;
}

/** Between two places in a list. `image` is the cell vectors to add to `to`. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly image: Vector;
  /** Such a bond counts for polyhedra, but has no stick. */
  readonly isHidden?: boolean;
}

export interface Bond extends Link {
  readonly length: number;
}

export interface Cell {
  readonly origin: Vector;
  readonly vectors: readonly Vector[];
  readonly periodic: readonly boolean[];
}

export interface Model {
  readonly species: readonly Species[];
  readonly atoms: readonly Atom[];
  readonly bonds: readonly Bond[];
  readonly cell: Cell | null;
}
