import { Option } from 'commander';
import type { Logger } from 'pino';

export interface LogFlags {
  readonly logLevel?: string;
}

export function logLevelOption(): Option {
  return new Option(
    '--log-level <level>',
    'the least that is logged (default: warn for start and on a terminal, else info)',
  )
    .choices(['debug', 'info', 'warn', 'error', 'silent'])
    .env('CONQUESTDB_LOG_LEVEL');
}

/** One JSON object a line, on standard error. */
export async function openLog({ logLevel }: LogFlags): Promise<Logger> {
  const { pino, destination, stdTimeFunctions } = await import('pino');
  const level = logLevel ?? (process.stderr.isTTY ? 'warn' : 'info');
  // Written without waiting, and dropped past a bound, so that a reader of the log that stalls cannot stall the server.
  const stream = destination({ dest: 2, sync: false, maxLength: 8 << 20 });
  return pino(
    { level, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    stream,
  );
}
