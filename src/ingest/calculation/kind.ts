import type { RunKind } from '../../domain/run/run.js';
import type { ConquestLog } from '../../formats/conquest/log/record.js';
import type { RunFolder } from '../run-folder.js';
import type { Settings } from './settings.js';

export function isFire(folder: RunFolder, { parameters, known }: Settings): boolean {
  return known ? (parameters.logical('AtomMove.FIRE') ?? false) : folder.fileNames.includes('CQ.FIRE');
}

/** Whether an MD run with these settings is FIRE or quenched MD, which look for a minimum. */
export function isQuenched(folder: RunFolder, settings: Settings): boolean {
  return isFire(folder, settings) || (settings.parameters.logical('AtomMove.QuenchMD') ?? false);
}

/** FIRE and quenched MD are relaxations, although CONQUEST runs them as MD. */
export function kindOfRun(folder: RunFolder, settings: Settings, log: ConquestLog | null): RunKind {
  const kind = typeOfRun(folder, settings, log);
  return kind === 'MD' && (isQuenched(folder, settings) || (log && log.stepsWithinTolerance !== null))
    ? 'RELAXATION'
    : kind;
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
