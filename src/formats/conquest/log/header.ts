import type { RunKind } from '../../../domain/run/run.js';
import { parseNumber } from '../../text/fortran-number.js';
import type { LineHandler, LineHandlers, LogContext } from './context.js';

const DATE = /(\d{4})\/(\d\d)\/(\d\d) at (\d\d:\d\d)(?: ([+-]\d\d)(\d\d))?/;
const LIBXC_FUNCTIONAL = /^\s*(?:Using (?:the .+? |X |C |XC )?functional (.+)|The functional (.+?) is an? .* family)/;

export function parseStartTime(text: string): Date | null {
  const match = DATE.exec(text);
  if (!match) return null;
  const [, year, month, day, time, hours = '+00', minutes = '00'] = match;
  const date = new Date(`${year}-${month}-${day}T${time}:00${hours}:${minutes}`);
  return Number.isNaN(date.getTime()) ? null : date;
}

/** Version 1.0 puts some values on the line after their heading. */
function valueOrNextLine(context: LogContext, rest: string, belongs: (line: string) => boolean): string {
  if (rest.trim()) return rest.trim();
  const next = context.nextLine();
  if (next === null) return '';
  if (belongs(next)) return next.trim();
  context.scanner.unreadLine();
  return '';
}

function kindOf(job: string): RunKind | null {
  if (job.includes('static')) return 'STATIC';
  if (job.includes('relaxation')) return 'RELAXATION';
  return job.includes('MD run') ? 'MD' : null;
}

const readMesh: LineHandler = ({ log }, rest) => {
  const match = /^\s*(\d+)[\sx]+(\d+)[\sx]+(\d+)/.exec(rest);
  if (match) log.header.kMesh = match.slice(1).map(Number);
};

const readGammaPoint: LineHandler = ({ log }) => {
  log.header.kMesh = [1, 1, 1];
};

/** LibXC names exchange and correlation on separate lines. */
const readLibxcFunctional: LineHandler = ({ log: { header } }, _, text) => {
  const match = LIBXC_FUNCTIONAL.exec(text);
  const name = (match?.[1] ?? match?.[2])?.trim();
  if (name) header.functional = header.functional ? `${header.functional} + ${name}` : name;
};

export const HEADER_HANDLERS: LineHandlers = {
  'This job was run on': ({ log }, rest) => {
    log.header.startedAt = parseStartTime(rest);
  },
  'Version comment:': (context, rest) => {
    const comment = valueOrNextLine(context, rest, (line) => !line.includes('Job title'));
    context.log.header.version = comment.replace(/^Git Branch:.*tag, hash:/, '').trim() || null;
  },
  'Job title:': (context, rest) => {
    context.log.header.title =
      valueOrNextLine(context, rest, (line) => !/Job to be run|Solving for/.test(line)) || null;
  },
  'Job to be run:': ({ log }, rest) => {
    log.header.kind = kindOf(rest);
  },
  'will be performed on': ({ log }, rest) => {
    const match = /^\s*(\S+) process/.exec(rest);
    if (match) log.header.processes = parseNumber(match[1]);
  },
  'The functional used will be': ({ log }, rest) => {
    log.header.functional = rest.trim() || null;
  },
  'functional ': readLibxcFunctional,
  'MP mesh for k-points:': readMesh,
  'Monkhorst-Pack mesh:': readMesh,
  'sampling of Gamma point only': readGammaPoint,
  'defaulting to Gamma point': readGammaPoint,
  'Non-spin-polarised electrons': ({ log }) => {
    log.header.spinPolarised = false;
  },
  'Spin non-polarised': ({ log }) => {
    log.header.spinPolarised = false;
  },
  'Spin-polarised electrons': ({ log }) => {
    log.header.spinPolarised = true;
  },
  'Spin populations are': ({ log }) => {
    log.header.spinPolarised = true;
  },
};
