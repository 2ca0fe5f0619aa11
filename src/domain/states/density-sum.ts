import { UserError } from '../errors.js';
import { countOf } from '../grid/geometry.js';
import { reportProgress } from '../progress.js';
import { shareOut } from '../shared-work.js';
import { BLOCK_SUMMING } from './block-summing.js';
import { BLOCK_POINTS, blockCount, type PointMesh } from './blocks.js';
import { forEachRow } from '../arrays/rows.js';
import type { State, Wavefunctions } from './wavefunctions.js';

/** factor × |ψ|² of a state that was written. */
export interface Term {
  readonly state: State;
  readonly factor: number;
}

/** Of the coefficients held at once. Where there are more, the orbitals are evaluated again for each such batch. */
const BATCH_BYTES = 1 << 26;
const COMPLEX_BYTES = 16;
/** A few milliseconds of work for a thread. */
const BLOCKS_AT_ONCE = 4;

export function requireDensities({ densityProblem }: Wavefunctions): void {
  if (densityProblem)
    throw new UserError('NOT_AVAILABLE', `No density can be calculated from these states. ${densityProblem}`);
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
    .flatMap((each, sum) => each.map((term) => ({ ...term, sum })))
    .sort(({ state: a }, { state: b }) => a.kPoint - b.kPoint || a.spin - b.spin || a.band - b.band);
  const { structure, basis, orbitalCount, orbitalOffsets, eigenvalues } = wavefunctions;
  const { cell, positions, speciesIndices } = structure;
  const { shape, origin, steps, lifts } = mesh;
  const common = {
    basis: { basis, cell: cell!.toRecord(), positions, speciesIndices, orbitalOffsets },
    mesh: { shape, origin, steps, lifts },
    kVectors: eigenvalues.kPoints.vectors!,
    sumCount: sums.length,
  };
  const batchSize = Math.ceil(batchBytes / (COMPLEX_BYTES * orbitalCount));
  for (let first = 0; first < terms.length; first += batchSize) {
    const batch = terms.slice(first, first + batchSize);
    const summing = {
      ...common,
      terms: batch.map(({ state, factor, sum }) => ({ kPoint: state.kPoint - 1, factor, sum })),
      coefficients: await coefficientsOf(wavefunctions, batch),
    };
    await shareOut(BLOCK_SUMMING, summing, groupsOfBlocks(mesh), (blocks) => {
      for (const { indices, values } of blocks) {
        for (const [sum, target] of targets.entries())
          for (let point = 0; point < indices.length; point++)
            target[indices[point]] += values[sum * BLOCK_POINTS + point];
      }
    });
  }
  return targets;
}

function* groupsOfBlocks(mesh: PointMesh): Generator<number[]> {
  const count = blockCount(mesh);
  for (let first = 0; first < count; first += BLOCKS_AT_ONCE) {
    reportProgress('Summing orbitals', first / count);
    yield Array.from({ length: Math.min(BLOCKS_AT_ONCE, count - first) }, (_, at) => first + at);
  }
}

async function coefficientsOf({ spins, orbitalCount }: Wavefunctions, terms: readonly Term[]): Promise<Float64Array> {
  const width = 2 * orbitalCount;
  const coefficients = new Float64Array(terms.length * width);
  for (const [spin, written] of spins.entries()) {
    const places = [...terms.keys()].filter((place) => terms[place].state.spin === spin);
    if (places.length === 0) continue;
    const rows = places.map((place) => terms[place].state.row!);
    await forEachRow(written!.coefficients, width, rows, (values, at) => coefficients.set(values, places[at] * width));
  }
  return coefficients;
}
