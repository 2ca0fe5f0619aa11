// Unfolding in a basis of atomic orbitals: Lee, Yamada-Takamura and Ozaki, J. Phys.: Condens. Matter 25, 345501 (2013).

import { UserError } from '../errors.js';
import { dot, vectorAt } from '../math/vector.js';
import { forEachRow } from '../arrays/rows.js';
import type { Wavefunctions } from '../states/wavefunctions.js';
import { requireWeights } from '../states/weights.js';
import type { PrimitiveCell } from './primitive-cell.js';

/** States whose sums are held at once. */
const BATCH = 64;

/** Why the states cannot be unfolded. */
export function requireUnfoldable(wavefunctions: Wavefunctions): void {
  requireWeights(wavefunctions);
  const problem = wavefunctions.spins.every((written) => written?.overlaps)
    ? wavefunctions.geometryProblem
    : 'An earlier conquestdb stored this run without S·c. Ingest its folder again.';
  if (problem) throw new UserError('NOT_AVAILABLE', `The bands cannot be unfolded. ${problem}`);
}

/**
 * For each species, names that its orbitals share with their counterparts in another. Shells are counted from the
 * outermost of each l, so that the 4s of a substitute goes with its host's 3s even if it has a semicore 3s too.
 */
function orbitalNames({ structure, basisProblem }: Wavefunctions): (string[] | undefined)[] {
  return structure.species.map(({ orbitals }) => {
    if (basisProblem || !orbitals) return undefined;
    const outermost = (l: number): number => Math.max(...orbitals.filter((each) => each.l === l).map(({ n }) => n));
    return orbitals.map(({ n, l, m, zeta }) => [outermost(l) - n, l, m, zeta].join());
  });
}

/** For each coefficient, the number of the primitive cell's orbital that it is a copy of. */
function primitiveOrbitals(wavefunctions: Wavefunctions, { siteOfAtom }: PrimitiveCell): [Int32Array, number] {
  const { orbitalOffsets: offsets, orbitalCount, structure } = wavefunctions;
  const names = orbitalNames(wavefunctions);
  const numbers = new Map<string, number>();
  const copyOf = new Int32Array(orbitalCount);
  for (const [atom, site] of siteOfAtom.entries()) {
    const uses = new Map<string | number, number>();
    for (let at = 0; at < offsets[atom + 1] - offsets[atom]; at++) {
      const name = names[structure.speciesIndices[atom]]?.[at] ?? at;
      uses.set(name, (uses.get(name) ?? 0) + 1);
      const key = `${site} ${name} ${uses.get(name)}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      copyOf[offsets[atom] + at] = numbers.get(key)!;
    }
  }
  return [copyOf, numbers.size];
}

/**
 * For each spin and each written state, in the order of their rows, the share of the state that has its k-point's
 * wave vector in the primitive cell: Re(conj(Σc) · Σ(S·c)) / N, with sums over the copies of each orbital.
 */
export async function spectralWeights(wavefunctions: Wavefunctions, cell: PrimitiveCell): Promise<Float64Array[]> {
  requireUnfoldable(wavefunctions);
  const { orbitalOffsets: offsets, orbitalCount, eigenvalues } = wavefunctions;
  const [copyOf, count] = primitiveOrbitals(wavefunctions, cell);

  const sumOverCopies = (values: ArrayLike<number>, phases: Float64Array): Float64Array => {
    const sums = new Float64Array(2 * count);
    for (let atom = 0; atom < phases.length / 2; atom++) {
      const cos = phases[2 * atom];
      const sin = phases[2 * atom + 1];
      for (let at = offsets[atom]; at < offsets[atom + 1]; at++) {
        sums[2 * copyOf[at]] += values[2 * at] * cos - values[2 * at + 1] * sin;
        sums[2 * copyOf[at] + 1] += values[2 * at] * sin + values[2 * at + 1] * cos;
      }
    }
    return sums;
  };
  // CONQUEST takes the Bloch phase at each atom's own position. Only with that of its site do the weights add up to 1.
  const phasesAt = (kPoint: number): Float64Array => {
    const k = vectorAt(eigenvalues.kPoints.vectors!, kPoint - 1);
    const angles = Array.from(cell.siteOfAtom, (_, atom) => dot(k, vectorAt(cell.displacements, atom)));
    return Float64Array.from(angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]));
  };

  const spins: Float64Array[] = [];
  for (const written of wavefunctions.spins) {
    const { kPoints, coefficients, overlaps } = written!;
    const weights = new Float64Array(kPoints.length);
    for (let first = 0, end = 1; first < kPoints.length; first = end++) {
      while (kPoints[end] === kPoints[first] && end - first < BATCH) end++;
      const rows = Array.from({ length: end - first }, (_, at) => first + at);
      const phases = phasesAt(kPoints[first]);
      const sums: Float64Array[] = [];
      await forEachRow(coefficients, 2 * orbitalCount, rows, (values) => sums.push(sumOverCopies(values, phases)));
      await forEachRow(overlaps!, 2 * orbitalCount, rows, (values, at) => {
        const product = sumOverCopies(values, phases).reduce((sum, value, part) => sum + value * sums[at][part], 0);
        weights[first + at] = product / cell.cellCount;
      });
    }
    spins.push(weights);
  }
  return spins;
}
