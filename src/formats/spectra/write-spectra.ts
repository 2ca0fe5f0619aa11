// PostProcessCQ's layouts: in eV, with each spin shifted by its own Fermi level.

import type { BandSet } from '../../domain/spectra/band-set.js';
import type { DosSet, IntegralOrigin } from '../../domain/spectra/dos-set.js';
import type { Resolution } from '../../domain/spectra/orbitals.js';
import type { SpinCurves } from '../../domain/spectra/spin.js';
import { UserError } from '../../domain/errors.js';
import { EV_PER_HARTREE } from '../../domain/units.js';
import { fixed, spinHeaderText } from './spin-header.js';

export const BAND_AXES = ['INDEX', 'KX', 'KY', 'KZ', 'K'] as const;
export type BandAxis = (typeof BAND_AXES)[number];

const ROWS_AT_ONCE = 2000;
const WIDEST_CELL = 32;
const [NEWLINE, BLANK, MINUS, POINT, ZERO] = Buffer.from('\n -.0');

const PROJECTED_HEADINGS: Readonly<Record<Resolution, string>> = {
  ATOM: '',
  L: '#                  Total         l=0         l=1         l=2\n',
  LM: '#                  Total         l=0         l=1                                 l=2\n',
};

/** Shared by all files, since each block becomes a string before the next is written. */
let scratch = Buffer.alloc(0);

/** `columnsOf` gives each column of a spin, with the number to divide it by. */
function* dosBlocks(
  dos: DosSet,
  heading: string,
  width: number,
  columnsOf: (spin: number) => [Float64Array, number][],
): Generator<string> {
  const { grid } = dos;
  for (const [spin, fermiEnergy] of dos.fermiEnergies.entries()) {
    yield spinHeaderText(spin, fermiEnergy, 'DOS') + heading;
    const columns = columnsOf(spin);
    for (let start = 0; start < grid.length; start += ROWS_AT_ONCE) {
      const end = Math.min(grid.length, start + ROWS_AT_ONCE);
      const room = (end - start) * (columns.length + 1) * WIDEST_CELL;
      if (scratch.length < room) scratch = Buffer.allocUnsafe(room);
      let at = 0;
      for (let row = start; row < end; row++) {
        at = putFixed(scratch, at, (grid[row] - fermiEnergy) * EV_PER_HARTREE, width);
        for (let column = 0; column < columns.length; column++)
          at = putFixed(scratch, at, columns[column][0][row] / columns[column][1], width);
        scratch[at++] = NEWLINE;
      }
      yield scratch.toString('latin1', 0, at);
    }
    yield '&\n';
  }
}

/** Writes `fixed(value, width, 5)` several times as fast, for a width from 12, and gives its end. */
export function putFixed(text: Buffer, start: number, value: number, width: number): number {
  const scaled = Math.abs(value) * 1e5;
  let digits = (scaled + 0.5) | 0;
  // Near a tie, the rounding of the product could decide the last digit.
  if (!(scaled < 9e8) || Math.abs(scaled - digits) > 0.499999)
    return start + text.write(fixed(value, width, 5), start, 'latin1');
  let at = start + width;
  for (let place = 0; place < 6 || digits > 0; place++) {
    if (place === 5) text[--at] = POINT;
    const rest = (digits / 10) | 0;
    text[--at] = ZERO + digits - 10 * rest;
    digits = rest;
  }
  if (value < 0) text[--at] = MINUS;
  while (at > start) text[--at] = BLANK;
  return start + width;
}

/** `DOS.dat`. */
export function writeDos(dos: DosSet, from: IntegralOrigin): Iterable<string> {
  const densities = dos.requireDensities();
  const counts = dos.counts(from);
  if (!counts)
    throw new UserError('NOT_AVAILABLE', 'The states below the window of this DOS are unknown. Integrate from WINDOW.');
  const heading = `#  Energy (eV)     DOS (/eV)    ${from === 'BOTTOM' ? 'Total' : 'Local'} iDOS\n`;
  return dosBlocks(dos, heading, 14, (spin) => [
    [densities[spin], EV_PER_HARTREE],
    [counts[spin], 1],
  ]);
}

export function atomDosFileName(atom: number, resolution: Resolution): string {
  return `Atom${String(atom).padStart(7, '0')}DOS${{ ATOM: '', L: '_l', LM: '_lm' }[resolution]}.dat`;
}

/** An atom's file. `columns` are its total, and then those of the resolution. */
export function writeAtomDos(dos: DosSet, resolution: Resolution, columns: readonly SpinCurves[]): Iterable<string> {
  return dosBlocks(dos, `# Energy(eV)   pDOS(/eV)\n${PROJECTED_HEADINGS[resolution]}`, 12, (spin) =>
    columns.map((curves) => [curves[spin], EV_PER_HARTREE]),
  );
}

/** `BandStructure.dat`, with the bands whose numbers `isWanted` takes. */
export function* writeBandStructure(
  { kPoints, channels }: BandSet,
  axis: BandAxis,
  isWanted: (band: number) => boolean = () => true,
): Generator<string> {
  const components = { INDEX: [], KX: [0], KY: [1], KZ: [2], K: [0, 1, 2] }[axis];
  const starts = kPoints.all.map(({ index, cartesian }) => {
    if (axis === 'INDEX') return String(index).padStart(4);
    if (!cartesian) throw new UserError('NOT_AVAILABLE', 'The k-vectors are unknown, so the axis can only be INDEX.');
    return components.map((component) => fixed(cartesian[component], 20, 12)).join('');
  });
  for (const { spin, fermiEnergy, indices, energies } of channels) {
    yield spinHeaderText(spin, fermiEnergy, 'Bands');
    for (const [row, index] of indices.entries()) {
      if (!isWanted(index)) continue;
      const rows = starts.map(
        (start, k) => start + fixed((energies[row * starts.length + k] - fermiEnergy) * EV_PER_HARTREE, 20, 12),
      );
      yield `# Band ${String(index).padStart(6)}\n${rows.join('\n')}\n&\n`;
    }
  }
}
