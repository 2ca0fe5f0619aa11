import type { LineHandler, LineHandlers } from './context.js';
import { readEnergy } from './fields.js';

/** Only the test of the full force, which comes first, prints results for the input's positions. */
const readForceTest: LineHandler = (context) => {
  context.log.testsForces = true;
  context.log.header.kind = 'STATIC';
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    if (/^[\s*]*$/.test(text)) continue;
    context.hasDisplacedAtoms = !text.includes('*** Full ***');
    return context.scanner.unreadLine();
  }
};

/** In Ha, whatever the input asked for. The atom is moved next. */
const readInitialEnergy: LineHandler = (context, rest) => {
  if (!context.log.testsForces) return;
  context.state.harrisFoulkes = context.number(rest.trim(), 'The initial energy');
  context.state.hasEnergies = true;
  context.hasDisplacedAtoms = true;
};

/** The lines of runs that do something else than find a ground state. */
export const METHOD_HANDLERS: LineHandlers = {
  '* Testing Forces *': readForceTest,
  'Initial energy:': readInitialEnergy,
  'E_disp:': (context, rest) => {
    context.log.dispersionAlone = readEnergy(context, `:${rest}`, 'The dispersion energy');
  },
  'Solving for the K matrix using': ({ log }, rest) => {
    log.isLinearScaling = /order N/i.test(rest);
  },
  // Below print level 3, the only sign of DeltaSCF is the paper that the log asks to be cited.
  'Terranova:2013fk': ({ log }) => {
    log.citesDeltaScf = true;
  },
};
