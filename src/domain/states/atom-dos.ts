// The projected DOS of many atoms, from one pass over the weights.

import { gaussian, REACH, unknownNear } from '../spectra/broadening.js';
import { addTo, stepOf } from '../spectra/curves.js';
import type { Resolution } from '../spectra/orbitals.js';
import type { SpinCurves } from '../spectra/spin.js';
import { PeakSums } from './peak-sums.js';
import { forEachRow } from '../arrays/rows.js';
import type { Wavefunctions } from './wavefunctions.js';
import { orbitalLabels } from './weights.js';

/** The numbers of curves that are held at once. More atoms than fit take another pass. */
const VALUES_IN_PASS = 1 << 24;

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
    const sums: PeakSums[] = [];
    for (const spin of spins) sums.push(await sumCurves(wavefunctions, spin, plan, grid, sigma));
    for (let at = 1; at < starts.length; at++) {
      const parts = Array.from({ length: starts[at] - starts[at - 1] }, (_, part) =>
        sums.map((sum) => sum.curve(starts[at - 1] + part)),
      );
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

/** The curves of one spin. */
async function sumCurves(
  wavefunctions: Wavefunctions,
  spin: number,
  { orbitals, targets, count }: Plan,
  grid: Float64Array,
  sigma: number,
): Promise<PeakSums> {
  const step = stepOf(grid);
  const pointFrom = (energy: number): number =>
    Math.min(grid.length, Math.max(0, Math.ceil((energy - grid[0]) / step)));
  const spanOf = ({ energy }: { energy: number }): number[] =>
    [-1, 1].map((side) => pointFrom(energy + side * REACH * sigma));
  const states = wavefunctions.states.filter(
    (state) => state.spin === spin && state.row !== null && spanOf(state)[0] < spanOf(state)[1],
  );
  const sums = new PeakSums(count, grid.length);
  const rows = states.map(({ row }) => row!);
  await forEachRow(wavefunctions.spins[spin]!.weights!, wavefunctions.orbitalCount, rows, (values, at) => {
    const { energy } = states[at];
    const [first, end] = spanOf(states[at]);
    const height = (2 * wavefunctions.kWeight(states[at])) / wavefunctions.spins.length / sigma;
    const weights = sums.add(first, end, (point) => height * gaussian((grid[point] - energy) / sigma));
    gather(weights, values, orbitals, targets);
  });
  return sums;
}

function gather(weights: Float64Array, row: Float64Array, orbitals: Int32Array, targets: Int32Array): void {
  for (let at = 0; at < orbitals.length; at++) weights[targets[at]] += row[orbitals[at]];
}
