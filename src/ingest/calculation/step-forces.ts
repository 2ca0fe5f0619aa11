import { fromUnit } from '../../domain/units.js';
import { parseAseOutput } from '../../formats/conquest/log/ase-output.js';
import type { ConquestLog, LogStep } from '../../formats/conquest/log/record.js';
import { lastXyzFrames, xyzFrames, type XyzFrame } from '../../formats/conquest/trajectory.js';
import { wrapInto } from '../../formats/conquest/coordinates.js';
import { mdFrames } from '../../formats/dynamics/md-frames.js';
import type { InputFile } from '../../formats/input-file.js';
import { Scanner } from '../../formats/text/scanner.js';
import { samePlacement, type Placement } from './compare-geometry.js';
import { forEachFrame, placementOf, type FrameReading } from './frames.js';
import { readIfPresent, readQuietly } from './run-files.js';
import { flagOf } from './settings.js';
import type { StepFrames } from './step-frames.js';

// The log leaves out the forces of large systems, of MD and of many relaxations, but it always gives the
// largest one. Forces in another file are a step's only if they have that largest force, and one more thing agrees.

export interface ForceFrame extends Placement {
  /** In Ha/bohr. */
  readonly forces: Float64Array;
  readonly file: string;
}

type ForceReading = FrameReading & { readonly log: ConquestLog | null };
type Match = readonly [LogStep, ForceFrame];
type ForceSource = (reading: ForceReading, wanted: readonly LogStep[], known: StepFrames, atoms: number) => Match[];

/** In bohr: `md.frames` gives six decimals of the cell. */
const MD_TOLERANCE = 2e-6;
/** More than an atom's three rows in `md.frames` take, and than the rest of a frame does. */
const [MD_ATOM_BYTES, MD_FRAME_BYTES] = [300, 2000];
/** By which the trajectory of a killed job may be ahead of its log. */
const MAX_FRAMES_AHEAD = 100;
const DEFAULT_OUTPUT_THRESHOLD = 200;

function largestOf(forces: Float64Array): number {
  return forces.reduce((most, force) => (Math.abs(force) > most ? Math.abs(force) : most), 0);
}

function isLargestOf({ maxForce }: LogStep, force: number): boolean {
  return maxForce !== null && Math.abs(force - maxForce) <= 1.1e-8 + 1e-7 * maxForce;
}

/** By the step's number. The file may be very long, so only as much of its end is read as the steps can fill. */
const fromMdFrames: ForceSource = ({ folder }, wanted, known, atomCount) => {
  const steps = new Map(wanted.filter(({ move }) => move === 'MD').map((step) => [step.iteration, step]));
  const matches: Match[] = [];
  readQuietly(steps.size > 0 ? folder.file('md.frames') : null, (file) => {
    const offset = Math.max(0, file.size - (steps.size + 1) * (MD_FRAME_BYTES + atomCount * MD_ATOM_BYTES));
    // The reader of the trajectory reports the faults of this file.
    for (const frame of mdFrames(new Scanner(file, { offset, line: 1 }), () => {}, atomCount)) {
      const [step, { cell, forces }] = [steps.get(frame.step), frame];
      if (!step || !forces || !isLargestOf(step, largestOf(forces))) continue;
      const [placement, expected] = [{ cell, positions: wrapInto(cell, frame.positions) }, known.get(step)];
      if (expected && !samePlacement(expected, placement, MD_TOLERANCE)) continue;
      matches.push([step, { ...placement, forces, file: file.name }]);
    }
  });
  return matches;
};

