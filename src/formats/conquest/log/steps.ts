import { fromUnit } from '../../../domain/units.js';
import type { LineHandler, LineHandlers, LogContext } from './context.js';
import { energyUnit, forceScale } from './fields.js';
import type { ConquestLog, GroundState, LogStep } from './record.js';

const FORCE = /MaxF:\s*(\S+)( \w\w\/\w+)?/;
const STRESS = /MaxS(?:tr)?:\s*(\S+) GPa/;
const ENERGY = /\b([EH]):\s*(\S+)(?: (Ha|Ry|eV))?/;
/** The number of a later MD step is asterisks. */
const LAST_PRINTED_STEP = 999_999;

/** A step's line has eight decimals, or eight digits in all; the result before it has more. */
function mostPrecise(printed: number | null, result: number | null): number | null {
  if (printed === null || printed === 0) return result;
  return result !== null && Math.abs(printed - result) <= 1e-8 + 6e-8 * Math.abs(result) ? result : printed;
}

/** The field overflows in a large system. Nothing is lost then, if it only repeats the result before it. */
function energyOfLine(context: LogContext, word: string | undefined, repeatsResult: boolean): number | null {
  const isKnown = repeatsResult && context.state.harrisFoulkes !== null && /^\*+$/.test(word ?? '');
  return isKnown ? null : context.number(word, 'The energy of a step');
}

function addPolarisation({ polarisationSteps }: ConquestLog, step: number | null, { details }: GroundState): void {
  if (!details.polarisation || step === null) return;
  polarisationSteps.steps.push(step);
  polarisationSteps.totals.push(...details.polarisation.total.map((value) => value ?? NaN));
  polarisationSteps.quanta.push(...details.polarisation.quantum.map((value) => value ?? NaN));
}

/** Makes the state that was just printed a step. */
export function addStep(context: LogContext, printed: Partial<LogStep> & Pick<LogStep, 'move'>): void {
  const { log, state } = context;
  if (!state.hasEnergies) context.attachDetails();
  const step: LogStep = {
    move: log.steps.length === 0 && printed.move !== 'MD' ? 'START' : printed.move,
    iteration: printed.iteration ?? null,
    energy: mostPrecise(printed.energy ?? null, state.harrisFoulkes),
    enthalpy: printed.enthalpy ?? null,
    maxForce: state.maxForce ?? printed.maxForce ?? null,
    maxStress: printed.maxStress ?? null,
    state,
  };
  if (!log.relaxed && log.stepsWithinTolerance) log.stepsWithinTolerance = 0;
  if (step.move === 'MD' && !context.keepsMdSteps) log.steps = [step];
  else log.steps.push(step);
  addPolarisation(log, step.move === 'MD' ? step.iteration : log.steps.length - 1, state);
  if (context.atoms) log.laterAtoms = { table: context.atoms, step };
  context.atoms = null;
  log.header.kind ??= step.move === 'MD' ? 'MD' : 'RELAXATION';
  log.relaxed = false;
  context.newState();
}

/**
 * A line with no units is in Ha and bohr, whatever the input asked for. So is the enthalpy on a line that ends in
 * `MaxS`, although it is labelled with the unit asked for; a result that shows the label to be true overrules that.
 */
function unitOfStep(context: LogContext, text: string, value: number | null, label: string | undefined): string {
  if (!label || !text.includes('MaxS:')) return label ?? 'Ha';
  const result = context.state.harrisFoulkes;
  if (result === null || value === null) return 'Ha';
  return Math.abs(fromUnit(value, energyUnit(label)) - result) < Math.abs(value - result) ? label : 'Ha';
}

/** Each inner loop of a cell relaxation opens by repeating where it stands, and the outer loop closes by doing so. */
const readRelaxationStep: LineHandler = (context, rest, text) => {
  const { log } = context;
  const iteration = Number.parseInt(rest);
  const isOuter = text.includes('+ Iter:');
  log.relaxed = false;
  log.stopReason = null;
  if (log.steps.length > 0 && (iteration === 0 || (isOuter && rest.includes('MaxS:')))) {
    context.newState();
    return;
  }
  const [force, stress, energy] = [FORCE.exec(rest), STRESS.exec(rest), ENERGY.exec(rest)];
  const value = energyOfLine(context, energy?.[2], energy?.[1] === 'E');
  const total = fromUnit(value, energyUnit(unitOfStep(context, rest, value, energy?.[3])));
  const maxForce = force && context.number(force[1], 'The maximum force of a step');
  addStep(context, {
    move: force && !isOuter ? 'IONS' : 'CELL',
    iteration: Number.isNaN(iteration) ? null : iteration,
    [energy?.[1] === 'H' ? 'enthalpy' : 'energy']: total,
    maxForce: maxForce === null ? null : maxForce * (forceScale(force?.[2] ?? '') ?? 1),
    maxStress: stress && fromUnit(context.number(stress[1], 'The maximum stress of a step'), 'GPA'),
  });
};

const readMdStep: LineHandler = (context, rest) => {
  const energy = /IntEnergy:\s*(\S+)(?: (Ha|Ry|eV))?/.exec(rest);
  if (!energy) return;
  const iteration = /^:?\s*(\d+)/.exec(rest);
  const before = context.log.steps.at(-1)?.iteration ?? 0;
  addStep(context, {
    move: 'MD',
    iteration: iteration ? Number(iteration[1]) : before >= LAST_PRINTED_STEP ? before + 1 : null,
    energy: fromUnit(energyOfLine(context, energy[1], true), energyUnit(energy[2] ?? 'Ha')),
  });
};

/** L-BFGS prints the line of a step only as it starts the next, so one that stops unconverged never prints its last. */
export function addUnreportedStep(context: LogContext): void {
  const last = context.log.steps.at(-1);
  if (last && last.move !== 'MD' && context.state.hasForces) {
    addStep(context, { move: 'IONS', iteration: last.iteration === null ? null : last.iteration + 1 });
  }
}

const markRelaxed: LineHandler = ({ log }) => {
  if (log.steps.at(-1)?.move === 'MD') log.stepsWithinTolerance = (log.stepsWithinTolerance ?? 0) + 1;
  log.relaxed = true;
};

const readStop: LineHandler = ({ log }, _, text) => {
  log.stopReason = text.replace(/\s+/g, ' ').trim();
};

export const STEP_HANDLERS: LineHandlers = {
  ' Iter:': (context, rest, text) => {
    if (/[-+] Iter:\s*\S+ Max/.test(text)) readRelaxationStep(context, rest, text);
  },
  'MD step': readMdStep,
  'Starting Pulay atomic relaxation': (context) => {
    context.everyForceIsAStep = true;
    context.log.header.kind = 'RELAXATION';
  },
  'Starting CG': ({ log }) => {
    log.header.kind ??= 'RELAXATION';
  },
  'MD run, iteration': ({ log }) => {
    log.header.kind ??= 'MD';
  },
  ' converged in ': (context, rest, text) => {
    if (text.includes('GeomOpt')) markRelaxed(context, rest, text);
  },
  'aximum force below threshold': markRelaxed,
  'xceeded number of': readStop,
  'User requested stop': readStop,
};
