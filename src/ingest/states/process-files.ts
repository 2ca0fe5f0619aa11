import type { InputFile } from '../../formats/input-file.js';
import {
  coefficientFileName,
  parseCoefficientFileName,
  type CoefficientFileName,
} from '../../formats/states/coefficients.js';
import type { RunReading } from '../subject.js';

export type FileSet = Omit<CoefficientFileName, 'process'>;

export function coefficientFilesOf({ folder }: RunReading): CoefficientFileName[] {
  return folder.fileNames.flatMap((name) => parseCoefficientFileName(name) ?? []);
}

/** The file of each process of the run; null, with an error, where one is missing. */
export function processFiles(reading: RunReading, set: FileSet): InputFile[] | null {
  const { folder, diagnostics, calculation } = reading;
  const highest = coefficientFilesOf(reading)
    .filter(({ spin, isOverlap }) => spin === set.spin && isOverlap === set.isOverlap)
    .reduce((most, { process }) => Math.max(most, process), 1);
  const count = calculation.run.processes || highest;
  const files: InputFile[] = [];
  for (let process = 1; process <= count; process++) {
    const name = coefficientFileName({ ...set, process });
    const file = folder.file(name);
    if (!file) {
      const lost = `${set.isOverlap ? 'weights' : 'wavefunctions'}${set.spin ? ` of spin ${set.spin}` : ''}`;
      const message = `The file of process ${process} of ${count} is missing, so the ${lost} are not stored.`;
      diagnostics.error('MISSING_FILE', message, { file: name });
      return null;
    }
    files.push(file);
  }
  if (highest > count) {
    const message = `The run had no process ${highest}, so the files after that of process ${count} are left out. Are they from an earlier run?`;
    diagnostics.warning('STALE_FILE', message, { file: coefficientFileName({ ...set, process: highest }) });
  }
  return files;
}
