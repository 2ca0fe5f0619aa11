import { latticeSteps } from '../geometry/lattice-reduction.js';
import { complexMatrix, type ComplexMatrix } from '../math/hermitian.js';
import { add, dot, norm, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import type { ForceConstants } from './force-constants.js';
import type { SupercellSymmetry } from './supercell-symmetry.js';

/**
 * The Fourier sum of the force constants. Each acts between the nearest images of its atoms, and is shared among
 * images that are equally near. Phases are those of lattice vectors, so the matrix is periodic in q.
 */
export class DynamicalMatrix {
  readonly #size: number;
  readonly #vectors: Vector[] = [];
  /** For each term, the corner of its block in the matrix and the number of its lattice vector. */
  readonly #terms: Int32Array;
  readonly #blocks: Float64Array;

  constructor(constants: ForceConstants, symmetry: SupercellSymmetry, primitive: Structure, masses: readonly number[]) {
    const { supercell, siteOf, lattice, tolerance } = symmetry;
    const { atomCount, positions, cell } = supercell;
    const steps = latticeSteps(cell!.reducedBasis).flatMap((step) => [step, scale(step, -1)]);
    const numbers = new Map<string, number>();
    const [terms, blocks]: number[][] = [[], []];
    this.#size = 3 * masses.length;
    for (const site of masses.keys()) {
      for (let row = 0; row < atomCount; row++) {
        const other = siteOf[row];
        if (other > site) continue;
        const nearest = cell!.minimumImage(subtract(vectorAt(positions, row), symmetry.positionOf(site)));
        const reach = norm(nearest) + tolerance;
        const images = [nearest];
        for (const step of steps) if (norm(add(nearest, step)) <= reach) images.push(add(nearest, step));
        const offset = subtract(vectorAt(primitive.positions, site), vectorAt(primitive.positions, other));
        const weight = 1 / (images.length * Math.sqrt(masses[site] * masses[other]));
        for (const image of images) {
          const [a, b, c] = lattice.toFractional(add(image, offset)).map(Math.round);
          const key = `${a} ${b} ${c}`;
          if (!numbers.has(key)) numbers.set(key, this.#vectors.push(lattice.toCartesian([a, b, c])) - 1);
          terms.push(3 * (site * this.#size + other), numbers.get(key)!);
          for (let at = 0; at < 9; at++) blocks.push(weight * constants[9 * (site * atomCount + row) + at]);
        }
      }
    }
    this.#terms = Int32Array.from(terms);
    this.#blocks = Float64Array.from(blocks);
  }

  /** Its lower triangle, in Ha/(bohr² u). */
  at(q: Vector): ComplexMatrix {
    const [size, terms, blocks, vectors] = [this.#size, this.#terms, this.#blocks, this.#vectors];
    const matrix = complexMatrix(size);
    const { re, im } = matrix;
    const phases = new Float64Array(2 * vectors.length);
    for (let at = 0; at < vectors.length; at++) {
      const angle = dot(q, vectors[at]);
      phases[2 * at] = Math.cos(angle);
      phases[2 * at + 1] = Math.sin(angle);
    }
    for (let term = 0, from = 0; term < terms.length; term += 2) {
      const cos = phases[2 * terms[term + 1]];
      const sin = phases[2 * terms[term + 1] + 1];
      for (let i = 0, to = terms[term]; i < 3; i++, to += size) {
        for (let j = 0; j < 3; j++, from++) {
          re[to + j] += cos * blocks[from];
          im[to + j] += sin * blocks[from];
        }
      }
    }
    return matrix;
  }
}
