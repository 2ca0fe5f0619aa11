import { fromUnit, type EnergyUnit, type LengthUnit } from '../../../domain/units.js';
import { parseNumber } from '../../text/fortran-number.js';
import type { LogContext } from './context.js';

const ENERGY_UNITS: Readonly<Record<string, EnergyUnit>> = { Ha: 'HARTREE', Ry: 'RYDBERG', eV: 'EV' };
const NOT_FINITE = /^[+-]?(?:NaN|Inf(?:inity)?)$/;

export function energyUnit(word: string): EnergyUnit {
  return ENERGY_UNITS[word];
}

export function lengthUnit(word: string): LengthUnit {
  return word === 'a0' ? 'BOHR' : 'ANGSTROM';
}

/** What turns a force in the unit that `text` names, such as `eV/A`, into Ha/bohr. */
export function forceScale(text: string): number | null {
  const match = /(Ha|Ry|eV)\/(a0|A)/.exec(text);
  return match && fromUnit(1, energyUnit(match[1])) / fromUnit(1, lengthUnit(match[2]));
}

/** The energy in `= -33.5 Ha`, in Ha. */
export function readEnergy(context: LogContext, text: string, what: string): number | null {
  const match = /[:=]\s*(\S+)\s+(Ha|Ry|eV)\b/.exec(text);
  const value = context.number(match?.[1], what);
  return match && fromUnit(value, energyUnit(match[2]));
}

/** The `count` columns that end `text`. Those that have fused or overflowed are told apart by their width. */
export function lastColumns(text: string, count: number, width: number): (number | null)[] {
  const line = text.trimEnd();
  const words = line.trimStart().split(/\s+/).slice(-count);
  const values = words.map(parseNumber);
  if (words.length === count && words.every((word, at) => values[at] !== null || NOT_FINITE.test(word))) return values;
  const fields = line.padStart(count * width + 1).slice(-count * width);
  return Array.from({ length: count }, (_, at) => {
    const field = fields.slice(at * width, (at + 1) * width);
    return /^ *-?\d*\.\d+$/.test(field) ? parseNumber(field) : null;
  });
}
