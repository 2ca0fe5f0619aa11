// σ = σ₀ + C·ε by least squares, with C held to the crystal's symmetry: Le Page and Saxe, Phys. Rev. B 65, 104104 (2002).

import { Matrix as Dense, SingularValueDecomposition } from 'ml-matrix';
import { PAIRS, sizeOf, type StrainedState } from './strains.js';
import { WEIGHTS } from './tensors.js';

export interface Estimate {
  readonly value: number;
  /** From the scatter about the fit; null where there is none to spare. */
  readonly standardError: number | null;
}

export interface StiffnessFit {
  /** A sum of the basis matrices' coefficients with these weights; null unless the data determine it. */
  estimate(weights: readonly number[]): Estimate | null;
  /** The fitted stress. It has a meaning only for sums of the strains that were fitted. */
  stressAt(strain: readonly number[]): (number | null)[];
  readonly rmsResidual: number;
}

/** Of the largest strain, or of a constant: what the digits of a cell and a symmetry that is not exact leave. */
export const NEGLIGIBLE = 5e-3;

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, each, at) => sum + each * b[at], 0);
const mean = (values: readonly number[]): number => values.reduce((sum, each) => sum + each, 0) / values.length;

/** `basis` is in Mandel's form. σ₀ is fitted by taking the mean out of each component. */
export function fitStiffness(states: readonly StrainedState[], basis: readonly Dense[]): StiffnessFit {
  const rowOf = (component: number, strain: readonly number[]): number[] =>
    basis.map(
      (each) =>
        dot(
          each.getRow(component),
          strain.map((value, at) => value / WEIGHTS[at]),
        ) / WEIGHTS[component],
    );
  const floor = NEGLIGIBLE * Math.max(...states.map(({ strain }) => sizeOf(strain)));
  const components = PAIRS.map((_, component) => {
    const known = states.filter(({ stress }) => stress[component] !== null);
    if (known.length === 0) return null;
    const strain = PAIRS.map((_pair, at) => mean(known.map((state) => state.strain[at])));
    const stress = mean(known.map((state) => state.stress[component]!));
    const centred = (own: readonly number[]): number[] =>
      rowOf(
        component,
        own.map((value, at) => value - strain[at]),
      );
    const rows = known.map((state) => centred(state.strain));
    return { centred, stress, rows, values: known.map((state) => state.stress[component]! - stress) };
  });
  // A stress that symmetry holds at 0 would only make the errors look smaller.
  const telling = components.filter((each) => each?.rows.some((row) => sizeOf(row) > floor)).map((each) => each!);
  const [rows, values] = [telling.flatMap((each) => each.rows), telling.flatMap((each) => each.values)];
  const padded = new Dense([...rows, ...basis.map(() => basis.map(() => 0))]);
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(padded, {
    computeLeftSingularVectors: false,
  });
  const directions = diagonal
    .map((size, at) => ({ size, vector: rightSingularVectors.getColumn(at) }))
    .filter(({ size }) => size > Math.max(floor, NEGLIGIBLE * diagonal[0]));
  const amounts = directions.map(
    ({ size, vector }) =>
      dot(
        rows.map((row) => dot(row, vector)),
        values,
      ) /
      size ** 2,
  );
  const coefficients = basis.map((_, at) =>
    dot(
      amounts,
      directions.map(({ vector }) => vector[at]),
    ),
  );
  const squares = rows.reduce((sum, row, at) => sum + (values[at] - dot(row, coefficients)) ** 2, 0);
  const freedom = rows.length - telling.length - directions.length;
  return {
    rmsResidual: Math.sqrt(squares / Math.max(1, rows.length)),
    stressAt: (strain) => components.map((each) => each && each.stress + dot(each.centred(strain), coefficients)),
    estimate(weights) {
      const along = directions.map(({ vector }) => dot(vector, weights));
      if (dot(along, along) < (1 - NEGLIGIBLE ** 2) * dot(weights, weights)) return null;
      const spread = Math.hypot(...along.map((each, at) => each / directions[at].size));
      return { value: dot(along, amounts), standardError: freedom > 0 ? spread * Math.sqrt(squares / freedom) : null };
    },
  };
}
