import type { Resolution } from '../../domain/spectra/orbitals.js';
import { EV_PER_HARTREE } from '../../domain/units.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { readBlocks, type Block } from './blocks.js';
import { earlyDosOf } from './early-dos.js';
import { noFermiLevel, requireClosed, spinHeadersOf, type SpinHeader } from './spin-header.js';

export interface DosSpin extends SpinHeader {
  /** Absolute, in Ha. */
  readonly energies: Float64Array;
  /** States per Ha: the total, and then any by l, or by l and m. Without spin polarisation both spins count. */
  readonly densities: readonly Float64Array[];
  /** The third column of `DOS.dat`. */
  readonly integral: Float64Array | null;
}

/** A total or projected DOS, of PostProcessCQ or of CONQUEST 1.0. */
export interface DosFile {
  readonly spins: readonly DosSpin[];
  readonly resolution: Resolution;
  /** The highest l with a column; 0 where there is only the total. */
  readonly maxL: number;
  /** Whether `integral` counts the states below the window too. */
  readonly isIntegralTotal: boolean;
  /** Only version 1.0 writes the width of its Gaussians. */
  readonly sigma: number | null;
}

export type DosColumns = Omit<DosFile, 'maxL'>;

const ATOM_FILE = /^Atom(\d{7,8})DOS(_l|_lm)?\.dat$/;
const HIGHEST_L = 6;

/** The atom that a file of projected DOS is named after; null for any other name. */
export function atomOfDosFile(name: string): number | null {
  const number = ATOM_FILE.exec(name)?.[1];
  return number === undefined ? null : Number(number);
}

/** `DOS.dat`, `DOSout.dat` or an atom's file. Only the name tells whether columns are by l or by l and m. */
export function parseDos(file: InputFile): DosFile {
  const { name } = file;
  const blocks = [...readBlocks(file, { firstRises: true })];
  const [first] = blocks;
  if (!first?.columns.length) throw new FormatError(name, first?.line ?? null, 'has no rows.', 'TRUNCATED_FILE');
  const dos = earlyDosOf(name, blocks) ?? postProcessedDosOf(name, blocks);
  const count = dos.spins[0].densities.length - 1;
  const shells = dos.resolution === 'LM' ? Math.sqrt(count) : count;
  const isProjected = dos.resolution !== 'ATOM';
  if (isProjected ? !(Number.isInteger(shells) && shells >= 1 && shells <= HIGHEST_L + 1) : count !== 0)
    throw new FormatError(
      name,
      first.line,
      `${first.columns.length} columns fit no file of this name.`,
      'RAGGED_BLOCK',
    );
  if (dos.spins[0].energies.length < 2) throw new FormatError(name, first.line, 'has only one row.', 'TRUNCATED_FILE');
  return { ...dos, maxL: Math.max(0, shells - 1) };
}

function postProcessedDosOf(name: string, blocks: readonly Block[]): DosColumns {
  const atomFile = ATOM_FILE.exec(name.slice(name.search(/[^/\\]*$/)));
  const [first] = blocks;
  const spins: DosSpin[] = [];
  for (const block of blocks) {
    const [header] = spinHeadersOf(name, block, spins.length);
    if (block.columns.length === 0 && !block.comments.some(({ text }) => /Spin|Fermi/.test(text))) continue;
    requireClosed(name, block);
    if (!header) throw noFermiLevel(name, block.line);
    const [energies, ...values] = block.columns;
    if (block.columns.length !== first.columns.length || energies.length !== first.columns[0].length) {
      const shape = ({ columns }: Block): string => `${columns[0].length} rows of ${columns.length} columns`;
      const reason = `spin 2 has ${shape(block)}, but spin 1 has ${shape(first)}.`;
      throw new FormatError(
        name,
        values.length + 1 === first.columns.length ? block.lastLine : block.line,
        reason,
        'RAGGED_BLOCK',
      );
    }
    const integral = !atomFile && values.length === 2 ? values.pop()! : null;
    const zero = header.isUnshifted ? 0 : header.fermiEnergy;
    for (let row = 0; row < energies.length; row++) energies[row] = energies[row] / EV_PER_HARTREE + zero;
    for (const column of values) for (let row = 0; row < column.length; row++) column[row] *= EV_PER_HARTREE;
    spins.push({ ...header, energies, densities: values, integral });
  }
  return {
    spins,
    resolution: !atomFile?.[2] ? 'ATOM' : atomFile[2] === '_l' ? 'L' : 'LM',
    isIntegralTotal: first.comments.some(({ text }) => text.includes('Total iDOS')),
    sigma: null,
  };
}
