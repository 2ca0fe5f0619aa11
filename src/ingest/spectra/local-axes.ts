import { Parameters } from '../../domain/run/parameters.js';
import { parseInputLog } from '../../formats/conquest/input-log.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { readIfPresent } from '../calculation/run-files.js';
import type { RunReading } from '../subject.js';

const KEY = 'Process.RotatePDOS';

/**
 * Whether PostProcessCQ was asked to turn the orbitals to local axes, which its files do not tell. Its own input.log
 * says so even after the input was changed.
 */
export function hasLocalAxes({ folder, calculation }: RunReading): boolean {
  const log = readIfPresent({ folder, diagnostics: new Diagnostics() }, 'input.log', parseInputLog);
  return [calculation.run.parameters, new Parameters(log?.entries)].some((parameters) => parameters.logical(KEY));
}
