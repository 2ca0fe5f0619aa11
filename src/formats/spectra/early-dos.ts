import { numericValue } from '../../domain/run/parameters.js';
import { FormatError } from '../format-error.js';
import { isLost, type Block } from './blocks.js';
import type { DosColumns } from './dos.js';

const HEADER = /^#\s*Ef[^:]*:(.*)DOS limits:.*n DOS:\s*(\S+)/;

/**
 * The layout of CONQUEST 1.0, or null for another: one block in Ha, unshifted, with spin down negated beside spin up.
 * Without spin polarisation it counts one spin alone, which is doubled here.
 */
export function earlyDosOf(name: string, [block, extra]: readonly Block[]): DosColumns | null {
  const header = block.comments.find(({ text }) => HEADER.test(text));
  if (!header) return null;
  const [, levels, promised] = HEADER.exec(header.text)!;
  const fermiEnergies = levels.trim().split(/\s+/).map(numericValue);
  if (fermiEnergies.some((level) => isLost(level ?? NaN)) || fermiEnergies.length > 2)
    throw new FormatError(name, header.line, 'the Fermi level is not a number.', 'LOST_VALUE');
  const [energies, ...values] = block.columns;
  if (extra?.columns.length) throw new FormatError(name, extra.line, 'a second block starts here.', 'RAGGED_BLOCK');
  if (energies.length !== (numericValue(promised) ?? energies.length)) {
    const reason = `the header promises ${promised} rows, but there are ${energies.length}. Was it copied in full?`;
    throw new FormatError(name, block.lastLine, reason, 'TRUNCATED_FILE');
  }
  const width = values.length / fermiEnergies.length;
  if (!Number.isInteger(width))
    throw new FormatError(name, block.line, 'the two spins do not have as many columns.', 'RAGGED_BLOCK');
  const comments = block.comments.map(({ text }) => text).join('\n');
  const factors = fermiEnergies.length === 1 ? [2] : [1, -1];
  return {
    spins: factors.map((factor, spin) => ({
      fermiEnergy: fermiEnergies[spin]!,
      fermiLine: header.line,
      energies,
      densities: values
        .slice(spin * width, (spin + 1) * width)
        .map((column) => column.map((value) => factor * value + 0)),
      integral: null,
    })),
    resolution: comments.includes('m=') ? 'LM' : comments.includes('l=0') ? 'L' : 'ATOM',
    isIntegralTotal: false,
    sigma: numericValue(/Broadening:\s*(\S+)/.exec(comments)?.[1] ?? '') || null,
  };
}
