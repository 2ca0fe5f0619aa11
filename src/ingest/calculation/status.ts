import type { RunKind, RunStatus } from '../../domain/run/run.js';
import type { ConquestLog } from '../../formats/conquest/log/record.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import type { RunFolder } from '../run-folder.js';
import { hasResults, INPUT_NAME } from './run-files.js';
import { flagOf, type Settings } from './settings.js';

export interface Outcome {
  readonly status: RunStatus;
  readonly statusReason: string | null;
}

/** Whether an MD run with these settings is FIRE or quenched MD, which look for a minimum. */
export function isQuenched(folder: RunFolder, { parameters, known }: Settings): boolean {
  if (!known) return folder.fileNames.includes('CQ.FIRE');
  return ['AtomMove.FIRE', 'AtomMove.QuenchMD'].some((key) => parameters.logical(key));
}

/** FIRE and quenched MD are relaxations, although CONQUEST runs them as MD. */
export function kindOfRun(folder: RunFolder, settings: Settings, log: ConquestLog | null): RunKind {
  const kind = typeOfRun(folder, settings, log);
  return kind === 'MD' && (isQuenched(folder, settings) || log?.relaxed) ? 'RELAXATION' : kind;
}

/** From the log, else the input, else the files that only moving atoms leave. */
export function typeOfRun(folder: RunFolder, { parameters, known }: Settings, log: ConquestLog | null): RunKind {
  if (log?.header.kind) return log.header.kind;
  if (log?.finished) return 'STATIC';
  if (known) {
    const type = parameters.text('AtomMove.TypeOfRun')?.toLowerCase() ?? 'static';
    if (type === 'md') return 'MD';
    return ['cg', 'sqnm', 'lbfgs', 'pulay'].includes(type) ? 'RELAXATION' : 'STATIC';
  }
  if (folder.fileNames.some((name) => /^md\.(?:frames|stats|position|heatflux|checkpoint)$/.test(name))) return 'MD';
  return folder.fileNames.includes('UpdatedAtoms.dat') ? 'RELAXATION' : 'STATIC';
}

/**
 * Whether the last search for self-consistency converged; null where the log cannot show it. Unless told to continue,
 * CONQUEST aborts on a failure. If told to, it says nothing, and only its line of success is missing: that line has
 * the print level of the energy, except inside an optimisation of the basis.
 */
function lastScfConverged(log: ConquestLog, settings: Settings): boolean | null {
  const state = log.steps.at(-1)?.state ?? log.lastResult;
  if (state?.cycle) return state.cycle.converged;
  const flag = (key: string, byDefault = false): boolean | null => flagOf(settings, key, byDefault);
  if (flag('SC.ContinueOnSCFail') === false || flag('minE.SelfConsistent', true) === false) return true;
  if (flag('minE.MixedLSelfConsistent')) return true;
  if (!settings.known) return state?.hasEnergies && log.scfCycles.length > 0 ? false : null;
  const level = (key: string): number =>
    settings.parameters.number(key) ?? settings.parameters.number('IO.Iprint') ?? 0;
  const isHidden =
    level('IO.Iprint_SC') < level('IO.Iprint_gen') || flag('minE.VaryBasis') || flag('Basis.MultisiteSF');
  return state?.hasEnergies && !isHidden ? false : null;
}

function outcomeOfLog(log: ConquestLog, kind: RunKind, settings: Settings, diagnostics: Diagnostics): Outcome {
  const place = { file: log.file };
  const report = (status: RunStatus, code: string, reason: string, line?: number, lead = ''): Outcome => {
    diagnostics.warning(code, lead + reason, { ...place, line });
    return { status, statusReason: reason };
  };
  if (log.abort) return report('FAILED', 'RUN_FAILED', log.abort.reason, log.abort.line, 'CONQUEST aborted: ');
  if (!log.finished) {
    const fact = log.lineCount === 0 ? 'The log is empty' : 'The log stops before the end of the run';
    const reason = `${fact}: the job was killed, or is still running.`;
    return report('INCOMPLETE', 'RUN_INCOMPLETE', reason, log.lineCount || undefined);
  }
  const scf = lastScfConverged(log, settings);
  if (scf === false) {
    return report('NOT_CONVERGED', 'SCF_NOT_CONVERGED', 'The last SCF cycle ended without reaching its tolerance.');
  }
  const failures = log.scfCycles.filter(({ converged }) => converged === false).length;
  if (failures > 0) {
    diagnostics.warning(
      'SCF_NOT_CONVERGED',
      `${failures} of the earlier SCF cycles did not reach their tolerance.`,
      place,
    );
  }
  if (scf === null && (settings.known || log.lastResult?.hasEnergies)) {
    const why = settings.known
      ? 'SC.ContinueOnSCFail is set, and at this print level a failure leaves no sign'
      : 'the run was either not self-consistent or went on after a failure, and there is no input to tell which';
    diagnostics.warning('SCF_UNCONFIRMED', `The log does not show that self-consistency was reached: ${why}.`, place);
  }
  if (kind === 'RELAXATION' && !log.relaxed) {
    const reason = `The relaxation stopped short of its tolerance${log.stopReason ? ` (${log.stopReason})` : ''}.`;
    return report('NOT_CONVERGED', 'RELAXATION_NOT_CONVERGED', reason);
  }
  return { status: 'COMPLETED', statusReason: null };
}

export function outcomeOf(
  folder: RunFolder,
  kind: RunKind,
  settings: Settings,
  log: ConquestLog | null,
  diagnostics: Diagnostics,
): Outcome {
  if (log) return outcomeOfLog(log, kind, settings, diagnostics);
  if (folder.fileNames.includes(INPUT_NAME) && !hasResults(folder)) {
    return { status: 'NOT_STARTED', statusReason: 'There is an input, but no output.' };
  }
  return { status: 'UNKNOWN', statusReason: 'There is no log to say how the run ended.' };
}
