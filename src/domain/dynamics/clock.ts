import { UserError } from '../errors.js';

/** From step `from` on, each step takes `timestep` fs. */
export interface Stretch {
  readonly from: number;
  readonly timestep: number;
}

export interface ClockRecord {
  /** By rising step, the first from step 0. None where the time step is not known. */
  readonly stretches: readonly Stretch[];
  /** What the times assume. */
  readonly notes: readonly string[];
}

/** The time of each step, in fs since step 0. A restart may have changed the time step. */
export class Clock implements ClockRecord {
  readonly stretches: readonly Stretch[];
  readonly notes: readonly string[];

  constructor({ stretches, notes }: ClockRecord) {
    this.stretches = stretches;
    this.notes = notes;
  }

  get isKnown(): boolean {
    return this.stretches.length > 0;
  }

  timesOf(steps: Int32Array): Float64Array | null {
    return this.isKnown ? Float64Array.from(steps, (step) => this.#elapsed(0, step, (timestep) => timestep)) : null;
  }

  /** The time step that led to a step; 0 for step 0. */
  timestepBefore(step: number): number {
    return this.stretches.findLast(({ from }) => from < step)?.timestep ?? 0;
  }

  /** The time between two steps as a whole number of some small unit, so that intervals compare exactly. */
  ticksBetween(from: number, to: number): number {
    if (this.stretches.length < 2) return to - from;
    return this.#elapsed(from, to, (timestep) => Math.ceil(timestep * 1e6 - 0.5) || 1);
  }

  #elapsed(from: number, to: number, measure: (timestep: number) => number): number {
    return this.stretches.reduce((sum, stretch, at) => {
      const steps = Math.min(to, this.stretches[at + 1]?.from ?? to) - Math.max(from, stretch.from);
      return sum + Math.max(0, steps) * measure(stretch.timestep);
    }, 0);
  }
}

export function requireTimes<T>(times: T | null): T {
  if (times !== null) return times;
  throw new UserError(
    'NOT_AVAILABLE',
    'The time step is not known. Put the Conquest_input or input.log of the MD run in its folder, and ingest it again. FIRE and quenched MD have no times.',
  );
}
