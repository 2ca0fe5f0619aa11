import { UserError } from '../errors.js';
import type { AtomFilter } from '../structure/atom-filter.js';
import { chosenAtoms } from './chosen-atoms.js';
import type { Clock } from './clock.js';
import { correlatorOf, type Correlator, type TimeOrigins } from './correlators.js';
import type { Frames } from './frames.js';
import { historiesOf } from './histories.js';
import { LagGrid } from './lag-grid.js';
import { MeanCell } from './mean-cell.js';
import { meanOf } from './statistics.js';
import type { Window } from './step-table.js';
import { Unwrapper } from './unwrapper.js';
import type { Velocities } from './velocities.js';

/** A mean over atoms and time origins, against the lag. */
export interface Correlation {
  /** In fs; null where the time step is not known. */
  readonly times: Float64Array | null;
  readonly values: Float64Array;
  /** The time origins that each value averages. */
  readonly originCounts: Float64Array;
  readonly notes: readonly string[];
}

export interface CorrelationOptions {
  /** A column takes the atoms that lie in it in the window's first frame. */
  readonly atoms?: AtomFilter | null;
  readonly origins?: TimeOrigins;
  readonly window?: Window | null;
  /** In fs. */
  readonly maxLag?: number | null;
}

export interface MsdOptions extends CorrelationOptions {
  /** Subtracts the motion of the centre of mass of all atoms, even if you choose only some atoms. */
  readonly removeDrift?: boolean;
  /** Puts each frame's atoms at their fractional positions in the window's mean cell. */
  readonly removeCellMotion?: boolean;
}

export interface VacfOptions extends CorrelationOptions {
  /** Weights each atom by its mass divided by the mean mass of those chosen. */
  readonly massWeighted?: boolean;
  /**
   * Takes each velocity at its own step. A lag between two half-step velocities is exact too, so by default all
   * origins use them as written. The FIRST origin never does: step 0 is no half step, and every lag would be off.
   */
  readonly atSteps?: boolean;
}

/** The share of an MSD from which the cell's part in it gets a note. */
const NOTICEABLE = 0.02;

function massOf({ species, record }: Frames, atom: number): number {
  const { mass, label } = species[record.speciesIndices[atom]];
  if (mass) return mass;
  throw new UserError('NOT_AVAILABLE', `The mass of ${label} is not known. Ingest the run with its Conquest_input.`);
}

function resultOf(grid: LagGrid, correlator: Correlator, weight: number, notes: readonly string[]): Correlation {
  return {
    times: grid.timesOf(correlator.lags),
    values: correlator.sums().map((sum) => sum / weight),
    originCounts: correlator.counts,
    notes: [...notes, ...grid.notes],
  };
}

/** The displacement of the centre of mass of some atoms: x, y and z, with a value for each frame. */
async function driftOf(
  frames: Frames,
  rows: Int32Array,
  atoms: Int32Array,
  unwrap: (axes: readonly Float64Array[]) => void,
): Promise<Float64Array[]> {
  const total = atoms.reduce((sum, atom) => sum + massOf(frames, atom), 0);
  const drift = [0, 1, 2].map(() => new Float64Array(rows.length));
  for await (const { atom, axes } of historiesOf(frames, 'positions', rows, atoms)) {
    unwrap(axes);
    axes.forEach((values, axis) => addTo(drift[axis], values, massOf(frames, atom) / total));
  }
  return drift;
}

function addTo(target: Float64Array, values: Float64Array, factor: number): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * values[at];
}

/** In bohr². */
export async function meanSquaredDisplacement(frames: Frames, clock: Clock, options: MsdOptions): Promise<Correlation> {
  const rows = frames.table.rowsIn(options.window);
  const first = await frames.geometry(rows[0]);
  const atoms = chosenAtoms(first, options.atoms);
  const grid = new LagGrid(frames.table.stepsOf(rows), clock, options.maxLag);
  const correlator = correlatorOf(grid, options.origins ?? 'ALL', 'SQUARED_CHANGE');
  const cells = await frames.table.gather('cell', rows);
  const mean = new MeanCell(cells);
  const isHeld = options.removeCellMotion && mean.changes;
  const unwrapper = new Unwrapper(isHeld ? mean.repeated() : cells);
  const unwrap = (axes: readonly Float64Array[]): void => {
    if (isHeld) mean.place(axes);
    unwrapper.unwrap(axes);
  };
  const drift = options.removeDrift ? await driftOf(frames, rows, chosenAtoms(first), unwrap) : null;
  for await (const { axes } of historiesOf(frames, 'positions', rows, atoms)) {
    unwrap(axes);
    for (const [axis, values] of axes.entries()) {
      if (drift) addTo(values, drift[axis], -1);
      correlator.add(values);
    }
  }
  const { longestMove } = unwrapper;
  const result = resultOf(grid, correlator, atoms.length, []);
  const notes: string[] = [];
  if (longestMove !== null) {
    notes.push(
      `The frames may be too far apart to unwrap: an atom moves ${Math.round(100 * longestMove)}% of the cell from one to the next. A move of more than 50% looks like a shorter move, which makes the MSD too small.`,
    );
  }
  if (!isHeld && mean.changes && mean.squaredDisplacement > NOTICEABLE * meanOf(result.values)) {
    notes.push('The cell changes enough to add to the MSD. To leave that out, ask for `removeCellMotion`.');
  }
  return { ...result, notes: [...notes, ...result.notes] };
}

/** In bohr²/fs². */
export async function velocityAutocorrelation(
  frames: Frames,
  velocities: Velocities,
  clock: Clock,
  options: VacfOptions,
): Promise<Correlation> {
  const rows = frames.table.rowsIn(options.window);
  const steps = frames.table.stepsOf(rows);
  const atoms = chosenAtoms(await frames.geometry(rows[0]), options.atoms);
  const grid = new LagGrid(steps, clock, options.maxLag);
  const correlator = correlatorOf(grid, options.origins ?? 'ALL', 'PRODUCT');
  let totalWeight = 0;
  const atSteps = options.atSteps || options.origins === 'FIRST';
  const histories = atSteps ? velocities.histories(rows, atoms) : historiesOf(frames, 'velocities', rows, atoms);
  for await (const { atom, axes } of histories) {
    const weight = options.massWeighted ? massOf(frames, atom) : 1;
    const factor = Math.sqrt(weight);
    totalWeight += weight;
    for (const values of axes) {
      for (let at = 0; at < values.length; at++) {
        if (Number.isNaN((values[at] *= factor))) throw lostVelocity(atom, steps[at]);
      }
      correlator.add(values);
    }
  }
  return resultOf(grid, correlator, totalWeight, velocities.record.notes);
}

function lostVelocity(atom: number, step: number): UserError {
  const message = `The velocity of atom ${atom + 1} is lost at step ${step}. Choose a window or atoms without it.`;
  return new UserError('NOT_AVAILABLE', message);
}
