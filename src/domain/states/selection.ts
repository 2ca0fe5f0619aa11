import { badInput, UserError } from '../errors.js';
import { channelsOf, type Spin } from '../spectra/spin.js';
import { toUnit } from '../units.js';
import type { State, Wavefunctions } from './wavefunctions.js';

/** A state has to meet every condition that is given. */
export interface StateChoice {
  readonly bands?: readonly number[] | null;
  readonly kPoints?: readonly number[] | null;
  /** Absolute energies, both included. */
  readonly min?: number | null;
  readonly max?: number | null;
  readonly spin?: Spin | null;
}

/** The states that a choice takes, written or not. */
function chooseStates(wavefunctions: Wavefunctions, choice: StateChoice): State[] {
  const { bandCount, eigenvalues, spins } = wavefunctions;
  const [min, max] = [choice.min ?? -Infinity, choice.max ?? Infinity];
  if (min > max) throw badInput('The lowest energy lies above the highest.');
  const hasBand = memberTest(choice.bands, bandCount, 'band');
  const hasKPoint = memberTest(choice.kPoints, eigenvalues.kPoints.count, 'k-point');
  const channels = channelsOf([...spins.keys()], choice.spin ?? 'TOTAL');
  return wavefunctions.states.filter(
    ({ spin, kPoint, band, energy }) =>
      channels.includes(spin) && hasBand(band) && hasKPoint(kPoint) && energy >= min && energy <= max,
  );
}

/** The states of a sum. It refuses where one is lacking, since the rest would pass for the whole. */
export function statesToSum(wavefunctions: Wavefunctions, choice: StateChoice): State[] {
  const states = chooseStates(wavefunctions, choice);
  if (states.length === 0) throw noStates(wavefunctions, choice);
  const lacking = states.filter(({ row }) => row === null);
  if (lacking.length > 0) throw notWritten(wavefunctions, lacking, states.length);
  return states;
}

function memberTest(
  numbers: readonly number[] | null | undefined,
  count: number,
  what: string,
): (n: number) => boolean {
  if (!numbers) return () => true;
  if (numbers.length === 0) throw badInput(`The list of ${what}s is empty.`);
  const absent = numbers.find((number) => !(Number.isInteger(number) && number >= 1 && number <= count));
  if (absent !== undefined) throw badInput(`There is no ${what} ${absent}: they are numbered 1 to ${count}.`);
  const members = new Set(numbers);
  return (number) => members.has(number);
}

function fromFermi({ fermiEnergy }: Wavefunctions, energy: number): string {
  return `${toUnit(energy - fermiEnergy, 'EV').toFixed(3)} eV`;
}

function noStates(wavefunctions: Wavefunctions, { min, max, ...others }: StateChoice): UserError {
  const energies = Float64Array.from(chooseStates(wavefunctions, others), ({ energy }) => energy).sort();
  const nearest = [
    energies.findLast((energy) => energy < (min ?? -Infinity)),
    energies.find((energy) => energy > (max ?? Infinity)),
  ].flatMap((energy) => (energy === undefined ? [] : fromFermi(wavefunctions, energy)));
  return badInput(`No state lies in that range of energy. The nearest: ${nearest.join(' and ')} from the Fermi level.`);
}

/** Like `1–4, 7`. */
export function describeNumbers(numbers: Iterable<number>): string {
  const spans: [number, number][] = [];
  for (const number of Int32Array.from(new Set(numbers)).sort()) {
    const last = spans.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else spans.push([number, number]);
  }
  return spans.map(([from, to]) => (from === to ? from : `${from}–${to}`)).join(', ');
}

function notWritten(wavefunctions: Wavefunctions, lacking: readonly State[], total: number): UserError {
  const [{ spin, band, kPoint, energy }] = lacking;
  const ofSpin = wavefunctions.spins.length === 1 ? '' : ` of spin ${spin === 0 ? 'up' : 'down'}`;
  const written = wavefunctions.spins[spin];
  if (!written) {
    const message = `The coefficients${ofSpin} are missing or could not be read. The run's diagnostics say why.`;
    return new UserError('NOT_AVAILABLE', message);
  }
  const count = total === 1 ? '' : ` In all, ${lacking.length} of the ${total} states asked for are lacking.`;
  const there = written.bands.filter((_, row) => written.kPoints[row] === kPoint);
  return new UserError(
    'NOT_AVAILABLE',
    `Band ${band}${ofSpin} was not written at k-point ${kPoint}, where it lies ${fromFermi(wavefunctions, energy)} from the Fermi level. Bands written there: ${describeNumbers(there) || 'none'}.${count} Ask for fewer states, or run CONQUEST again with a wider IO.min_wf_E and IO.max_wf_E.`,
  );
}
