// What PostProcessCQ puts before the blocks of each spin.

import { numericValue } from '../../domain/run/parameters.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import { FormatError } from '../format-error.js';
import { isLost, type Block } from './blocks.js';

export interface SpinHeader {
  /** In Ha. */
  readonly fermiEnergy: number;
  readonly fermiLine: number;
  /** Whether the header tells that the energies are absolute, as only those of version 1.6 and later can. */
  readonly isUnshifted?: boolean;
}

/** The Fermi level of each spin that starts in a block's comments. `before` is how many came earlier. */
export function spinHeadersOf(file: string, { comments }: Block, before: number): SpinHeader[] {
  const headers: SpinHeader[] = [];
  const saysShifted = comments.some(({ text }) => /Original Fermi|shifted relative/i.test(text));
  for (const { text, line } of comments) {
    const spin = /^#\s*Spin\s+(\d+)\s*$/i.exec(text)?.[1];
    if (spin && (Number(spin) !== before + headers.length + 1 || Number(spin) > 2))
      throw new FormatError(file, line, `spin ${spin} is out of order: a file has spin 1, and then perhaps spin 2.`);
    const level = /Fermi-level:\s*(\S*)/i.exec(text)?.[1];
    if (level === undefined) continue;
    const fermiEnergy = fromUnit(numericValue(level), 'EV');
    if (fermiEnergy === null || isLost(fermiEnergy))
      throw new FormatError(file, line, 'the Fermi level is not a number.', 'LOST_VALUE');
    if (before + headers.length === 2) throw new FormatError(file, line, 'a third spin starts here.');
    headers.push({ fermiEnergy, fermiLine: line, isUnshifted: !saysShifted });
  }
  return headers;
}

export function noFermiLevel(file: string, line: number): FormatError {
  return new FormatError(
    file,
    line,
    'no "# Original Fermi-level" or "# Fermi-level" comes before these rows, so their zero is unknown.',
  );
}

export function requireClosed(file: string, { isClosed, lastLine }: Block): void {
  if (!isClosed)
    throw new FormatError(
      file,
      lastLine,
      'the file ends before the block\'s "&". Was it copied in full?',
      'TRUNCATED_FILE',
    );
}

/** Like Fortran's `Fw.d`, except that a wide number keeps its digits and a blank before it. */
export function fixed(value: number, width: number, decimals: number): string {
  return ` ${value.toFixed(decimals)}`.padStart(width);
}

export function spinHeaderText(spin: number, fermiEnergy: number, subject: 'DOS' | 'Bands'): string {
  const level = fixed(toUnit(fermiEnergy, 'EV'), 12, 5);
  return `# Spin ${spin + 1}\n# Original Fermi-level: ${level} eV\n# ${subject} shifted relative to Fermi-level\n`;
}
