import type { Parameters } from '../../domain/run/parameters.js';
import { toUnit } from '../../domain/units.js';
import type { ConquestLog } from '../../formats/conquest/log/record.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import type { Settings } from './settings.js';

/** Whether the run's results are those of an excited state. */
export function isDeltaScf({ parameters }: Pick<Settings, 'parameters'>, log: ConquestLog | null): boolean {
  return (log?.citesDeltaScf ?? false) || (parameters.logical('minE.DeltaSCF') ?? false);
}

/** DeltaSCF finds the ground state first, but prints its energy only as that of an SCF iteration. */
export function excitationOf(parameters: Parameters, log: ConquestLog): number | null {
  const { scfCycles, lastResult, steps } = log;
  const hasBoth = scfCycles.length === 2 && scfCycles.every(({ converged }) => converged);
  if (!hasBoth || steps.length > 0 || !isDeltaScf({ parameters }, log)) return null;
  const [ground, excited] = [scfCycles[0].iterations.at(-1)?.energy, lastResult?.harrisFoulkes];
  return ground && excited ? excited - ground : null;
}

/** Warns where a run's results are not those of the ground state of its structure. */
export function reportMethod(settings: Settings, log: ConquestLog | null, diagnostics: Diagnostics): void {
  const place = { file: log?.file };
  if (isDeltaScf(settings, log) && log) {
    const message =
      'This is a DeltaSCF run: its energy, forces, stress, charges and density are those of an excited state.';
    const excitation = toUnit(excitationOf(settings.parameters, log), 'EV');
    const above = excitation === null ? '' : ` Its energy is ${excitation.toFixed(4)} eV above the ground state's.`;
    diagnostics.warning('EXCITED_STATE', message + above, place);
  }
  const last = log?.steps.at(-1)?.state ?? log?.lastResult;
  if (last?.details.energies.VAN_DER_WAALS_CORRECTED !== undefined) {
    const message =
      "The run's energy, forces and stress leave out the vdW-DF correction. Its energies have the corrected one, which comparisons use.";
    diagnostics.warning('VDW_NOT_INCLUDED', message, place);
  }
  if (log && settings.parameters.logical('cDFT.Perform_cDFT')) {
    const message =
      'This is a run of constrained DFT: its results are those of the state with the charges that it imposes.';
    diagnostics.warning('CONSTRAINED_STATE', message, place);
  }
  if (log?.testsForces) {
    const kept = log.lastResult
      ? 'Only its first results, for the input structure, are kept'
      : 'It has no results for the input structure';
    const message = `AtomMove.TestForces displaces an atom. ${kept}. Its eigenvalues and density may be those of a displaced structure.`;
    diagnostics.warning('FORCE_TEST', message, place);
  }
  if (log && log.dispersionAlone !== null) {
    const message = `General.only_Dispersion computes no electrons, so the run has no total energy or forces. Its DFT-D2 energy is ${log.dispersionAlone} Ha.`;
    diagnostics.warning('DISPERSION_ONLY', message, place);
  }
}
