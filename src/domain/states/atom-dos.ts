// The projected DOS of many atoms, from one pass over the weights.

import { gaussian, REACH, unknownNear } from '../spectra/broadening.js';
import { addTo, stepOf } from '../spectra/curves.js';
import type { Resolution } from '../spectra/orbitals.js';
import type { SpinCurves } from '../spectra/spin.js';
import { forEachRow } from './rows.js';
import type { Wavefunctions } from './wavefunctions.js';
import { orbitalLabels } from './weights.js';

/** The numbers of curves that are held at once. More atoms than fit take another pass. */
const VALUES_IN_PASS = 1 << 24;
/** States that are added to a curve together. `addStates` is written out for this many. */
const GROUP = 8;

/** Which curve of an atom each of its coefficients adds to. */
function curvesOfOrbitals(wavefunctions: Wavefunctions, resolution: Resolution): (atom: number) => number[] {
  const { orbitalOffsets, structure } = wavefunctions;
  if (resolution === 'ATOM')
    return (atom) => Array.from({ length: orbitalOffsets[atom] - orbitalOffsets[atom - 1] }, () => 0);
  const bySpecies = orbitalLabels(wavefunctions).map((labels) =>
    labels.map(({ l, m }) => (resolution === 'L' ? l : l * l + l + m)),
  );
  return (atom) => bySpecies[structure.speciesIndices[atom - 1]];
}

/** For each atom (from 1) in turn: its total, and then the curves of the resolution. NaN where an unwritten state reaches. */
export async function* dosOfEachAtom(
  wavefunctions: Wavefunctions,
  atoms: readonly number[],
  resolution: Resolution,
  grid: Float64Array,
  sigma: number,
): AsyncGenerator<SpinCurves[], void> {
  const curvesOf = curvesOfOrbitals(wavefunctions, resolution);
  const spins = [...wavefunctions.spins.keys()];
  const unknown = spins.map((spin) => {
    const unwritten = wavefunctions.states.filter((state) => state.spin === spin && state.row === null);
    const energies = Float64Array.from(unwritten, ({ energy }) => energy);
    return unknownNear(energies, grid, sigma);
  });
  for (let next = 0; next < atoms.length;) {
    const [orbitals, targets, starts]: number[][] = [[], [], [0]];
    do {
      const atom = atoms[next++];
      const own = curvesOf(atom);
      for (const [at, curve] of own.entries()) {
        orbitals.push(wavefunctions.orbitalOffsets[atom - 1] + at);
        targets.push(starts.at(-1)! + curve);
      }
      starts.push(starts.at(-1)! + Math.max(0, ...own) + 1);
    } while (next < atoms.length && starts.at(-1)! * grid.length * spins.length < VALUES_IN_PASS);
    const plan = { orbitals: Int32Array.from(orbitals), targets: Int32Array.from(targets), count: starts.at(-1)! };
    const sums: Float64Array[] = [];
    for (const spin of spins) sums.push(await sumCurves(wavefunctions, spin, plan, grid, sigma));
    for (let at = 1; at < starts.length; at++) {
      const parts = Array.from({ length: starts[at] - starts[at - 1] }, (_, part) => {
        const start = (starts[at - 1] + part) * grid.length;
        return sums.map((sum) => sum.subarray(start, start + grid.length));
      });
      const total = spins.map(() => new Float64Array(grid.length));
      for (const part of parts) {
        for (const spin of spins) {
          addTo(part[spin], unknown[spin]);
          addTo(total[spin], part[spin]);
        }
      }
      yield resolution === 'ATOM' ? [total] : [total, ...parts];
    }
  }
}

/** Coefficient `orbitals[i]` of each state adds to curve `targets[i]` of `count`. */
interface Plan {
  readonly orbitals: Int32Array;
  readonly targets: Int32Array;
  readonly count: number;
}

