import { looksLikeLog } from '../../formats/conquest/log/recognise.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import { FormatError } from '../../formats/format-error.js';
import { readBytes, type InputFile } from '../../formats/input-file.js';
import type { RunFolder } from '../run-folder.js';

export const INPUT_NAME = 'Conquest_input';
export const DEFAULT_LOG_NAME = 'Conquest_out';

/** Names that only CONQUEST and PostProcessCQ give. */
const OWN_NAME = new RegExp(
  `^(?:${[
    'Conquest_out|Conquest_out_ase|Conquest_warnings',
    '(?:coord_next|UpdatedAtoms|AtomCharge|DOSout|(?:hilbert_|raster_)?make_blk)\\.dat',
    'Atom\\d{7,8}DOS(?:_lm?)?\\.dat',
    'Process(?:Sij)?\\d{7}WF[12]?\\.dat',
    'chden(?:_up|_dn)?\\.(?:\\d{3,}|cube)',
    'locps(?:ES|Har|PS|XC|Tot)(?:_up|_dn)?\\.\\d{3,}',
    'Band\\d{6}den_\\w+\\.cube',
    'md\\.(?:frames|stats|heatflux|position|checkpoint)',
  ].join('|')})$`,
);

/** Names that other programs give too, with how CONQUEST's file starts. */
const SHARED_NAMES: ReadonlyMap<string, RegExp> = new Map([
  ['input.log', /^\W*fdf-debug /],
  ['eigenvalues.dat', /^\W*#\s*\d+ eigenvalues\s+\d+ kpoints/],
  ['DOS.dat', /# Original Fermi-level/],
  ['BandStructure.dat', /# Original Fermi-level|^\W*# Spin \d+\s+(?:# Fermi-level:.*\s+)?# Band/],
  ['trajectory.xsf', /^\s*CRYSTAL\s+PRIMVEC {4,}\d/],
  ['trajectory.xyz', /config_type=.*forces:R:3\S* potential_energy=/],
  ['STM.cube', /^Conquest/],
  ['STMHeight.cube', /^Conquest/],
]);

/** Files that are neither a log nor the input's coordinates, and so are not worth opening to find out. */
const OTHER_KIND =
  /\.(?:ion|bib|cube|xsf|xyz|png|jpe?g|pdf|t?gz|t?xz|t?bz2|t?zst|lz4|7z|rar|zip|tar|npy|py|sh|f90|rst|md|html|i\d\d(?:\.p\d+)?)$|^(?:make_prt|UpdatedAtoms_tmp)\.dat$/i;

/** Null for a file that is missing or cannot be read, with no diagnostic: for files that may not be the run's. */
export function readQuietly<T>(file: InputFile | null, read: (file: InputFile) => T): T | null {
  try {
    return file && read(file);
  } catch (error) {
    if (error instanceof FormatError) return null;
    throw error;
  }
}

/** A file that cannot be opened is not known to be anything. */
export function isKnownAs(file: InputFile | null, test: (file: InputFile) => boolean): boolean {
  return readQuietly(file, test) ?? false;
}

/** The files whose names say nothing of what they hold. */
export function unnamedFiles(folder: RunFolder): InputFile[] {
  return folder.fileNames
    .filter((name) => name !== INPUT_NAME && !OWN_NAME.test(name) && !SHARED_NAMES.has(name) && !OTHER_KIND.test(name))
    .filter((name) => !name.startsWith('.'))
    .flatMap((name) => folder.file(name) ?? []);
}

/** Whether CONQUEST or PostProcessCQ wrote anything here, a log under another name aside. */
export function hasResults(folder: RunFolder): boolean {
  if (folder.fileNames.some((name) => OWN_NAME.test(name))) return true;
  return folder.fileNames.some((name) => {
    const start = SHARED_NAMES.get(name);
    return start && isKnownAs(folder.file(name), (file) => start.test(readBytes(file, 0, 1024).toString('latin1')));
  });
}

/** Whether the folder holds a `Conquest_input` or any result of CONQUEST. Names decide where they can. */
export function isRunFolder(folder: RunFolder): boolean {
  if (folder.fileNames.includes(INPUT_NAME) || hasResults(folder)) return true;
  return unnamedFiles(folder).some((file) => isKnownAs(file, looksLikeLog));
}

/** Null for a file that is missing or cannot be read, the latter with an error. */
export function readIfPresent<T>(
  { folder, diagnostics }: Reading,
  name: string,
  read: (file: InputFile) => T,
): T | null {
  const file = folder.file(name);
  return file && diagnostics.attempt(file.name, () => read(file));
}

/** What every part of the assembly reads from and reports to. */
export interface Reading {
  readonly folder: RunFolder;
  readonly diagnostics: Diagnostics;
}
