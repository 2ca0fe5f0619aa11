import { UserError } from '../errors.js';
import { countOf } from '../grid/geometry.js';
import { vectorAt } from '../math/vector.js';
import { BLOCK_POINTS, blocksOf, type Block, type PointMesh } from './blocks.js';
import { createKernel, TILE_POINTS, TILE_VALUES, type Kernel } from './kernel.js';
import { OrbitalTable } from './orbital-table.js';
import { forEachRow } from './rows.js';
import type { State, Wavefunctions } from './wavefunctions.js';

/** factor × |ψ|² of a state that was written. */
export interface Term {
  readonly state: State;
  readonly factor: number;
}

interface PlacedTerm extends Term {
  readonly target: Float64Array;
}

/** Of the coefficients held at once. Where there are more, the orbitals are evaluated again for each such batch. */
const BATCH_BYTES = 1 << 28;
const COMPLEX_BYTES = 16;

export function requireDensities({ densityProblem }: Wavefunctions): void {
  if (densityProblem) throw new UserError('NOT_AVAILABLE', `No density can be made of these states. ${densityProblem}`);
}

/** The values of several sums of terms at the points of a mesh, in one pass over the orbitals. */
export async function sumDensities(
  wavefunctions: Wavefunctions,
  sums: readonly (readonly Term[])[],
  mesh: PointMesh,
  batchBytes = BATCH_BYTES,
): Promise<Float64Array[]> {
  requireDensities(wavefunctions);
  const targets = sums.map(() => new Float64Array(countOf(mesh.shape)));
  const terms = sums
    .flatMap((sum, at) => sum.map((term) => ({ ...term, target: targets[at] })))
    .sort(({ state: a }, { state: b }) => a.kPoint - b.kPoint || a.spin - b.spin || a.band - b.band);
  const table = new OrbitalTable(wavefunctions);
  const batchSize = Math.ceil(batchBytes / (COMPLEX_BYTES * wavefunctions.bandCount));
  for (let first = 0; first < terms.length; first += batchSize) {
    const batch = new Batch(wavefunctions, terms.slice(first, first + batchSize));
    await batch.load();
    for (const block of blocksOf(mesh)) batch.addTo(block, table);
  }
  return targets;
}

/** Terms in order of k-point, with their coefficients in a kernel's memory. */
class Batch {
  readonly #kernel: Kernel;
  readonly #psi: Float64Array;
  readonly #blochSums: Float64Array;
  readonly #coefficients: Float64Array;
  readonly #offsets: Int32Array;
  /** The doubles of one state. */
  readonly #width: number;

  constructor(
    private readonly wavefunctions: Wavefunctions,
    private readonly terms: readonly PlacedTerm[],
  ) {
    const orbitalCount = wavefunctions.bandCount;
    this.#width = 2 * orbitalCount;
    const blochStart = 2 * BLOCK_POINTS;
    const coefficientStart = blochStart + BLOCK_POINTS * this.#width;
    const end = coefficientStart + terms.length * this.#width;
    this.#kernel = createKernel(8 * end + 4 * orbitalCount);
    const doubles = new Float64Array(this.#kernel.memory.buffer);
    this.#psi = doubles.subarray(0, blochStart);
    this.#blochSums = doubles.subarray(blochStart, coefficientStart);
    this.#coefficients = doubles.subarray(coefficientStart, end);
    this.#offsets = new Int32Array(doubles.buffer, 8 * end, orbitalCount);
  }

  async load(): Promise<void> {
    for (const [spin, written] of this.wavefunctions.spins.entries()) {
      const places = [...this.terms.keys()].filter((place) => this.terms[place].state.spin === spin);
      if (places.length === 0) continue;
      const rows = places.map((place) => this.terms[place].state.row!);
      await forEachRow(written!.coefficients, this.#width, rows, (values, at) =>
        this.#coefficients.set(values, places[at] * this.#width),
      );
    }
  }

  addTo(block: Block, table: OrbitalTable): void {
    table.moveTo(block);
    const { orbitals } = table;
    if (orbitals.length === 0) return;
    for (let row = 0; row < orbitals.length; row++) this.#offsets[row] = COMPLEX_BYTES * orbitals[row];
    const { terms } = this;
    const kVectors = this.wavefunctions.eigenvalues.kPoints.vectors!;
    for (let at = 0; at < terms.length; at++) {
      const { kPoint } = terms[at].state;
      if (at === 0 || kPoint !== terms[at - 1].state.kPoint)
        table.writeBlochSums(vectorAt(kVectors, kPoint - 1), this.#blochSums);
      this.#addTerm(at, block.indices, orbitals.length);
    }
  }

  #addTerm(at: number, indices: readonly number[], rowCount: number): void {
    const { factor, target } = this.terms[at];
    const { combine } = this.#kernel;
    const psi = this.#psi;
    const offsets = this.#offsets.byteOffset;
    const coefficients = this.#coefficients.byteOffset + 8 * at * this.#width;
    const [blochSums, psiAddress] = [this.#blochSums.byteOffset, psi.byteOffset];
    const tileBytes = 8 * TILE_VALUES;
    for (let tile = 0; tile * TILE_POINTS < indices.length; tile++) {
      const table = blochSums + tile * rowCount * tileBytes;
      combine(table, offsets, offsets + 4 * rowCount, coefficients, psiAddress + tile * tileBytes);
    }
    for (let point = 0; point < indices.length; point++) {
      const place = 2 * point - (point % TILE_POINTS);
      const re = psi[place];
      const im = psi[place + TILE_POINTS];
      target[indices[point]] += factor * (re * re + im * im);
    }
  }
}
