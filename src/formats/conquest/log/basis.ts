import type { LineHandler, LineHandlers, LogContext } from './context.js';
import type { BasisCycle } from './record.js';

// Each optimisation of the support functions prints either its failure or its start and success, at every print level.

function note(context: LogContext, cycle: BasisCycle): void {
  context.log.basisCycles.push(cycle);
  context.electronicState().basisCycle = cycle;
}

function outcome(subject: BasisCycle['subject'], converged: boolean): LineHandler {
  return (context) => note(context, { subject, converged });
}

/** Blips and Pulay's method for PAOs say nothing when their iterations run out. */
const readVariation: LineHandler = (context, rest) => {
  if (Number.parseInt(rest) === 1) note(context, { subject: 'basis', converged: false });
};

const readLastVariation: LineHandler = ({ state }) => {
  if (state.basisCycle) state.basisCycle.converged = true;
};

export const BASIS_HANDLERS: LineHandlers = {
  'Support variation:': readVariation,
  'Support Variation #:': readVariation,
  'PAO Variation #:': readVariation,
  'minimisation has converged to': readLastVariation,
  'Minimisation converged to': outcome('basis', true),
  'Ending unconverged after': outcome('basis', false),
  'LFD converged to': outcome('multi-site support functions', true),
  'Returning to previous iteration': outcome('multi-site support functions', true),
  'LFD SCF iteration has converged': outcome('multi-site support functions', true),
  'LFD SCF iteration is not converged': outcome('multi-site support functions', false),
  'Not converged after': outcome('multi-site support functions', false),
};