/** The curves of one spin, one after another. */
async function sumCurves(
  wavefunctions: Wavefunctions,
  spin: number,
  { orbitals, targets, count }: Plan,
  grid: Float64Array,
  sigma: number,
): Promise<Float64Array> {
  const step = stepOf(grid);
  const pointFrom = (energy: number): number =>
    Math.min(grid.length, Math.max(0, Math.ceil((energy - grid[0]) / step)));
  const spanOf = ({ energy }: { energy: number }): number[] =>
    [-1, 1].map((side) => pointFrom(energy + side * REACH * sigma));
  const states = wavefunctions.states.filter(
    (state) => state.spin === spin && state.row !== null && spanOf(state)[0] < spanOf(state)[1],
  );
  const pairs = Math.ceil(count / 2);
  const sums = new Float64Array(2 * pairs * grid.length);
  const [weights, peaks] = [2 * pairs, grid.length].map((length) => new Float64Array(GROUP * length));
  let [held, low, high] = [0, Infinity, 0];
  const flush = (): void => {
    if (held === 0) return;
    addStates(sums, grid.length, weights, peaks, low, high);
    weights.fill(0);
    peaks.fill(0, GROUP * low, GROUP * high);
    [held, low, high] = [0, Infinity, 0];
  };
  const rows = states.map(({ row }) => row!);
  await forEachRow(wavefunctions.spins[spin]!.weights!, wavefunctions.orbitalCount, rows, (values, at) => {
    const { energy } = states[at];
    const [first, end] = spanOf(states[at]);
    // A group is worth having only while its peaks overlap.
    if (held === GROUP || first >= high || end <= low) flush();
    const height = (2 * wavefunctions.kWeight(states[at])) / wavefunctions.spins.length / sigma;
    for (let point = first; point < end; point++)
      peaks[GROUP * point + held] = height * gaussian((grid[point] - energy) / sigma);
    gather(weights, held, values, orbitals, targets);
    [held, low, high] = [held + 1, Math.min(low, first), Math.max(high, end)];
  });
  flush();
  return sums;
}

function gather(
  weights: Float64Array,
  place: number,
  row: Float64Array,
  orbitals: Int32Array,
  targets: Int32Array,
): void {
  for (let at = 0; at < orbitals.length; at++) weights[GROUP * targets[at] + place] += row[orbitals[at]];
}

/** A product of two small matrices, for two curves at a time, so that each number that is loaded is used twice. */
// prettier-ignore
function addStates(sums: Float64Array, length: number, weights: Float64Array, peaks: Float64Array, low: number, high: number): void {
  for (let w = 0, start = 0; w < weights.length; w += 2 * GROUP, start += 2 * length) {
    const a0 = weights[w], a1 = weights[w + 1], a2 = weights[w + 2], a3 = weights[w + 3];
    const a4 = weights[w + 4], a5 = weights[w + 5], a6 = weights[w + 6], a7 = weights[w + 7];
    const b0 = weights[w + 8], b1 = weights[w + 9], b2 = weights[w + 10], b3 = weights[w + 11];
    const b4 = weights[w + 12], b5 = weights[w + 13], b6 = weights[w + 14], b7 = weights[w + 15];
    for (let at = start + low, p = GROUP * low; at < start + high; at++, p += GROUP) {
      const g0 = peaks[p], g1 = peaks[p + 1], g2 = peaks[p + 2], g3 = peaks[p + 3];
      const g4 = peaks[p + 4], g5 = peaks[p + 5], g6 = peaks[p + 6], g7 = peaks[p + 7];
      sums[at] += a0 * g0 + a1 * g1 + (a2 * g2 + a3 * g3) + (a4 * g4 + a5 * g5 + (a6 * g6 + a7 * g7));
      sums[at + length] += b0 * g0 + b1 * g1 + (b2 * g2 + b3 * g3) + (b4 * g4 + b5 * g5 + (b6 * g6 + b7 * g7));
    }
  }
}
