import type { Input } from '../api/graphql.js';

export const MISSING = '–';

type Maybe = number | null | undefined;

export function fixed(value: Maybe, decimals: number): string {
  return value == null ? MISSING : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** To so many significant digits, with an exponent where it is very small or large. */
export function significant(value: Maybe, digits = 4): string {
  if (value == null) return MISSING;
  if (value === 0) return '0';
  return Math.abs(value) < 1e-3 ? value.toExponential(digits - 1) : value.toPrecision(digits);
}

export function whole(value: Maybe): string {
  return value == null ? MISSING : value.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function bytes(size: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(size, 1)) / 3));
  return `${(size / 1000 ** power).toFixed(power && 1)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function duration(seconds: number): string {
  if (seconds < 120) return `${seconds.toFixed(1)} s`;
  return seconds < 7200 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function utcTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}

export const STATUS_NAMES: Readonly<Record<Input<'RunStatus'>, string>> = {
  COMPLETED: 'Completed',
  NOT_CONVERGED: 'Not converged',
  FAILED: 'Failed',
  INCOMPLETE: 'Incomplete',
  NOT_STARTED: 'Not started',
  UNKNOWN: 'No log',
};

export const KIND_NAMES: Readonly<Record<Input<'RunKind'>, string>> = {
  STATIC: 'Static',
  RELAXATION: 'Relaxation',
  MD: 'MD',
  IMPORTED: 'Imported',
};

/** Options that are shown as they are. */
export function optionsOf(values: readonly string[]): Record<string, string> {
  return Object.fromEntries(values.map((value) => [value, value]));
}

export function commaList(text: string): string[] {
  return text
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean);
}
