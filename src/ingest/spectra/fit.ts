import { electronicStateOf, type ElectronicState } from '../../domain/spectra/electronic-state.js';
import { FormatError } from '../../formats/format-error.js';
import { isDeltaScf } from '../calculation/methods.js';
import type { RunReading } from '../subject.js';

export interface FilePlace {
  readonly file: string;
  readonly line: number | null;
}

/** A file that reads well, but cannot be of this run. */
export function misfit({ file, line }: FilePlace, fact: string): FormatError {
  return new FormatError(file, line, `${fact}, so it is not stored. Is it left from another run?`, 'SPECTRUM_MISMATCH');
}

/** Without a log, an input that is silent on spin proves nothing: it may have been cut down for PostProcessCQ. */
export function requireFileOfRun({ calculation }: RunReading, spinCount: number, place: FilePlace): void {
  const { spinPolarised, parameters } = calculation.run;
  if (
    calculation.log &&
    (calculation.log.isLinearScaling ?? /^ordern/i.test(parameters.text('DM.SolutionMethod') ?? ''))
  )
    throw misfit(place, 'the run is linear-scaling and has no eigenvalues');
  if (spinPolarised === null || spinPolarised === (spinCount === 2) || !(spinPolarised || calculation.log)) return;
  throw misfit(
    place,
    `it has ${spinPolarised ? 'one spin, but the run is' : 'two spins, but the run is not'} spin-polarised`,
  );
}

/** The log is asked too, since the input may be gone or cut down for PostProcessCQ. */
export function stateOfRun({ calculation: { run, settings, log } }: RunReading): ElectronicState {
  if (isDeltaScf(settings, log)) return 'EXCITED';
  return log?.testsForces ? 'DISPLACED' : electronicStateOf(run.parameters);
}

/** The electrons in the cell, where the species' charges are known. */
export function electronsOf({ calculation }: RunReading): number | null {
  const { initial, parameters } = calculation.run;
  const neutral = initial?.composition.valenceElectrons ?? null;
  return neutral === null ? null : neutral + (parameters.number('General.NetCharge') ?? 0);
}
