import { badInput, UserError } from '../errors.js';
import type { AtomFilter } from '../structure/atom-filter.js';
import { forEachRow } from '../arrays/rows.js';
import type { Wavefunctions } from './wavefunctions.js';

/** An orbital has to meet every condition that is given. */
export interface OrbitalChoice {
  readonly atoms?: AtomFilter | null;
  readonly l?: number | null;
  readonly m?: number | null;
}

/** The written states of one spin, as columns. */
export interface SpinWeights {
  /** From 1. */
  readonly kPoints: Int32Array;
  readonly bands: Int32Array;
  /** Absolute. */
  readonly energies: Float64Array;
  /** Of each state's k-point. */
  readonly kWeights: Float64Array;
  /** On the chosen orbitals. On all of them it is 1. */
  readonly weights: Float64Array;
  /** The energies of the states that were not written. A sum that reaches one of them is not whole. */
  readonly unwrittenEnergies: Float64Array;
}

export const NO_WEIGHTS =
  'Weights need S·c, and the ProcessSij files are missing or could not be read. CONQUEST writes them with IO.writeDOS T and IO.write_proj_DOS T.';

export function requireWeights({ hasWeights }: Wavefunctions): void {
  if (!hasWeights) throw new UserError('NOT_AVAILABLE', NO_WEIGHTS);
}

/** Mulliken's share of each written state on some orbitals, for each spin. */
export async function weighStates(wavefunctions: Wavefunctions, choice: OrbitalChoice): Promise<SpinWeights[]> {
  requireWeights(wavefunctions);
  const orbitals = chooseOrbitals(wavefunctions, choice);
  const spins: SpinWeights[] = [];
  for (const [spin, written] of wavefunctions.spins.entries()) {
    const all = wavefunctions.states.filter((state) => state.spin === spin);
    const states = all.filter(({ row }) => row !== null);
    const weights = new Float64Array(states.length);
    const rows = states.map(({ row }) => row!);
    await forEachRow(written!.weights!, wavefunctions.orbitalCount, rows, (values, at) => {
      let sum = 0;
      for (let index = 0; index < orbitals.length; index++) sum += values[orbitals[index]];
      weights[at] = sum;
    });
    spins.push({
      kPoints: Int32Array.from(states, ({ kPoint }) => kPoint),
      bands: Int32Array.from(states, ({ band }) => band),
      energies: Float64Array.from(states, ({ energy }) => energy),
      kWeights: Float64Array.from(states, (state) => wavefunctions.kWeight(state)),
      weights,
      unwrittenEnergies: Float64Array.from(all.flatMap(({ row, energy }) => (row === null ? energy : []))),
    });
  }
  return spins;
}

/** For each species, the l and m of each of its coefficients. */
export function orbitalLabels({ basis, basisProblem }: Wavefunctions): { l: number; m: number }[][] {
  if (basisProblem)
    throw new UserError('NOT_AVAILABLE', `Weights can be given by atom, but not by l or m. ${basisProblem}`);
  return basis.map((shells) =>
    shells.flatMap(({ l }) => Array.from({ length: 2 * l + 1 }, (_, at) => ({ l, m: at - l }))),
  );
}

/** Their places in a row of coefficients. */
export function chooseOrbitals(wavefunctions: Wavefunctions, { atoms, l, m }: OrbitalChoice): Int32Array {
  const { structure, orbitalOffsets: offsets } = wavefunctions;
  if (l == null && m != null) throw badInput('`m` needs an `l`.');
  if (l != null && l < 0) throw badInput('`l` cannot be negative.');
  if (l != null && Math.abs(m ?? 0) > l) throw badInput(`With l = ${l}, m runs from ${-l} to ${l}.`);
  const labels = l == null ? [] : orbitalLabels(wavefunctions);
  const chosen = structure.select(atoms);
  if (chosen.length === 0) throw badInput('No atom meets that filter.');
  const orbitals: number[] = [];
  for (const atom of chosen) {
    for (let orbital = offsets[atom]; orbital < offsets[atom + 1]; orbital++) {
      const label = l == null ? null : labels[structure.speciesIndices[atom]][orbital - offsets[atom]];
      if (!label || (label.l === l && label.m === (m ?? label.m))) orbitals.push(orbital);
    }
  }
  if (orbitals.length === 0) throw badInput(`None of those atoms has an orbital with l = ${l}.`);
  return Int32Array.from(orbitals);
}
