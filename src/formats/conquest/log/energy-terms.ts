import type { LineHandlers, LogContext } from './context.js';
import { readEnergy } from './fields.js';
import type { PrintedEnergy } from './record.js';

/** The labels of the table that ends a search for the ground state. Those of SCF iterations have capitals and a colon. */
const LABELS: Readonly<Record<string, PrintedEnergy>> = {
  'GS Energy as E-(1/2)TS': 'ZERO_SMEARING',
  'GS Energy with kT -> 0': 'ZERO_SMEARING',
  'Dispersion (DFT-D2)': 'DISPERSION',
  'EXX contribution': 'EXACT_EXCHANGE',
  'band energy as 2Tr[K.H]': 'BAND',
  'hartree energy (rho)': 'HARTREE',
  'hartree energy (drho)': 'HARTREE_OF_DIFFERENCE',
  'ion-ion energy': 'ION_ION',
  'screened ion-ion energy': 'SCREENED_ION_ION',
  'kinetic energy': 'KINETIC',
  'xc total energy': 'EXCHANGE_CORRELATION',
  'DFT exchange': 'EXCHANGE',
  'DFT correlation': 'CORRELATION',
  'pseudopotential energy': 'PSEUDOPOTENTIAL',
  'pseudo/NA energy': 'PSEUDOPOTENTIAL',
  'core correction': 'CORE_CORRECTION',
  'local contribution': 'LOCAL',
  'NA contribution': 'NEUTRAL_ATOM',
  'nonlocal contribution': 'NON_LOCAL',
  'Ha correction': 'HARTREE_CORRECTION',
  'XC correction': 'EXCHANGE_CORRELATION_CORRECTION',
  'cDFT Energy as 2Tr[K.W]': 'CONSTRAINT',
  'Surface Dipole Energy': 'SURFACE_DIPOLE',
};

function readTerm(context: LogContext, term: PrintedEnergy, text: string, label: string): void {
  context.details.energies[term] = readEnergy(context, text, `The term "${label}"`);
}

/** For a line with no marker. A marker for each label would slow the search of every line. */
export function readTableRow(context: LogContext, text: string): void {
  const label = /^\s*\|\*?([^=]+)=/.exec(text)?.[1].trim();
  if (label && Object.hasOwn(LABELS, label)) readTerm(context, LABELS[label], text, label);
}

export const ENERGY_TERM_HANDLERS: LineHandlers = {
  'plusU Energy': (context, rest) => readTerm(context, 'HUBBARD', rest, 'plusU Energy'),
  'correction to XC-energy': (context, rest) =>
    readTerm(context, 'VAN_DER_WAALS_CORRECTION', rest, 'vdW-DF correction'),
};
