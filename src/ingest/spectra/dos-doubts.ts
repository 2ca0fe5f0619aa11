import { Parameters } from '../../domain/run/parameters.js';
import type { BandSet } from '../../domain/spectra/band-set.js';
import { stepOf } from '../../domain/spectra/curves.js';
import { haveSameLevels, inEv } from '../../domain/spectra/energy-zero.js';
import { matchesAt } from '../../domain/spectra/matching-width.js';
import { parseInputLog } from '../../formats/conquest/input-log.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import type { DosFile } from '../../formats/spectra/dos.js';
import { readIfPresent } from '../calculation/run-files.js';
import type { RunReading } from '../subject.js';
import { levelsOf } from './total-dos.js';

/**
 * Whether PostProcessCQ was asked to turn the orbitals to local axes, which its files do not tell. Its own input.log
 * says so even after the input was changed.
 */
function hasLocalAxes({ folder, calculation }: RunReading): boolean {
  const log = readIfPresent({ folder, diagnostics: new Diagnostics() }, 'input.log', parseInputLog);
  return [calculation.run.parameters, new Parameters(log?.entries)].some((parameters) =>
    parameters.logical('Process.RotatePDOS'),
  );
}

export interface NamedDos extends DosFile {
  readonly name: string;
  readonly modifiedAt: number | null;
}

/** When PostProcessCQ stopped mixing up the m of a shell with several zetas. Version 1.4 is the first after that. */
const M_MENDED = Date.UTC(2024, 3, 15);
const M_DOUBT =
  'Before April 2024 (version 1.3 and earlier) PostProcessCQ wrote wrong columns for single m; sums over m are right.';
const LOCAL_AXES =
  "With Process.RotatePDOS, PostProcessCQ turns p and d orbitals to local axes. So in the projected DOS files, names like p_z and d_xy may mean those axes, not the cell's; sums over m are the same. What is projected from the wavefunctions, as with `sigma`, keeps the cell's axes.";

/** In Ha. From version 1.6 PostProcessCQ's width is this, whatever its step. */
const FIXED_WIDTH = 0.001;
/** In widths: a longer step misses states. */
const LONGEST_STEP = 1.5;

/** The width of a file's Gaussians if its step is too long for them, else null. Only version 1.0 writes the width down. */
function undersampledWidth(file: DosFile, bands: BandSet | null, asked: number | null): number | null {
  const [{ energies, densities, integral }] = file.spins;
  const sigma = file.sigma ?? (asked || FIXED_WIDTH);
  if (stepOf(energies) <= LONGEST_STEP * sigma) return null;
  if (file.sigma !== null) return sigma;
  const canCheck = integral && bands?.source === 'EIGENVALUES' && haveSameLevels(bands.fermiEnergies, levelsOf(file));
  return (canCheck ? matchesAt(sigma, bands, energies, densities[0]) : asked) ? sigma : null;
}

/** Reports what makes DOS files doubtful: each kind once, since a run may have thousands of files. */
export class DosDoubts {
  /** They are stored, and come with every answer. */
  readonly notes = new Set<string>();

  #hasLocalAxes: boolean | undefined;

  constructor(private readonly reading: RunReading) {}

  /** Of the file whose energies the DOS is given on. */
  checkFirst(file: NamedDos, bands: BandSet | null): void {
    if (bands && !haveSameLevels(bands.fermiEnergies, levelsOf(file)))
      this.#warn(
        'SPECTRUM_MISMATCH',
        file,
        `The DOS files have the Fermi level ${inEv(levelsOf(file)[0])} and the bands ${inEv(bands.fermiEnergies[0])}, so they are from different calculations.`,
      );
    const step = stepOf(file.spins[0].energies);
    const sigma = undersampledWidth(file, bands, this.reading.calculation.run.parameters.number('Process.sigma_DOS'));
    if (sigma !== null)
      this.#warn(
        'UNDERSAMPLED_DOS',
        file,
        `The step of ${inEv(step)} is wider than the broadening of ${inEv(sigma)}, so the DOS misses states and its integral is wrong.`,
      );
  }

  checkAtom(atom: number, file: NamedDos, first: NamedDos, isOnFirstAxis: boolean): void {
    const { initial, conquestVersion } = this.reading.calculation.run;
    if (!haveSameLevels(levelsOf(file), levelsOf(first)))
      this.#warn(
        'SPECTRUM_MISMATCH',
        file,
        `Some projected DOS files have another Fermi level than ${first.name}, so they are from another calculation. They are placed by absolute energy.`,
      );
    else if (!isOnFirstAxis)
      this.#warn(
        'DIFFERENT_GRID',
        file,
        `Some projected DOS files have other energies than ${first.name}, and perhaps another width. They are interpolated linearly.`,
      );
    const isEarly = file.sigma !== null;
    if (isEarly)
      this.notes.add(
        "Version 1.0 projects with the squares of the coefficients, not with PostProcessCQ's Mulliken weights.",
      );
    if (isEarly || file.resolution === 'ATOM') return;
    const shells = initial?.atom(atom).species.shells;
    if (shells?.length && file.maxL !== Math.max(...shells.map(({ l }) => l)))
      this.#warn(
        'SPECTRUM_MISMATCH',
        file,
        "The columns of some projected DOS files do not end at the highest l of their atom's ion file.",
      );
    if (file.resolution !== 'LM') return;
    if ((this.#hasLocalAxes ??= hasLocalAxes(this.reading))) this.#warn('ROTATED_ORBITALS', file, LOCAL_AXES);
    const version = /^\D*(\d+)\.(\d+)/.exec(conquestVersion ?? '');
    const isOld = version !== null && 100 * Number(version[1]) + Number(version[2]) < 104;
    if (isOld || (file.modifiedAt ?? Infinity) < M_MENDED)
      this.#warn('DOUBTFUL_M_COLUMNS', file, `${M_DOUBT} These files may be from such a version.`);
    else if (!version) this.notes.add(`${M_DOUBT} No log gives the version.`);
  }

  #warn(code: string, { name, spins }: NamedDos, message: string): void {
    if (!this.notes.has(message))
      this.reading.diagnostics.warning(code, message, { file: name, line: spins[0].fermiLine });
    this.notes.add(message);
  }
}
