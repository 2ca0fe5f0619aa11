import type { Diagnostics } from '../../diagnostics.js';
import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import { LogContext, type LineHandlers } from './context.js';
import { abandonCycle, ELECTRON_HANDLERS } from './electrons.js';
import { FORCE_HANDLERS } from './forces.js';
import { HEADER_HANDLERS } from './header.js';
import { BANNER } from './recognise.js';
import type { ConquestLog } from './record.js';
import { addUnreportedStep, STEP_HANDLERS } from './steps.js';
import { TABLE_HANDLERS } from './tables.js';

const ENDING_HANDLERS: LineHandlers = {
  'Error in process': (context) => {
    const { scanner, log } = context;
    const { line } = scanner;
    let reason = '';
    while (scanner.nextLine() && (!(reason = scanner.text().trim()) || reason.startsWith('Error in process')));
    log.abort ??= { reason: reason.replace(/\s+/g, ' ') || 'no reason was given', line };
    if (reason.includes('too many')) abandonCycle(context);
  },
  'Total run time was:': (context, rest) => {
    addUnreportedStep(context);
    context.log.finished = true;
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
    ...ENDING_HANDLERS,
  }),
);

/** One search a line finds the first marker on it, whatever indentation and routine name the print level adds. */
const MARKER = new RegExp([BANNER, ...HANDLERS.keys()].map((text) => text.replace(/[().*|]/g, '\\$&')).join('|'));

const ABOVE_BANNER = /^[\s_]*(?:CONQUEST\s*)?$/;

/** The log of any version from 1.0, at any print level. Of several runs caught in one file, the last. */
export function parseLog(file: InputFile, diagnostics: Diagnostics): ConquestLog {
  const scanner = new Scanner(file);
  let context = new LogContext(scanner, diagnostics);
  let [banners, isRecognised, hasOtherText] = [0, false, false];
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    const match = MARKER.exec(text);
    if (!match) {
      if (!isRecognised) hasOtherText ||= !ABOVE_BANNER.test(text);
      continue;
    }
    isRecognised = true;
    if (match[0] !== BANNER) HANDLERS.get(match[0])?.(context, text.slice(match.index + match[0].length), text);
    else if (++banners > 1) context = new LogContext(scanner, diagnostics);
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
