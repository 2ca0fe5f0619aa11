import { parseAtomCharges, type AtomCharges } from '../../formats/conquest/atom-charge.js';
import type { ConquestLog } from '../../formats/conquest/log/record.js';
import type { Structure } from '../../domain/structure/structure.js';
import { readIfPresent, type Reading } from './run-files.js';
import { flagOf, type Settings } from './settings.js';

const NAME = 'AtomCharge.dat';

function objection(
  charges: AtomCharges,
  structure: Structure,
  settings: Settings,
  log: ConquestLog | null,
): string | null {
  const { electrons, moments } = charges;
  if (electrons.length !== structure.atomCount) {
    return `it has ${electrons.length} rows, but the run has ${structure.atomCount} atoms`;
  }
  if (log?.testsForces) return 'a test of the forces writes no charges';
  if (log && flagOf(settings, 'IO.AtomChargeOutput', false) === false)
    return 'the run did not ask for IO.AtomChargeOutput';
  const spinPolarised = log?.header.spinPolarised ?? null;
  if (spinPolarised === null || spinPolarised === (moments !== null)) return null;
  return `it has ${moments ? '' : 'no '}spin columns, but the run is ${spinPolarised ? '' : 'not '}spin-polarised`;
}

/** Every ground state overwrites the file, so it belongs to `structure` only if that `isLastEvaluated`. */
export function withCharges(
  structure: Structure,
  isLastEvaluated: boolean,
  reading: Reading & { readonly settings: Settings; readonly log: ConquestLog | null },
): Structure {
  const { diagnostics, settings, log } = reading;
  const charges = readIfPresent(reading, NAME, (file) => parseAtomCharges(file, diagnostics));
  if (!charges) return structure;
  const fault = objection(charges, structure, settings, log);
  if (!fault && isLastEvaluated) return structure.with(charges);
  if (fault) {
    diagnostics.warning('STALE_FILE', `The charges are left out: ${fault}. Is it from an earlier run?`, { file: NAME });
  } else {
    const message = 'The charges are left out: no finished log shows which positions they belong to.';
    diagnostics.warning('UNMATCHED_RESULT', message, { file: NAME });
  }
  return structure;
}
