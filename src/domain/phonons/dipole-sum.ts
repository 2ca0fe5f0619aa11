// The long-range forces between the dipoles of displaced ions: Gonze and Lee, Phys. Rev. B 55, 10355 (1997). Only the
// reciprocal part of the Ewald sum is needed. The rest is short-ranged, and stays among the force constants.

import type { ComplexMatrix } from '../math/hermitian.js';
import { apply, invert, matrixOf } from '../math/matrix.js';
import { add, dot, norm, vectorAt, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import type { Structure } from '../structure/structure.js';
import type { Polarity } from './born-charges.js';
import type { ForceConstants } from './force-constants.js';
import type { SupercellSymmetry } from './supercell-symmetry.js';

/** About this many reciprocal vectors have a weight over exp(−MAX_EXPONENT). phonopy splits the sum there too. */
const VECTORS = 300;
const MAX_EXPONENT = Math.log(1e10);
/** In 1/bohr. */
const AT_GAMMA = 1e-6;

export class DipoleSum {
  /** Four times the square of Ewald's parameter. */
  readonly #width: number;
  readonly #reciprocal: Cell;

  constructor(
    private readonly polarity: Polarity,
    private readonly primitive: Structure,
    private readonly masses: readonly number[],
  ) {
    const { dielectric } = polarity;
    const radius = 2 * Math.PI * Math.cbrt((3 * VECTORS) / (4 * Math.PI * primitive.cell!.volume));
    this.#width = (radius ** 2 * (dielectric[0][0] + dielectric[1][1] + dielectric[2][2])) / 3 / MAX_EXPONENT;
    this.#reciprocal = new Cell(primitive.cell!.reciprocal);
  }

  /** Takes out what the supercell's own periodic dipoles gave to its force constants. */
  subtractFrom(constants: ForceConstants, { supercell, rows, siteOf }: SupercellSymmetry): void {
    const { atomCount, positions, cell } = supercell;
    const [cos, sin, dipoles] = [atomCount, atomCount, 3 * rows.length].map((length) => new Float64Array(length));
    for (const [k, weight] of this.#terms(cell!, [0, 0, 0])) {
      for (let row = 0; row < atomCount; row++) {
        const angle = dot(k, vectorAt(positions, row));
        cos[row] = Math.cos(angle);
        sin[row] = Math.sin(angle);
      }
      for (const [site, charge] of this.polarity.charges.entries()) dipoles.set(apply(k, charge), 3 * site);
      for (let site = 0, at = 0; site < rows.length; site++) {
        for (let row = 0; row < atomCount; row++) {
          const factor = weight * (cos[row] * cos[rows[site]] + sin[row] * sin[rows[site]]);
          for (let i = 0; i < 3; i++)
            for (let j = 0; j < 3; j++)
              constants[at++] -= factor * dipoles[3 * site + i] * dipoles[3 * siteOf[row] + j];
        }
      }
    }
  }

  /** At Γ the macroscopic field depends on the `direction` from which q comes, and is left out without one. */
  addTo({ size, re, im }: ComplexMatrix, q: Vector, direction?: Vector | null): void {
    const { cell, positions } = this.primitive;
    const nearest = this.#reciprocal.minimumImage(q);
    const [dr, di] = [new Float64Array(size), new Float64Array(size)];
    const addTerm = (along: Vector, k: Vector, weight: number): void => {
      for (const [site, charge] of this.polarity.charges.entries()) {
        const dipole = apply(along, charge);
        const angle = dot(k, vectorAt(positions, site));
        const root = Math.sqrt(this.masses[site]);
        const cos = Math.cos(angle) / root;
        const sin = Math.sin(angle) / root;
        for (let axis = 0; axis < 3; axis++) {
          dr[3 * site + axis] = dipole[axis] * cos;
          di[3 * site + axis] = dipole[axis] * sin;
        }
      }
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          re[i * size + j] += weight * (dr[i] * dr[j] + di[i] * di[j]);
          im[i * size + j] += weight * (di[i] * dr[j] - dr[i] * di[j]);
        }
      }
    };
    for (const [k, weight] of this.#terms(cell!, nearest)) addTerm(k, k, weight);
    if (direction && norm(direction) > 0 && norm(nearest) <= AT_GAMMA)
      addTerm(direction, nearest, (4 * Math.PI) / (cell!.volume * this.#screened(direction)));
  }

  #screened(k: Vector): number {
    return dot(k, apply(k, this.polarity.dielectric));
  }

  /** Each q + G but zero, with its weight. */
  *#terms(cell: Cell, q: Vector): Generator<[Vector, number]> {
    const reduced = new Cell(matrixOf((axis) => cell.reducedBasis[axis]));
    const { reciprocal, vectors, volume } = reduced;
    const inverse = invert(this.polarity.dielectric);
    const limit = MAX_EXPONENT * this.#width;
    const [as, bs, cs] = vectors.map((vector) => {
      const [reach, centre] = [Math.sqrt(limit * dot(vector, apply(vector, inverse))), -dot(q, vector)];
      const [low, high] = [Math.ceil((centre - reach) / (2 * Math.PI)), Math.floor((centre + reach) / (2 * Math.PI))];
      return Array.from({ length: high - low + 1 }, (_, at) => low + at);
    });
    for (const a of as) {
      for (const b of bs) {
        for (const c of cs) {
          const k = add(q, apply([a, b, c], reciprocal));
          const screened = this.#screened(k);
          if (screened <= limit && norm(k) > AT_GAMMA)
            yield [k, (4 * Math.PI * Math.exp(-screened / this.#width)) / (volume * screened)];
        }
      }
    }
  }
}
