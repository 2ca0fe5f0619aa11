import type { IonicStep, RunKind } from '../../domain/run/run.js';
import type { Species } from '../../domain/structure/species.js';
import { Structure } from '../../domain/structure/structure.js';
import type { GroundState, LogStep } from '../../formats/conquest/log/record.js';
import { withCharges } from './charges.js';
import { samePlacement, type Placement } from './compare-geometry.js';
import { placeLastStep, readLastFrame, readRestartGeometry, type Located } from './final-geometry.js';
import { framesThatFit, type FrameReading } from './frames.js';
import { readInitialGeometry, type GeometryReading, type InitialGeometry } from './initial-geometry.js';
import { flagOf } from './settings.js';
import { matchForceFrames, reportMissingForces } from './step-forces.js';
import { matchFrames, type StepFrames } from './step-frames.js';
import { energyOfStep, reportedSteps, stressOf } from './step-values.js';

export interface Structures {
  readonly initial: Structure | null;
  readonly final: Structure | null;
  /** The steps of a relaxation; of any other run, its last result. */
  readonly steps: readonly IonicStep[];
  /** What the log has for the last of those. */
  readonly state: GroundState | null;
  /** Where the starting structure was read. */
  readonly file: string | null;
}

type StructureReading = GeometryReading & FrameReading;

/** The structure of each step whose positions are known, with what was computed for exactly those positions. */
function structuresOfSteps(
  reading: StructureReading,
  steps: readonly LogStep[],
  frames: StepFrames,
  atoms: Structure,
): Map<LogStep, Structure> {
  const { settings, diagnostics, log } = reading;
  const kept = steps.length > framesThatFit(atoms.atomCount) ? steps.slice(-1) : steps;
  const forceFrames = matchForceFrames(reading, kept, frames, atoms.atomCount);
  const structures = new Map<LogStep, Structure>();
  for (const step of steps) {
    const placement = frames.get(step) ?? forceFrames.get(step);
    if (!placement) continue;
    const { cell, positions } = placement;
    const forces = step.state.forces ?? forceFrames.get(step)?.forces;
    if (forces && forces.length !== positions.length) {
      const message = `The log has forces for ${forces.length / 3} atoms, but the structure has ${atoms.atomCount}, so its results are not attached. Were the coordinates changed after the run?`;
      diagnostics.warning('UNMATCHED_RESULT', message, { file: log?.file });
      continue;
    }
    const [energy, stress] = [energyOfStep(step, cell.volume, settings), stressOf(step.state, settings)];
    structures.set(step, atoms.with({ cell, positions, forces, energy, stress }));
  }
  return structures;
}

/** For a run whose last step has no known positions, or that went on after it. */
function latestStructure(
  reading: StructureReading,
  latest: Located | null,
  evaluated: readonly Structure[],
  atoms: Structure,
): Structure {
  const { diagnostics, log } = reading;
  const newest = evaluated.at(-1);
  if (!latest) {
    if (!newest || newest.positions === atoms.positions) {
      const message = 'No file gives the positions after the atoms moved, so the final structure is the starting one.';
      diagnostics.warning('NO_FINAL_STRUCTURE', message, { file: log?.file });
    }
    return newest ?? atoms;
  }
  const { cell, positions } = latest.placement;
  if (newest?.cell && samePlacement(latest.placement, { cell: newest.cell, positions: newest.positions }))
    return newest;
  if (log) {
    const message = `The final structure is the last that CONQUEST wrote, and the log has no results for it. The run's energy, largest force and stress are those of the last step in ${log.file}.`;
    diagnostics.warning('STRUCTURE_AHEAD_OF_LOG', message, { file: latest.file });
  }
  return atoms.with({ cell, positions });
}

/** To go on with a relaxation, people copy `coord_next.dat` over the coordinates. A log with no table cannot show it. */
function isCopyOfLast(
  given: InitialGeometry,
  restart: Located,
  steps: readonly LogStep[],
  reading: StructureReading,
): boolean {
  const [first, last] = [steps[0], steps.at(-1)].map((step) => step?.energy ?? step?.enthalpy ?? NaN);
  if (reading.log?.header.atoms || !(Math.abs(first - last) > 1e-6)) return false;
  if (!samePlacement(given.geometry, restart.placement)) return false;
  const message = `This file has the same positions as ${restart.file}, although the atoms moved, so the starting structure is not known.`;
  reading.diagnostics.warning('COORDINATES_EDITED', message, { file: given.file });
  return true;
}

function speciesCount(speciesIndices: Uint16Array): number {
  return speciesIndices.reduce((most, index) => Math.max(most, index + 1), 0);
}

