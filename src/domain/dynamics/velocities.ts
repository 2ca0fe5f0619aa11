// Since version 1.1, md.frames has the velocities from between the two half kicks of a step. They are stored as
// written, since a later ingest may learn more of the time step, and the rest of the step is done as they are read.

import type { Clock } from './clock.js';
import { atomBlocks, readVectors, type Frames } from './frames.js';
import { historiesOf, VALUES_HELD, type History } from './histories.js';
import type { StepTable } from './step-table.js';
import { ACCELERATION } from './units.js';

export interface VelocitiesRecord {
  /** Null where the stored velocities are given as they are. */
  readonly halfStep: { readonly fixesCentreOfMass: boolean } | null;
  /** Why they may not be those of their step. */
  readonly notes: readonly string[];
}

/** The rest of a step takes v to scale·(v + duration·F/m − drift). Each list has a value for each frame. */
interface Completion {
  readonly durations: Float64Array;
  readonly drift: readonly Float64Array[];
  readonly scales: Float64Array;
}

const VALUES_AT_ONCE = 1 << 17;

function completed(
  velocity: number,
  acceleration: number,
  { durations, drift, scales }: Completion,
  axis: number,
  at: number,
): number {
  return scales[at] * (velocity + durations[at] * acceleration - drift[axis][at]);
}

/** Of each atom, in Ha·fs²/bohr²; NaN where it is not known. */
export function massesOf({ species, record }: Frames): Float64Array {
  return Float64Array.from(record.speciesIndices, (index) => (species[index].mass || NaN) / ACCELERATION);
}

/** The velocities of a trajectory's frames, each at its frame's step. */
export class Velocities {
  #knownMasses: Float64Array | undefined;

  constructor(
    private readonly frames: Frames,
    private readonly clock: Clock,
    private readonly stats: StepTable | null,
    readonly record: VelocitiesRecord,
  ) {}

  get #masses(): Float64Array {
    return (this.#knownMasses ??= massesOf(this.frames));
  }

  /** Null where the frame has none. */
  async at(row: number): Promise<Float64Array | null> {
    const { table } = this.frames;
    const written = await readVectors(table, 'velocities', row);
    if (!written || !this.record.halfStep) return written;
    const forces = await readVectors(table, 'forces', row);
    const [completion, masses] = [await this.#completionOf(Int32Array.of(row)), this.#masses];
    return (
      forces &&
      written.map((value, at) => completed(value, forces[at] / masses[Math.floor(at / 3)], completion, at % 3, 0))
    );
  }

  async *histories(rows: Int32Array, atoms: Int32Array): AsyncGenerator<History> {
    const { frames } = this;
    if (!this.record.halfStep) return yield* historiesOf(frames, 'velocities', rows, atoms);
    const completion = await this.#completionOf(rows);
    const forceHistories = historiesOf(frames, 'forces', rows, atoms, VALUES_HELD / 2);
    for await (const history of historiesOf(frames, 'velocities', rows, atoms, VALUES_HELD / 2)) {
      const forces = ((await forceHistories.next()).value as History).axes;
      const perMass = 1 / this.#masses[history.atom];
      for (const [axis, values] of history.axes.entries()) {
        const force = forces[axis];
        for (let at = 0; at < values.length; at++) {
          values[at] = completed(values[at], force[at] * perMass, completion, axis, at);
        }
      }
      yield history;
    }
  }

  /**
   * A thermostat or barostat multiplies all velocities by one factor. The kinetic energy in md.stats tells it, and is
   * taken after the centre of mass was stopped. With neither, that stop is a jump in the velocities at the step, and its
   * middle is the slope of the atoms' path.
   */
  async #completionOf(rows: Int32Array): Promise<Completion> {
    const steps = this.frames.table.stepsOf(rows);
    const durations = Float64Array.from(steps, (step) => this.clock.timestepBefore(step) / 2);
    const wanted = await this.#scaledEnergies(steps);
    const drift = [0, 1, 2].map(() => new Float64Array(rows.length));
    const scales = new Float64Array(rows.length).fill(1);
    const { fixesCentreOfMass } = this.record.halfStep!;
    if (!fixesCentreOfMass && wanted.every(Number.isNaN)) return { durations, drift, scales };

    const { momentum, energies } = await this.#sumsAfterKick(rows, durations);
    const total = this.#masses.reduce((sum, mass) => sum + mass);
    for (let at = 0; at < rows.length; at++) {
      const centre = momentum.map((along) => (fixesCentreOfMass && steps[at] > 0 ? along[at] / total : 0));
      const scale = Math.sqrt(wanted[at] / (energies[at] - (total * Math.hypot(...centre) ** 2) / 2));
      const isScaled = Number.isFinite(scale);
      if (isScaled) scales[at] = scale;
      centre.forEach((value, axis) => (drift[axis][at] = (isScaled ? value : value / 2) || 0));
    }
    return { durations, drift, scales };
  }

  /** Over all atoms of each frame. A lost value makes them NaN. */
  async #sumsAfterKick(
    rows: Int32Array,
    durations: Float64Array,
  ): Promise<{ momentum: Float64Array[]; energies: Float64Array }> {
    const { table, atomCount } = this.frames;
    const masses = this.#masses;
    const [energies, ...momentum] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
    const forceBlocks = atomBlocks('forces', atomCount);
    for (const [block, { column, first, end }] of atomBlocks('velocities', atomCount).entries()) {
      const most = Math.ceil(VALUES_AT_ONCE / (3 * (end - first)));
      for (let start = 0; start < rows.length; start += most) {
        const some = rows.subarray(start, start + most);
        const [velocities, forces] = [
          await table.gather(column, some),
          await table.gather(forceBlocks[block].column, some),
        ];
        for (let at = start, from = 0; at < start + some.length; at++) {
          for (let atom = first; atom < end; atom++) {
            for (let axis = 0; axis < 3; axis++, from++) {
              const along = masses[atom] * velocities[from] + durations[at] * forces[from];
              energies[at] += (along * along) / (2 * masses[atom]);
              momentum[axis][at] += along;
            }
          }
        }
      }
    }
    return { momentum, energies };
  }

  /** The kinetic energy in md.stats of each step after 0 that had a thermostat or barostat; NaN for the others. */
  async #scaledEnergies(steps: Int32Array): Promise<Float64Array> {
    const columns = ['KINETIC', 'THERMOSTAT', 'BAROSTAT'].map(async (name) => this.stats?.valuesAt(name, steps));
    const [kinetic, thermostat, barostat] = await Promise.all(columns);
    return Float64Array.from(steps, (step, at) =>
      step > 0 && kinetic && !(Number.isNaN(thermostat![at]) && Number.isNaN(barostat![at])) ? kinetic[at] : NaN,
    );
  }
}
