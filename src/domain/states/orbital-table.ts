import { NeighbourIndex, type Hit } from '../geometry/neighbour-index.js';
import { harmonicIndex, HIGHEST_L, solidHarmonics } from '../math/harmonics.js';
import { UniformSpline } from '../math/spline.js';
import { add, type Vector } from '../math/vector.js';
import { Cell, type CellRecord } from '../structure/cell.js';
import { BLOCK_POINTS, type Block } from './blocks.js';
import type { Wavefunctions } from './wavefunctions.js';

/** The atoms with their orbitals, as plain data. */
export interface PlacedBasis extends Pick<Wavefunctions, 'basis'> {
  readonly cell: CellRecord;
  readonly positions: Float64Array;
  readonly speciesIndices: Uint16Array;
  readonly orbitalOffsets: Int32Array;
}

interface Shell {
  readonly l: number;
  readonly radial: UniformSpline;
  /** Among the orbitals of its atom. */
  readonly firstOrbital: number;
}

/** One shell of one periodic image of an atom, on the points of a block. */
interface Contribution {
  readonly position: Vector;
  readonly firstRow: number;
  readonly orbitalCount: number;
  /** Where its values start: the points of the block, for each m in turn. */
  readonly start: number;
}

const HARMONICS = (HIGHEST_L + 1) ** 2;

/** The values of the orbitals that reach a block of points. They are found once, and serve every state. */
export class OrbitalTable {
  /** For each row of the block's Bloch sums, its orbital's place among the coefficients. */
  readonly orbitals: number[] = [];
  readonly contributions: Contribution[] = [];
  readonly #shells: readonly (readonly Shell[])[];
  readonly #reach: number;
  readonly #atoms: NeighbourIndex;
  readonly #rowOfOrbital = new Map<number, number>();

  readonly #distances = new Float64Array(BLOCK_POINTS);
  readonly #harmonics = Array.from({ length: BLOCK_POINTS }, () => new Float64Array(HARMONICS));
  #values = new Float64Array(0);
  #filled = 0;

  constructor(private readonly placed: PlacedBasis) {
    const { basis, cell, positions } = placed;
    this.#shells = basis.map((functions) => {
      let count = 0;
      return functions.map(({ l, step, values }) => {
        const firstOrbital = count;
        count += 2 * l + 1;
        return { l, radial: new UniformSpline(step, values), firstOrbital };
      });
    });
    this.#reach = Math.max(0, ...this.#shells.flat().map(({ radial }) => radial.end));
    this.#atoms = new NeighbourIndex(positions, Cell.fromRecord(cell));
  }

  get values(): Float64Array {
    return this.#values.subarray(0, this.#filled);
  }

  moveTo(block: Block): void {
    this.orbitals.length = this.contributions.length = this.#filled = 0;
    this.#rowOfOrbital.clear();
    for (const image of this.#atoms.within(block.centre, block.radius + this.#reach)) this.#addImage(block, image);
  }

  #addImage({ indices, offsets, centre, radius }: Block, { index: atom, vector, distance }: Hit): void {
    const { speciesIndices, orbitalOffsets } = this.placed;
    const shells = this.#shells[speciesIndices[atom]].filter(({ radial }) => radial.end > distance - radius);
    if (shells.length === 0) return;
    const highestL = shells.at(-1)!.l;
    let nearest = Infinity;
    for (let point = 0; point < indices.length; point++) {
      const x = offsets[3 * point] - vector[0];
      const y = offsets[3 * point + 1] - vector[1];
      const z = offsets[3 * point + 2] - vector[2];
      nearest = Math.min(nearest, (this.#distances[point] = Math.sqrt(x * x + y * y + z * z)));
      solidHarmonics(highestL, x, y, z, this.#harmonics[point]);
    }
    const position = add(centre, vector);
    for (const shell of shells) {
      if (shell.radial.end <= nearest) continue;
      const orbitalCount = 2 * shell.l + 1;
      const firstRow = this.#rowOf(orbitalOffsets[atom] + shell.firstOrbital, orbitalCount);
      this.contributions.push({ position, firstRow, orbitalCount, start: this.#tabulate(shell, indices.length) });
    }
  }

  #rowOf(firstOrbital: number, orbitalCount: number): number {
    let row = this.#rowOfOrbital.get(firstOrbital);
    if (row === undefined) {
      this.#rowOfOrbital.set(firstOrbital, (row = this.orbitals.length));
      for (let at = 0; at < orbitalCount; at++) this.orbitals.push(firstOrbital + at);
    }
    return row;
  }

  #tabulate({ l, radial }: Shell, pointCount: number): number {
    const start = this.#filled;
    this.#filled += (2 * l + 1) * BLOCK_POINTS;
    if (this.#filled > this.#values.length) {
      const larger = new Float64Array(2 * this.#filled);
      larger.set(this.#values);
      this.#values = larger;
    }
    const values = this.#values;
    for (let point = 0; point < pointCount; point++) {
      const size = radial.at(this.#distances[point]);
      const harmonics = this.#harmonics[point];
      // CONQUEST's functions of m = −2 are the negatives of the usual ones.
      for (let m = -l; m <= l; m++)
        values[start + (m + l) * BLOCK_POINTS + point] = (m === -2 ? -size : size) * harmonics[harmonicIndex(l, m)];
    }
    return start;
  }
}