/** The starting atoms, where only the log has them and their cell is not right-angled. `result` is theirs, if given. */
function structureWithoutCell(
  { log, settings, diagnostics }: StructureReading,
  result: LogStep | undefined,
  speciesFor: (count: number) => readonly Species[],
): Structure | null {
  const table = log?.header.atoms;
  if (!log || !table || table.isRightAngled) return null;
  const { positions, speciesIndices } = table;
  const message = `The volume shows that the cell is not right-angled, and the log does not give its angles. The structure is the starting one, and has no cell, so it lacks the neighbours in other cells. Add the coordinates file.`;
  diagnostics.warning('CELL_UNKNOWN', message, { file: log.file });
  return diagnostics.attempt(log.file, () => {
    const atoms = new Structure({
      cell: null,
      positions,
      speciesIndices,
      species: speciesFor(speciesCount(speciesIndices)),
    });
    return result
      ? atoms.with({ forces: result.state.forces, energy: result.energy, stress: stressOf(result.state, settings) })
      : atoms;
  });
}

/**
 * The first, last and intermediate structures of a run. `isMd` holds for FIRE and quenched MD too. `speciesFor` gives a
 * table of at least so many species.
 */
export function readStructures(
  base: GeometryReading,
  kind: RunKind,
  isMd: boolean,
  speciesFor: (count: number) => readonly Species[],
): Structures {
  const { log, settings } = base;
  const isStatic = kind === 'STATIC';
  const given = readInitialGeometry(base, isStatic);
  const fractional = given?.fractional ?? flagOf(settings, 'IO.FractionalAtomicCoords', true);
  const reading = { ...base, initial: given, fractional };
  const steps = log ? reportedSteps(log, isStatic) : [];
  const last = steps.at(-1);
  const stayed = isStatic || (log !== null && (!last || (log.finished && last.move === 'START')));
  const restart = stayed ? null : readRestartGeometry(reading, isMd);
  const start = given && restart && isCopyOfLast(given, restart, steps, reading) ? null : given;
  const geometry = given?.geometry ?? restart?.placement;

  const stepsWith = (structures?: Map<LogStep, Structure>): Structures['steps'] =>
    steps.map((source) => {
      const structure = structures?.get(source) ?? null;
      const { maxForce, enthalpy, maxStress } = source;
      const energy = structure?.energy ?? energyOfStep(source, null, settings);
      return { energy, maxForce, enthalpy, maxStress, structure };
    });
  const state = last?.state ?? null;
  const checkForces = (structure: Structure | null | undefined, atomCount: number | null): void => {
    if (log && state?.hasForces && !state.forces && !structure?.forces) reportMissingForces(reading, log, atomCount);
  };
  if (!geometry) {
    const initial = structureWithoutCell(reading, isStatic ? last : undefined, speciesFor);
    checkForces(null, initial?.atomCount ?? null);
    return { initial, final: initial, steps: stepsWith(), state, file: initial && log!.file };
  }

  // The log's table has no move flags.
  const { fixed } = restart && given?.file === log?.file ? restart.placement : geometry;
  const atoms = new Structure({ ...geometry, fixed, species: speciesFor(speciesCount(geometry.speciesIndices)) });
  const matched = log && kind === 'RELAXATION' ? matchFrames(reading, log, atoms.atomCount) : undefined;
  const frames: StepFrames = matched ?? new Map();
  const wroteLast = log !== null && log.finished && matched !== null;
  const opensAtStart = steps[0]?.move === 'START' || (kind === 'RELAXATION' && isMd && steps[0]?.iteration === 0);
  const first = start && opensAtStart && !flagOf(settings, 'AtomMove.RestartRun', false) ? steps[0] : null;
  if (first) frames.set(first, start!.geometry);
  if (last && wroteLast && !stayed) {
    const placement: Placement | null = placeLastStep(reading, last, frames.get(last), restart, atoms.atomCount);
    if (placement) frames.set(last, placement);
  }
  const structures = structuresOfSteps(reading, steps, frames, atoms);
  const initial = (first && structures.get(first)) ?? atoms;
  const ofLastStep = last && structures.get(last);
  checkForces(ofLastStep, atoms.atomCount);

  let final = initial;
  if (ofLastStep && wroteLast) final = ofLastStep;
  else if (!stayed) {
    const latest = restart ?? readLastFrame(reading, isMd, atoms.atomCount);
    const hasMoved = latest || (last && last.move !== 'START');
    if (hasMoved) final = latestStructure(reading, latest, [...structures.values()], atoms);
  }
  const isLastEvaluated = log ? final === ofLastStep && (wroteLast || isStatic) : isStatic;
  const charged = withCharges(final, isLastEvaluated, reading);
  if (last && final === ofLastStep) structures.set(last, charged);
  return {
    initial: start && (initial === final ? charged : initial),
    final: charged,
    steps: stepsWith(structures),
    state,
    file: start?.file ?? restart?.file ?? null,
  };
}
