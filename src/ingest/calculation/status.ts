import type { RunKind, RunStatus } from '../../domain/run/run.js';
import type { ConquestLog, GroundState } from '../../formats/conquest/log/record.js';
import type { Place } from '../../formats/diagnostics.js';
import { abortOf } from './aborts.js';
import { isFire } from './kind.js';
import { isDeltaScf } from './methods.js';
import { hasResults, INPUT_NAME, type Reading } from './run-files.js';
import { flagOf, type Settings } from './settings.js';

export interface Outcome {
  readonly status: RunStatus;
  readonly statusReason: string | null;
}

const DEFAULT_FIRE_STEPS_BELOW = 3;

function lastState(log: ConquestLog): GroundState | null {
  return log.steps.at(-1)?.state ?? log.lastResult;
}

/** Whether the SCF cycles run inside an optimisation of the support functions, which lowers their print level. */
function nestsScfCycles({ parameters }: Settings): boolean {
  const hasLfdLoop = parameters.logical('Basis.MultisiteSF') && parameters.logical('Multisite.LFD.MixLFDSCF') === false;
  return (hasLfdLoop || parameters.logical('minE.VaryBasis')) ?? false;
}

/**
 * Whether the last search for self-consistency converged; null where the log cannot show it. Unless told to continue,
 * CONQUEST aborts on a failure. If told to, it says nothing, and only its line of success is missing: that line has
 * the print level of the energy, except inside an optimisation of the basis.
 */
function lastScfConverged(log: ConquestLog, settings: Settings): boolean | null {
  const state = lastState(log);
  const flag = (key: string, byDefault = false): boolean | null => flagOf(settings, key, byDefault);
  const cycle = state?.cycle;
  // An optimisation of the basis has many cycles for one result, so a lone line of success may be an earlier one's.
  if (cycle && (cycle.iterations.length > 0 || !flag('minE.VaryBasis'))) return cycle.converged;
  if (flag('SC.ContinueOnSCFail') === false || flag('minE.SelfConsistent', true) === false) return true;
  if (flag('minE.MixedLSelfConsistent')) return true;
  if (!settings.known) return state?.hasEnergies && log.scfCycles.length > 0 ? false : null;
  const level = (key: string): number =>
    settings.parameters.number(key) ?? settings.parameters.number('IO.Iprint') ?? 0;
  const isHidden = level('IO.Iprint_SC') < level('IO.Iprint_gen') || nestsScfCycles(settings);
  return state?.hasEnergies && !isHidden ? false : null;
}

/** DeltaSCF converges the ground state and then the excited state, so one line of success is one too few. */
function lacksDeltaScfCycle(log: ConquestLog, settings: Settings): boolean {
  const mayFail = flagOf(settings, 'SC.ContinueOnSCFail', false) !== false;
  return (
    isDeltaScf(settings, log) &&
    !nestsScfCycles(settings) &&
    mayFail &&
    log.steps.length === 0 &&
    log.scfCycles.length === 1 &&
    !log.testsForces
  );
}

/** Why a relaxation is not done, or null. FIRE has to meet its tolerance at several steps in a row. */
function relaxationFault({ folder }: Reading, log: ConquestLog, settings: Settings): string | null {
  if (!log.relaxed)
    return `The relaxation stopped before it reached its tolerance${log.stopReason ? ` (${log.stopReason})` : ''}.`;
  const needed = (settings.parameters.number('AtomMove.FireNBelowThresh') ?? DEFAULT_FIRE_STEPS_BELOW) + 1;
  const met = log.stepsWithinTolerance;
  if (met === null || met >= needed || !isFire(folder, settings)) return null;
  return `FIRE stopped after ${met} of the ${needed} steps in a row that have to meet its tolerance.`;
}

function report(
  { diagnostics }: Reading,
  status: RunStatus,
  code: string,
  reason: string,
  place: Place,
  lead = '',
): Outcome {
  diagnostics.warning(code, lead + reason, place);
  return { status, statusReason: reason };
}

/** The outcome of each loop that can fail without an abort, from the innermost. The first failure is the reason. */
function outcomeOfLoops(reading: Reading, log: ConquestLog, kind: RunKind, settings: Settings): Outcome {
  const place = { file: log.file };
  const failures: Outcome[] = [];
  const fail = (code: string, reason: string): void => {
    failures.push(report(reading, 'NOT_CONVERGED', code, reason, place));
  };
  const warnOfEarlier = (code: string, cycles: readonly { converged: boolean | null }[], name: string): void => {
    const count = cycles.filter(({ converged }) => converged === false).length;
    if (count > 0)
      reading.diagnostics.warning(code, `${count} of the earlier ${name} did not reach their tolerance.`, place);
  };

  const scf = lastScfConverged(log, settings);
  if (scf === false) fail('SCF_NOT_CONVERGED', 'The last SCF cycle ended without reaching its tolerance.');
  else if (lacksDeltaScfCycle(log, settings)) {
    fail('SCF_NOT_CONVERGED', 'Only one of the two SCF cycles of DeltaSCF reached its tolerance.');
  } else warnOfEarlier('SCF_NOT_CONVERGED', log.scfCycles, 'SCF cycles');
  if (scf === null && (settings.known || log.lastResult?.hasEnergies)) {
    const why = settings.known
      ? 'SC.ContinueOnSCFail is set, and at this print level a failure leaves no sign'
      : 'the run was either not self-consistent or went on after a failure, and there is no input to tell which';
    reading.diagnostics.warning(
      'SCF_UNCONFIRMED',
      `The log does not show that self-consistency was reached: ${why}.`,
      place,
    );
  }

  const basis = lastState(log)?.basisCycle;
  if (basis?.converged === false) {
    fail('BASIS_NOT_CONVERGED', `The last optimisation of the ${basis.subject} ended without reaching its tolerance.`);
  } else warnOfEarlier('BASIS_NOT_CONVERGED', log.basisCycles, 'optimisations of the support functions');

  const fault = kind === 'RELAXATION' ? relaxationFault(reading, log, settings) : null;
  if (fault) fail('RELAXATION_NOT_CONVERGED', fault);
  return failures[0] ?? { status: 'COMPLETED', statusReason: null };
}

export function outcomeOf(reading: Reading, kind: RunKind, settings: Settings, log: ConquestLog | null): Outcome {
  const abort = abortOf(reading, settings, log);
  if (abort) return report(reading, 'FAILED', 'RUN_FAILED', abort.reason, abort, 'CONQUEST aborted: ');
  if (log?.finished) return outcomeOfLoops(reading, log, kind, settings);
  if (log) {
    const fact = log.lineCount === 0 ? 'The log is empty' : 'The log stops before the end of the run';
    const reason = `${fact}: the job was killed, or is still running.`;
    return report(reading, 'INCOMPLETE', 'RUN_INCOMPLETE', reason, { file: log.file, line: log.lineCount || null });
  }
  if (reading.folder.fileNames.includes(INPUT_NAME) && !hasResults(reading.folder)) {
    return { status: 'NOT_STARTED', statusReason: 'There is an input, but no output.' };
  }
  return { status: 'UNKNOWN', statusReason: 'There is no log to say how the run ended.' };
}
