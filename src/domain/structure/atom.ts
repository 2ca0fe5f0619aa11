import { badInput, requirePositive } from '../errors.js';
import type { Hit } from '../geometry/neighbour-index.js';
import { subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import type { AtomFilter } from './atom-filter.js';
import type { Orbital, Species } from './species.js';
import type { Structure } from './structure.js';

export interface Neighbour {
  readonly atom: Atom;
  readonly distance: number;
  /** From the central atom to this image of the neighbour. */
  readonly vector: Vector;
  /** Cell vectors to add to the neighbour's position to reach this image. */
  readonly image: Vector;
}

/** The `k` nearest, all within `cutoff` bohr, or with both the `k` nearest of those. */
export interface NeighbourQuery {
  readonly k?: number | null;
  readonly cutoff?: number | null;
  readonly where?: AtomFilter | null;
}

/** A view of one row of a structure. */
export class Atom {
  constructor(
    readonly structure: Structure,
    /** From 0; users count by `number`. */
    readonly index: number,
  ) {}

  get number(): number {
    return this.index + 1;
  }

  get speciesNumber(): number {
    return this.structure.speciesIndices[this.index] + 1;
  }

  get species(): Species {
    return this.structure.species[this.speciesNumber - 1];
  }

  get element(): string | null {
    return this.species.element;
  }

  get position(): Vector {
    return vectorAt(this.structure.positions, this.index);
  }

  /** Wrapped into [0, 1). */
  get fractional(): Vector | null {
    return this.structure.cell?.toWrappedFractional(this.position) ?? null;
  }

  get canMove(): readonly boolean[] {
    return [0, 1, 2].map((axis) => !this.structure.fixed?.[3 * this.index + axis]);
  }

  get force(): Vector | null {
    return this.#vectorIn(this.structure.forces);
  }

  get velocity(): Vector | null {
    return this.#vectorIn(this.structure.velocities);
  }

  get momentVector(): Vector | null {
    return this.#vectorIn(this.structure.momentVectors);
  }

  get electrons(): number | null {
    return this.#valueIn(this.structure.electrons);
  }

  get moment(): number | null {
    return this.#valueIn(this.structure.moments);
  }

  /** Among all the structure's support functions, from 1. */
  get firstOrbital(): number | null {
    const offsets = this.structure.orbitalOffsets;
    return offsets && offsets[this.index] + 1;
  }

  get lastOrbital(): number | null {
    return this.structure.orbitalOffsets?.[this.index + 1] ?? null;
  }

  /** Its support functions, where those are the ion file's orbitals; null for multi-site functions. */
  get orbitals(): Orbital[] | null {
    const { orbitals, orbitalCount } = this.species;
    return orbitals?.length === orbitalCount ? orbitals : null;
  }

  /** Nearest first, ties by atom number. A cell thinner than the cutoff yields several images of one atom. */
  neighbours({ k, cutoff, where }: NeighbourQuery): Neighbour[] {
    if (k == null && cutoff == null)
      throw badInput('Give `k` (how many neighbours) or `cutoff` (within what distance).');
    if (k != null && !(Number.isInteger(k) && k >= 0)) throw badInput('`k` must be a whole number, and not negative.');
    const radius = cutoff == null ? Infinity : requirePositive(cutoff, '`cutoff`');
    const index = this.structure.neighbourIndex(where);
    const hits =
      k == null ? index.within(this.position, radius, this.index) : index.nearest(this.position, k, this.index, radius);
    return hits.map((hit) => this.#neighbourOf(hit));
  }

  #neighbourOf({ index, distance, vector }: Hit): Neighbour {
    const atom = new Atom(this.structure, index);
    const shift = this.structure.cell?.toFractional(subtract(vector, subtract(atom.position, this.position)));
    return { atom, distance, vector, image: vectorOf((axis) => Math.round(shift?.[axis] ?? 0) + 0) };
  }

  #vectorIn(column: Float64Array | null): Vector | null {
    const vector = column && vectorAt(column, this.index);
    return vector?.every(Number.isFinite) ? vector : null;
  }

  #valueIn(column: Float64Array | null): number | null {
    return column && Number.isFinite(column[this.index]) ? column[this.index] : null;
  }
}