/** A run that asks for this file starts it anew, and overwrites its forces each time that it computes them. */
const fromAseOutput: ForceSource = (reading, wanted, known, atomCount) => {
  const file = 'Conquest_out_ase';
  const step = wanted.at(-1)!;
  const placement = known.get(step);
  const isOwn = flagOf(reading.settings, 'IO.WriteOutToASEFile', false) !== false && !reading.log?.testsForces;
  const isLast = step === (reading.log?.steps.at(-1) ?? step);
  const output = placement && isOwn && isLast ? readIfPresent(reading, file, parseAseOutput) : null;
  if (!placement || output?.forces.length !== 3 * atomCount || !isLargestOf(step, largestOf(output.forces))) return [];
  const energyGap = Math.abs((output.dftTotal ?? NaN) - (step.state.dftTotal ?? NaN));
  return energyGap > 1e-9 ? [] : [[step, { ...placement, forces: output.forces, file }]];
};

function hasEnergyOf({ energy }: XyzFrame, step: LogStep): boolean {
  if (energy === null || step.energy === null) return false;
  return [fromUnit(energy, 'EV'), energy].some((value) => Math.abs(value - step.energy!) <= 2e-8);
}

/** By the step's positions or, where those are not known, its energy. Builds before 1.1 wrote Ha/bohr. */
const fromXyzFrames: ForceSource = (reading, wanted, known, atomCount) => {
  const file = 'trajectory.xyz';
  const scales = [fromUnit(1, 'EV_PER_ANGSTROM'), 1];
  const matches = new Map<LogStep, ForceFrame>();
  const isMd = wanted.every(({ move }) => move === 'MD');
  const count = (reading.log?.steps.length ?? 0) + MAX_FRAMES_AHEAD;
  const frames = (input: InputFile): Iterable<XyzFrame> =>
    isMd ? lastXyzFrames(input, count, atomCount) : xyzFrames(input);
  forEachFrame(reading, file, frames, (frame) => {
    if (frame.positions.length !== 3 * atomCount) return;
    const largest = largestOf(frame.forces);
    for (const step of wanted) {
      const scale = scales.find((each) => isLargestOf(step, largest * each));
      if (scale === undefined) continue;
      const [placement, expected] = [placementOf(frame), known.get(step)];
      if (expected ? !samePlacement(placement, expected) : !hasEnergyOf(frame, step)) continue;
      matches.set(step, { ...placement, forces: frame.forces.map((force) => force * scale), file });
    }
  });
  return [...matches];
};

/** The positions and forces of the steps that lack either, from whichever file has them. */
export function matchForceFrames(
  reading: ForceReading,
  steps: readonly LogStep[],
  known: StepFrames,
  atomCount: number,
): Map<LogStep, ForceFrame> {
  const matched = new Map<LogStep, ForceFrame>();
  for (const source of [fromMdFrames, fromAseOutput, fromXyzFrames]) {
    const wanted = steps.filter((step) => !matched.has(step) && (!known.has(step) || !step.state.forces));
    if (wanted.length === 0) break;
    for (const [step, frame] of source(reading, wanted, known, atomCount)) matched.set(step, frame);
  }
  const lost = [...matched].find(([step, { forces }]) => !step.state.forces && forces.includes(NaN));
  if (lost) reading.diagnostics.warning('LOST_VALUE', 'Some forces of a step are not numbers.', lost[1]);
  return matched;
}

/** For a run whose last step computed forces that no file has. `atomCount` is null where no file gives the atoms. */
export function reportMissingForces(
  { settings, diagnostics }: FrameReading,
  log: ConquestLog,
  atomCount: number | null,
): void {
  const threshold = settings.parameters.number('IO.AtomOutputThreshold') ?? DEFAULT_OUTPUT_THRESHOLD;
  const isLarge = atomCount === null ? !log.header.atoms : atomCount >= threshold;
  if (!isLarge && !log.finished) return;
  const message =
    `No file has the forces on the atoms at the last result. The log has no forces in runs with at least IO.AtomOutputThreshold ` +
    `atoms (${threshold}), in MD, and in many relaxations. Set IO.WriteOutToASEFile T to keep them.`;
  diagnostics[isLarge ? 'warning' : 'info']('FORCES_NOT_WRITTEN', message, { file: log.file });
}
