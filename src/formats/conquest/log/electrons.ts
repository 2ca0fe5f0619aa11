import type { LineHandler, LineHandlers, LogContext, OpenCycle } from './context.js';
import { lastColumns, readEnergy } from './fields.js';

/** A cycle that is followed by anything but its own "Reached" line ran out of iterations. */
export function abandonCycle(context: LogContext): void {
  if (context.cycle) context.cycle.converged ??= false;
  context.cycle = null;
}

function openCycle(context: LogContext): OpenCycle {
  abandonCycle(context);
  const cycle = { converged: null, iterationCount: null, residual: null, iterations: [] };
  context.log.scfCycles.push(cycle);
  context.electronicState().cycle = cycle;
  return (context.cycle = cycle);
}

/** From print level 3 each iteration has three residuals, of which the RMS one is what lower levels print. */
const readIteration: LineHandler = (context, rest) => {
  const match = /^\s*(\d+) (?:RMS )?residual:\s*(\S+)/.exec(rest);
  if (!match) return;
  const iteration = Number(match[1]);
  const open = context.cycle;
  const cycle = open && iteration > (open.iterationCount ?? 0) ? open : openCycle(context);
  cycle.iterationCount = iteration;
  cycle.residual = context.number(match[2], 'The SCF residual');
  cycle.iterations.push({ iteration, residual: cycle.residual, energy: context.iterationEnergy });
  context.iterationEnergy = null;
};

const readConvergence: LineHandler = (context, rest) => {
  const cycle = context.cycle ?? openCycle(context);
  const match = /(?:of\s*(\S+)\s+)?after\s*(\d+)/.exec(rest);
  if (match?.[1]) cycle.residual = context.number(match[1], 'The SCF residual');
  if (match) cycle.iterationCount = Number(match[2]);
  cycle.converged = true;
  context.cycle = null;
};

const readMoment: LineHandler = (context, rest) => {
  context.electronicState().totalMoment = context.number(rest.replace(/^[\s:=]+/, ''), 'The spin polarisation');
};

export const ELECTRON_HANDLERS: LineHandlers = {
  'Pulay iteration': readIteration,
  'Reached SCF tolerance': readConvergence,
  'reached SCF residual': readConvergence,
  'Reached self-consistency tolerance': readConvergence,
  'Done ! Self-consistent': readConvergence,
  'Harris-Foulkes Energy': (context, rest) => {
    if (rest.includes('after vdW'))
      context.details.energies.VAN_DER_WAALS_CORRECTED = readEnergy(context, rest, 'The vdW-DF energy');
    else context.iterationEnergy = readEnergy(context, rest, 'The energy of an iteration');
  },
  'Number of electrons (u/d)=': (context, rest) => {
    const [up, down] = lastColumns(rest, 2, 16);
    context.electronicState().totalMoment = up === null || down === null ? null : up - down;
  },
  'Spin pol. as (up - down)': readMoment,
  'Spin polarisation (NeUP - NeDN)': readMoment,
  'Free Energy as E-TS': (context, rest) => {
    context.electronicState().free = readEnergy(context, rest, 'The free energy');
  },
  'Harris-Foulkes energy': (context, rest) => {
    if (!rest.trimStart().startsWith('=')) return;
    const state = context.electronicState();
    state.harrisFoulkes = readEnergy(context, rest, 'The Harris-Foulkes energy');
    state.hasEnergies = true;
    context.attachDetails();
    context.iterationEnergy = null;
    abandonCycle(context);
    context.noteResult();
  },
  'DFT total energy': (context, rest) => {
    if (rest.trimStart().startsWith('=')) context.state.dftTotal = readEnergy(context, rest, 'The DFT total energy');
  },
};
