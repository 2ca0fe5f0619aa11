// The energies and details of a run's last state. They follow from the log and the settings alone.

import { rowsOfBlock } from '../../domain/input/blocks.js';
import { ENERGY_TERMS, type HubbardShell, type LogDetails } from '../../domain/run/log-details.js';
import { numericValue, type Parameters } from '../../domain/run/parameters.js';
import type { Energies, RunKind } from '../../domain/run/run.js';
import type { ConquestLog, LogStep } from '../../formats/conquest/log/record.js';
import { excitationOf } from './methods.js';
import { reportedSteps } from './step-values.js';

export interface LogResults {
  readonly energies: Energies | null;
  readonly details: LogDetails;
}

/** Half of the last digit in the log's table of U, in Ha. */
const ROUNDING_OF_U = 0.000501;

/** A line search prints the correction of each trial, so the last one has to start from the step's own energy. */
function correctedEnergy({ energy, state }: LogStep): number | null {
  const { VAN_DER_WAALS_CORRECTED: corrected = null, VAN_DER_WAALS_CORRECTION: correction } = state.details.energies;
  if (corrected === null || correction == null || energy === null || state.hasEnergies) return corrected;
  return Math.abs(corrected - correction - energy) <= 1e-7 * (1 + Math.abs(energy)) ? corrected : null;
}

function energiesOf(log: ConquestLog, step: LogStep | undefined, parameters: Parameters): Energies | null {
  const printed = step?.state.details.energies;
  const energies = {
    harrisFoulkes: step?.state.harrisFoulkes ?? null,
    dftTotal: step?.state.dftTotal ?? null,
    free: step?.state.free ?? null,
    zeroSmearing: printed?.ZERO_SMEARING ?? null,
    dispersion: printed?.DISPERSION ?? log.dispersionAlone,
    // Every functional prints the term, and all but hybrids print 0.
    exactExchange: printed?.EXACT_EXCHANGE || null,
    vanDerWaalsCorrected: step ? correctedEnergy(step) : null,
    excitation: excitationOf(parameters, log),
  };
  return Object.values(energies).some((value) => value !== null) ? energies : null;
}

/** The log rounds U to 0.03 eV. The input has every digit, and counts where the log bears it out. */
function withExactU(shell: HubbardShell, parameters: Parameters): HubbardShell {
  const { species, n, l, zeta, u } = shell;
  const given = rowsOfBlock(parameters.text('DFTplusU'))
    .map((words) => words.map(numericValue))
    .find((row) => [species, n, l, zeta].every((value, at) => row[at] === value))?.[4];
  return given != null && u !== null && Math.abs(given - u) <= ROUNDING_OF_U ? { ...shell, u: given } : shell;
}

function detailsOf(log: ConquestLog, step: LogStep | undefined, parameters: Parameters): LogDetails {
  const { energies, polarisation, beckeElectrons = [], multipliers, occupations = [] } = step?.state.details ?? {};
  const terms = ENERGY_TERMS.flatMap((term) => (energies?.[term] == null ? [] : [[term, energies[term]] as const]));
  const { steps, totals, quanta } = log.polarisationSteps;
  // A constraint on the difference of two groups has one multiplier, and CONQUEST prints 0 for the second group.
  const isDifference = parameters.number('cDFT.Type') === 2;
  const constraints = log.constraintGroups.map((group, at) => ({
    ...group,
    ...((isDifference && at > 0 ? undefined : multipliers?.[at]) ?? { multiplier: null, residual: null }),
  }));
  return {
    ...(terms.length > 0 && { terms: Object.fromEntries(terms) }),
    ...(polarisation && { polarisation }),
    ...(steps.length > 0 && {
      polarisationSteps: {
        steps: Int32Array.from(steps),
        totals: Float64Array.from(totals),
        quanta: Float64Array.from(quanta),
      },
    }),
    ...(beckeElectrons.length > 0 && { beckeElectrons: beckeElectrons.map((each) => Float64Array.from(each)) }),
    ...(constraints.length > 0 && { constraints }),
    ...(log.hubbardShells.length > 0 && {
      hubbardShells: log.hubbardShells.map((shell) => withExactU(shell, parameters)),
    }),
    ...(occupations.length > 0 && { occupations }),
  };
}

export function resultsOfLog(log: ConquestLog | null, kind: RunKind, parameters: Parameters): LogResults {
  if (!log) return { energies: null, details: {} };
  const step = reportedSteps(log, kind === 'STATIC').at(-1);
  return { energies: energiesOf(log, step, parameters), details: detailsOf(log, step, parameters) };
}
