import { TRAJECTORY_KIND } from '../../domain/dynamics/trajectory.js';
import type { Structure } from '../../domain/structure/structure.js';
import { parseLog } from '../../formats/conquest/log/parse.js';
import type { LogStep } from '../../formats/conquest/log/record.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { memoryFile } from '../../formats/input-file.js';
import { storedTrajectory } from '../dynamics/stored.js';
import { runRecipe, type OperationContext } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';

export interface Geometry {
  /** The MD step, or the step of a relaxation from 0. */
  readonly step: number;
  /** False also where the log cannot show that its electrons converged. */
  readonly isConverged: boolean;
  /** Null where no file has its positions. */
  readonly load: () => Promise<Structure | null>;
}

const ELECTRONS_FAILED = ['SCF_NOT_CONVERGED', 'SCF_UNCONFIRMED', 'BASIS_NOT_CONVERGED'];
/** In Ha. */
const SAME_ENERGY = 1e-9;

/**
 * The steps that the stored log shows as converged. Null if all are: unless it is told to go on, CONQUEST aborts at
 * the first SCF cycle that fails.
 */
async function convergedSteps(reader: RunReader, isDoubted: boolean): Promise<LogStep[] | null> {
  const parameters = await reader.parameters();
  if (!isDoubted && !parameters.logical('SC.ContinueOnSCFail')) return null;
  const log = (await reader.sources()).find(({ role }) => role === 'LOG');
  if (!log) return [];
  const { steps } = parseLog(memoryFile(log.name, await log.content.read()), new Diagnostics(), { keepsMdSteps: true });
  const mayFail = parameters.logical('SC.ContinueOnSCFail') ?? false;
  return steps.filter(({ state }) => (state.cycle?.converged ?? !mayFail) && state.basisCycle?.converged !== false);
}

/** Each frame of an MD run, each step of a relaxation, or else the one structure of the run. */
export async function geometriesOf(reader: RunReader, context: OperationContext): Promise<Geometry[]> {
  const { run } = reader;
  // The k-points of a band path do not sample the zone, so its energy and forces mean nothing.
  if ((await reader.parameters()).logical('Diag.KspaceLines'))
    return [{ step: 0, isConverged: false, load: () => Promise.resolve(null) }];
  const isDoubted = (await reader.diagnostics()).some(({ code }) => ELECTRONS_FAILED.includes(code));
  const hasFrames = run.kind !== 'RELAXATION' && (await reader.datasetNames(TRAJECTORY_KIND)).length > 0;
  const trajectory = hasFrames ? await context.evaluate(storedTrajectory([runRecipe(run.id)], null)) : null;
  if (trajectory?.frames && (run.kind === 'MD' || run.energy === null)) {
    const sound = await convergedSteps(reader, isDoubted);
    const numbers = sound && new Set(sound.map(({ iteration }) => iteration));
    return Array.from(trajectory.steps, (step) => ({
      step,
      isConverged: numbers?.has(step) ?? true,
      load: () => trajectory.frame(step),
    }));
  }
  const steps = await reader.steps();
  if (steps.length === 0)
    return run.structureKeys.FINAL ? [{ step: 0, isConverged: !isDoubted, load: () => reader.structure('FINAL') }] : [];
  const sound = await convergedSteps(reader, isDoubted);
  return steps.map(({ energy, structureKey }, step) => ({
    step,
    isConverged:
      sound?.some(
        (each) => Math.abs((each.energy ?? each.state.harrisFoulkes ?? NaN) - (energy ?? NaN)) < SAME_ENERGY,
      ) ?? true,
    load: () => (structureKey ? reader.structure(structureKey) : Promise.resolve(null)),
  }));
}
