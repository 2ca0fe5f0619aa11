import type { Diagnostics } from '../../diagnostics.js';
import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import { readAbort } from './abort.js';
import { BASIS_HANDLERS } from './basis.js';
import { CONSTRAINT_HANDLERS } from './constraints.js';
import { LogContext, type LineHandlers } from './context.js';
import { abandonCycle, ELECTRON_HANDLERS } from './electrons.js';
import { ENERGY_TERM_HANDLERS, readTableRow } from './energy-terms.js';
import { FORCE_HANDLERS } from './forces.js';
import { HEADER_HANDLERS } from './header.js';
import { HUBBARD_HANDLERS } from './hubbard.js';
import { ABORT_MARKER, BANNER } from './markers.js';
import { METHOD_HANDLERS } from './methods.js';
import { POLARISATION_HANDLERS } from './polarisation.js';
import type { ConquestLog } from './record.js';
import { addUnreportedStep, STEP_HANDLERS } from './steps.js';
import { TABLE_HANDLERS } from './tables.js';
import { splitTaskLabel } from './task-label.js';

const ENDING_HANDLERS: LineHandlers = {
  [ABORT_MARKER]: (context) => {
    const abort = readAbort(context.scanner);
    context.log.abort ??= abort;
    if (abort.reason.includes('too many')) abandonCycle(context);
  },
  'Total run time was:': (context, rest) => {
    addUnreportedStep(context);
    context.log.finished = true;
    // A run that ends did not abort, so any abort above it was an earlier job's.
    context.log.abort = null;
    context.log.wallTime = context.number(rest.trim().split(' ')[0], 'The run time');
  },
  // A warning may quote any other marker.
  'WARNING:': () => {},
};

const HANDLERS = new Map(
  Object.entries({
    ...HEADER_HANDLERS,
    ...TABLE_HANDLERS,
    ...ELECTRON_HANDLERS,
    ...FORCE_HANDLERS,
    ...STEP_HANDLERS,
    ...BASIS_HANDLERS,
    ...METHOD_HANDLERS,
    ...ENERGY_TERM_HANDLERS,
    ...POLARISATION_HANDLERS,
    ...CONSTRAINT_HANDLERS,
    ...HUBBARD_HANDLERS,
    ...ENDING_HANDLERS,
  }),
);

/** One search a line finds the first marker on it, whatever indentation and routine name the print level adds. */
const MARKER = new RegExp([BANNER, ...HANDLERS.keys()].map((text) => text.replace(/[().*|]/g, '\\$&')).join('|'));

const ABOVE_BANNER = /^[\s_]*(?:CONQUEST\s*)?$/;

export interface LogOptions {
  /** Whether to keep every step of an MD run, as suits FIRE and quenched MD, rather than the last. */
  readonly keepsMdSteps?: boolean;
}

/** The log of any version from 1.0, at any print level. Of several runs caught in one file, the last. */
export function parseLog(file: InputFile, diagnostics: Diagnostics, { keepsMdSteps }: LogOptions = {}): ConquestLog {
  const scanner = new Scanner(file);
  let context = new LogContext(scanner, diagnostics, keepsMdSteps);
  let [banners, isRecognised, hasOtherText] = [0, false, false];
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    const match = MARKER.exec(text);
    if (!match) {
      if (!isRecognised) hasOtherText ||= !ABOVE_BANNER.test(text);
      else if (text.includes('|') && !context.hasDisplacedAtoms) readTableRow(context, text);
      continue;
    }
    isRecognised = true;
    const [marker] = match;
    if (marker === BANNER) {
      if (++banners > 1) context = new LogContext(scanner, diagnostics, keepsMdSteps);
      context.isLabelled = splitTaskLabel(scanner.text()).rank === 0;
    } else if (!context.hasDisplacedAtoms || marker in ENDING_HANDLERS) {
      HANDLERS.get(marker)?.(context, text.slice(match.index + marker.length), text);
    }
  }
  if (!isRecognised && hasOtherText) {
    throw new FormatError(file.name, null, 'this is not a CONQUEST log. Is it compressed, or was it overwritten?');
  }
  if (banners > 1) {
    const message = `This file holds the logs of ${banners} runs, and only the last is read.`;
    diagnostics.warning('SEVERAL_LOGS', message, { file: file.name });
  }
  context.log.lineCount = scanner.line;
  return context.log;
}
