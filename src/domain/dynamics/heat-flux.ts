import { badInput, requirePositive } from '../errors.js';
import { requireTimes } from './clock.js';
import { PairSums, type LagGrid } from './lag-grid.js';
import { PARTITIONS_IN_WORDS, worstOf, type Partitions } from './partitions.js';
import { errorOfMean, meanOf } from './statistics.js';
import { BOLTZMANN } from './units.js';

export const TENSOR_COMPONENTS = ['XX', 'YY', 'ZZ', 'XY', 'XZ', 'YZ'] as const;
export type TensorComponent = (typeof TENSOR_COMPONENTS)[number];

/** A symmetric tensor against the lag. MEAN is a third of its trace. */
export type TensorCurves = Readonly<Record<TensorComponent | 'MEAN', Float64Array>>;

export interface HeatFluxCorrelation {
  /** In fs. */
  readonly times: Float64Array;
  /** ⟨J(0)·J(t)⟩ in (Ha·bohr/fs)². J is summed over the cell, and not divided by its volume. */
  readonly autocorrelation: TensorCurves;
  /** The Green-Kubo integral up to each lag, in Ha/(fs·bohr·K). */
  readonly conductivity: TensorCurves;
  /** Of the mean conductivity at the last lag, from its spread between runs; null for one run. */
  readonly standardError: number | null;
  readonly temperature: number;
  readonly volume: number;
  readonly runCount: number;
  /** CONQUEST's flux is sound only on one partition. Of several runs, that of the worst. */
  readonly partitions: Partitions;
  readonly notes: readonly string[];
}

/** The share of its first value that the autocorrelation should be under by the last fifth of the lags. */
const DECAYED = 0.1;
/** Runs whose temperatures or volumes differ by more than this share are not of one state. */
const SAME_STATE = 0.1;

export function fluxNotes(partitions: Partitions): string[] {
  if (partitions === 'ONE') return [];
  return [
    `The conductivity ${partitions === 'SEVERAL' ? 'is' : 'may be'} wrong. On several partitions, CONQUEST's heat flux pairs the stress of one atom with the velocity of another. ${PARTITIONS_IN_WORDS[partitions]}`,
  ];
}

function curvesOf(curve: (component: TensorComponent) => Float64Array): TensorCurves {
  const curves = Object.fromEntries(TENSOR_COMPONENTS.map((component) => [component, curve(component)]));
  const { XX, YY, ZZ } = curves;
  return { ...curves, MEAN: XX.map((value, at) => (value + YY[at] + ZZ[at]) / 3) } as TensorCurves;
}

function runningIntegral(times: Float64Array, values: Float64Array, factor: number): Float64Array {
  let sum = 0;
  return values.map((value, at) =>
    at === 0 ? 0 : (sum += (factor * (times[at] - times[at - 1]) * (value + values[at - 1])) / 2),
  );
}

/** κ = ∫ ⟨J(0)·J(t)⟩ dt / (V·k_B·T²). `flux` is Jx, Jy and Jz, each with a value for each record of the grid. */
export function greenKubo(
  flux: readonly Float64Array[],
  grid: LagGrid,
  temperature: number,
  volume: number,
  partitions: Partitions,
): HeatFluxCorrelation {
  const factor = 1 / (volume * BOLTZMANN * requirePositive(temperature, 'The temperature') ** 2);
  if (!Number.isFinite(factor)) throw badInput('The temperature is too close to 0 K for a conductivity.');
  const pairs = new PairSums(grid);
  const times = requireTimes(grid.timesOf(pairs.lags));
  if (times.length < 2) throw badInput('The integral needs two lags. Choose a longer window or `maxLag`.');
  const along = (letter: string): Float64Array => flux['XYZ'.indexOf(letter)];
  const autocorrelation = curvesOf((component) => pairs.meanProducts(along(component[0]), along(component[1])));
  const conductivity = curvesOf((component) => runningIntegral(times, autocorrelation[component], factor));
  const { MEAN } = autocorrelation;
  const hasDecayed = MEAN.subarray(Math.floor(0.8 * MEAN.length)).every(
    (value) => Math.abs(value) <= DECAYED * MEAN[0],
  );
  const unsettled = 'The autocorrelation has not died away by the last lag, so the conductivity has not converged.';
  const notes = [...fluxNotes(partitions), ...(hasDecayed ? [] : [unsettled]), ...grid.notes];
  return {
    times,
    autocorrelation,
    conductivity,
    standardError: null,
    temperature,
    volume,
    runCount: 1,
    partitions,
    notes,
  };
}

/** The mean of several runs, each with the same weight, over the lags that all of them have. */
export function averageHeatFlux(runs: readonly HeatFluxCorrelation[]): HeatFluxCorrelation {
  if (runs.length === 0) throw badInput('Give at least one run to average.');
  const keyOf = (time: number): number => Math.round(time * 1e6);
  const places = runs.map(({ times }) => new Map(Array.from(times, (time, at) => [keyOf(time), at])));
  const times = runs[0].times.filter((time) => places.every((known) => known.has(keyOf(time))));
  if (times.length < 2) throw badInput('These runs have no lag in common, since their time steps differ.');
  const across = (curve: (run: HeatFluxCorrelation) => Float64Array, time: number): Float64Array =>
    Float64Array.from(runs, (run, at) => curve(run)[places[at].get(keyOf(time))!]);
  const average = (name: 'autocorrelation' | 'conductivity'): TensorCurves =>
    curvesOf((component) => times.map((time) => meanOf(across((run) => run[name][component], time))));
  const notes = new Set(runs.flatMap((run) => run.notes));
  const state = (name: 'temperature' | 'volume'): number => {
    const values = Float64Array.from(runs, (run) => run[name]);
    const mean = meanOf(values);
    if (values.some((value) => Math.abs(value / mean - 1) > SAME_STATE / 2)) {
      notes.add(`The runs differ in ${name}, so their mean does not describe a single state.`);
    }
    return mean;
  };
  return {
    times,
    autocorrelation: average('autocorrelation'),
    conductivity: average('conductivity'),
    standardError: runs.length > 1 ? errorOfMean(across((run) => run.conductivity.MEAN, times.at(-1)!)) : null,
    temperature: state('temperature'),
    volume: state('volume'),
    runCount: runs.length,
    partitions: worstOf(runs.map((run) => run.partitions)),
    notes: [...notes],
  };
}
