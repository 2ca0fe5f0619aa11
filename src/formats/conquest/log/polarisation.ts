import type { LineHandler, LineHandlers } from './context.js';

/** From print level 2 the total is repeated in C/m², under the same label. */
function readComponent(part: 'total' | 'quantum'): LineHandler {
  return (context, rest) => {
    const axis = context.polarisationAxis;
    if (axis === null || !rest.includes('Bohr')) return;
    // It follows the energies where those are printed, and comes before the forces.
    const { state } = context;
    const details = state.hasEnergies && !state.hasForces ? state.details : context.details;
    details.polarisation ??= { total: [null, null, null], quantum: [null, null, null] };
    details.polarisation[part][axis] = context.number(rest.trim().split(/\s+/)[0], 'The polarisation');
  };
}

export const POLARISATION_HANDLERS: LineHandlers = {
  'Direction:': (context, rest) => {
    context.polarisationAxis = /^\s*[123]\s*$/.test(rest) ? Number(rest) - 1 : null;
  },
  'Total polarisation:': readComponent('total'),
  'Quantum of polarisation:': readComponent('quantum'),
};
