import { EV_PER_HARTREE } from '../../domain/units.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { readBlocks, type Block } from './blocks.js';
import { noFermiLevel, requireClosed, spinHeadersOf, type SpinHeader } from './spin-header.js';

export interface BandStructureSpin extends SpinHeader {
  readonly indices: readonly number[];
  /** In Ha, band after band. Unless `isUnshifted`, the file does not tell whether the Fermi level was taken off. */
  readonly energies: Float64Array;
}

/** PostProcessCQ's `BandStructure.dat`. */
export interface BandStructureFile {
  readonly kPointCount: number;
  /** Cartesian, in 1/bohr, where the file has all three components. */
  readonly kVectors: Float64Array | null;
  readonly spins: readonly BandStructureSpin[];
  /** The line of its first row. */
  readonly line: number;
}

export function parseBandStructure(file: InputFile): BandStructureFile {
  const { name } = file;
  const spins: (SpinHeader & { indices: number[]; bands: Float64Array[] })[] = [];
  let first: Block | undefined;
  for (const block of readBlocks(file, { mayLoseFirst: true })) {
    const { comments, columns, line } = block;
    spins.push(...spinHeadersOf(name, block, spins.length).map((header) => ({ ...header, indices: [], bands: [] })));
    const index = comments.map(({ text }) => /^#\s*Band\s+(\d{1,9})\s*$/i.exec(text)?.[1]).findLast(Boolean);
    if (columns.length === 0 && !index) continue;
    requireClosed(name, block);
    const spin = spins.at(-1);
    if (!spin) throw noFermiLevel(name, line);
    if (!index) throw new FormatError(name, line, 'no "# Band" comes before these rows.');
    if (Number(index) <= (spin.indices.at(-1) ?? 0))
      throw new FormatError(name, line, `band ${index} is out of order.`);
    checkRows(name, block, (first ??= block));
    spin.indices.push(Number(index));
    spin.bands.push(columns.at(-1)!);
  }
  if (!first) throw new FormatError(name, null, "has no bands. Was PostProcessCQ's energy range too narrow?");

  const { columns, line } = first;
  const kPointCount = columns[0].length;
  const kVectors =
    columns.length === 4
      ? Float64Array.from({ length: 3 * kPointCount }, (_, at) => columns[at % 3][Math.floor(at / 3)])
      : null;
  if (kVectors?.some(Number.isNaN)) throw new FormatError(name, line, 'a k-vector of this band is lost.', 'LOST_VALUE');
  return {
    kPointCount,
    kVectors,
    line,
    spins: spins.map(({ bands, ...spin }) => {
      const energies = new Float64Array(bands.length * kPointCount);
      for (const [row, band] of bands.entries()) energies.set(band, row * kPointCount);
      return { ...spin, energies: energies.map((energy) => energy / EV_PER_HARTREE) };
    }),
  };
}

function checkRows(name: string, { columns, line, lastLine }: Block, first: Block): void {
  const ragged = (at: number, reason: string): FormatError => new FormatError(name, at, reason, 'RAGGED_BLOCK');
  if (![2, 4].includes(columns.length) || columns.length !== first.columns.length)
    throw ragged(line, `this band has ${columns.length} columns, but all have to have 2, or all 4.`);
  const [expected] = first.columns;
  if (columns[0].length !== expected.length)
    throw ragged(lastLine, `this band has ${columns[0].length} k-points, but the first has ${expected.length}.`);
  const other = expected.findIndex((value, k) => !Object.is(value, columns[0][k]));
  if (other >= 0) throw ragged(line, `k-point ${other + 1} of this band is not that of the first band.`);
}
