import { ChargeGrid, type GridQuantity } from '../grid/charge-grid.js';
import { countOf, GridGeometry } from '../grid/geometry.js';
import { denseValues, type Box } from '../grid/values.js';
import { apply } from '../math/matrix.js';
import { add } from '../math/vector.js';
import { labelledWithState } from '../spectra/electronic-state.js';
import type { Spin } from '../spectra/spin.js';
import { toUnit } from '../units.js';
import { requireDensities, sumDensities, type Term } from './density-sum.js';
import { describeNumbers, statesToSum, type StateChoice } from './selection.js';
import type { State, Wavefunctions } from './wavefunctions.js';

const SPIN_TITLES = { TOTAL: ', both spins', UP: ', spin up', DOWN: ', spin down', DIFFERENCE: ', up − down' };

function quantityOf({ eigenvalues }: Wavefunctions, label: string): GridQuantity {
  return { label: labelledWithState(label, eigenvalues.state), unit: '1/bohr³' };
}

export function summedDensity(wavefunctions: Wavefunctions): GridQuantity {
  return quantityOf(wavefunctions, 'Σ w_k |ψ|²');
}

export interface BandChoice {
  readonly kPoint?: number | null;
  /** UP if left out. */
  readonly spin?: Spin | null;
}

export interface NamedSum {
  readonly name: string;
  readonly title: string;
  readonly terms: readonly Term[];
}

/** CONQUEST's own grid, on which its densities lie too. */
export function integrationGrid({ gridShape, structure }: Wavefunctions): GridGeometry {
  return new GridGeometry({ shape: gridShape, cell: structure.cell! });
}

/** A larger grid takes seconds, which a plane or a line through it does not need. */
const ALWAYS_WHOLE_POINTS = 1 << 19;
/** Once this share of its points has been asked for, the whole grid is worked out and kept. */
const MOST_IN_PARTS = 0.1;

/** A grid for each sum. They are all worked out together, when many values of one are first read. */
export function gridsOfSums(
  wavefunctions: Wavefunctions,
  sums: readonly NamedSum[],
  { shape, cell, origin, steps, pointCount } = integrationGrid(wavefunctions),
): ChargeGrid[] {
  requireDensities(wavefunctions);
  let made: Promise<Float64Array[]> | undefined;
  const terms = sums.map((sum) => sum.terms);
  const values = (): Promise<Float64Array[]> =>
    (made ??= sumDensities(wavefunctions, terms, { shape, origin, steps }).catch((error: unknown) => {
      made = undefined;
      throw error;
    }));
  let pointsRead = 0;
  const read = async (at: number, box: Box): Promise<Float64Array> => {
    pointsRead += countOf(box.shape);
    if (made || pointCount <= ALWAYS_WHOLE_POINTS || pointsRead > MOST_IN_PARTS * pointCount)
      return denseValues((await values())[at], shape).read(box);
    const mesh = { shape: box.shape, origin: add(origin, apply(box.start, steps)), steps };
    return (await sumDensities(wavefunctions, [terms[at]], mesh))[0];
  };
  const header = {
    quantity: quantityOf(wavefunctions, '|ψ|²'),
    shape,
    cell,
    origin,
    structure: wavefunctions.structure,
  };
  return sums.map(
    ({ name, title }, at) =>
      new ChargeGrid({
        ...header,
        name,
        title,
        real: { byteLength: 8 * pointCount, read: (box) => read(at, box) },
      }),
  );
}

/** Without spin polarisation the one channel is UP and DOWN alike, so TOTAL is twice it. */
function termsOf(wavefunctions: Wavefunctions, choice: StateChoice, weightOf: (state: State) => number): Term[] {
  requireDensities(wavefunctions);
  const spin = choice.spin ?? 'TOTAL';
  const [up, down] = { TOTAL: [1, 1], UP: [1, 0], DOWN: [0, 1], DIFFERENCE: [1, -1] }[spin];
  const factors = wavefunctions.spins.length === 1 ? [up + down] : [up, down];
  const states = statesToSum(wavefunctions, { ...choice, spin: spin === 'DIFFERENCE' ? 'TOTAL' : spin });
  return states.map((state) => ({ state, factor: factors[state.spin] * weightOf(state) }));
}

/** |ψ|² of each band, at one k-point or weighted over all. That of one spin integrates to 1. */
export function bandDensities(
  wavefunctions: Wavefunctions,
  bands: readonly number[],
  { kPoint, spin: chosenSpin }: BandChoice = {},
): ChargeGrid[] {
  const spin = chosenSpin ?? 'UP';
  const kPoints = kPoint == null ? null : [kPoint];
  const weightOf = (state: State): number => (kPoints ? 1 : wavefunctions.kWeight(state));
  const saysSpin = wavefunctions.spins.length === 2 || spin !== 'UP';
  const ending = `${kPoints ? `-k${kPoint}` : ''}${saysSpin ? `-${spin.toLowerCase()}` : ''}`;
  const sums = bands.map((band) => ({
    name: `band${band}${ending}`,
    title: `Band ${band}${kPoints ? ` at k-point ${kPoint}` : ''}${saysSpin ? SPIN_TITLES[spin] : ''}`,
    terms: termsOf(wavefunctions, { bands: [band], kPoints, spin }, weightOf),
  }));
  return gridsOfSums(wavefunctions, sums);
}

/** Like `states from −2 eV to 0 eV up`, with energies from the Fermi level. */
function nameOf({ fermiEnergy }: Wavefunctions, { bands, kPoints, min, max, spin }: StateChoice): string {
  const end = (word: string, energy?: number | null): string | null =>
    energy != null && Number.isFinite(energy)
      ? `${word} ${Number(toUnit(energy - fermiEnergy, 'EV').toFixed(4))} eV`.replace('-', '−')
      : null;
  return [
    bands ? `bands ${describeNumbers(bands)}` : 'states',
    kPoints && `at k ${describeNumbers(kPoints)}`,
    end('from', min),
    end('to', max),
    spin && spin !== 'TOTAL' && spin.toLowerCase(),
  ]
    .filter(Boolean)
    .join(' ');
}

/** Σ w_k |ψ|² over the chosen states: the density that they give when all are full. */
export function partialDensity(wavefunctions: Wavefunctions, choice: StateChoice): ChargeGrid {
  const terms = termsOf(wavefunctions, choice, (state) => wavefunctions.kWeight(state));
  const name = nameOf(wavefunctions, choice);
  const ofSpin = choice.spin && choice.spin !== 'TOTAL' ? SPIN_TITLES[choice.spin] : '';
  const title = nameOf(wavefunctions, { ...choice, spin: null }).replace(/^./, (first) => first.toUpperCase()) + ofSpin;
  return gridsOfSums(wavefunctions, [{ name, title, terms }])[0].with({ quantity: summedDensity(wavefunctions) });
}
