// Which files give which result. An ingest needs this to tell what a changed or deleted file means for a stored run.

import { DENSITY_DATASET } from '../domain/grid/density.js';
import { GRID_DATASET } from '../domain/grid/stored-grid.js';

export interface ResultName {
  readonly kind: string;
  readonly name: string;
}

const GRID_FILE = /\.(?:cube?|xsf|\d{3,})$/i;
const BLOCK_MAP = /make_blk\.dat$/;
const FILES_BY_KIND: Readonly<Record<string, RegExp>> = {
  bands: /^(?:eigenvalues|BandStructure)\.dat$/,
  dos: /^(?:DOS|DOSout|Atom\d+DOS\w*|eigenvalues)\.dat$/,
  wavefunctions: /^(?:Process\w+WF\d?|eigenvalues)\.dat$/,
  trajectory: /^(?:md\.(?:frames|stats|heatflux)|trajectory\.(?:xsf|xyz))$/,
};

/** What a scheduler or a process other than the first prints. */
const MESSAGE_FILE = /^fort\.\d+$|\.(?:out|err|log|[oe]\d+)$/;
const CALCULATION_FILE =
  /^(?:Conquest_(?:out_ase|warnings)|(?:coord_next|UpdatedAtoms|AtomCharge)\.dat|md\.(?:frames|position)|trajectory\.(?:xsf|xyz))$/;

/** The small files that a calculation is continued from. They are kept verbatim. */
export const CONTINUATION_FILES = ['coord_next.dat', 'md.position', 'md.checkpoint'];

/** Whether a dataset may have been read from the file. */
export function givesDataset(file: string, { kind, name }: ResultName): boolean {
  if (kind === DENSITY_DATASET) return false;
  if (kind !== GRID_DATASET) return FILES_BY_KIND[kind]?.test(file) ?? false;
  const stem = file.replace(GRID_FILE, '');
  return BLOCK_MAP.test(file) || (stem !== file && (name === stem || name === file || name.startsWith(`${stem}-`)));
}

/** Whether the file may add to what the log tells: structures, forces, charges or the reason for an abort. */
export function addsToLog(file: string): boolean {
  return CALCULATION_FILE.test(file) || MESSAGE_FILE.test(file);
}

/** Whether the file holds a spectrum, a grid, wavefunctions or a trajectory. */
export function holdsDataset(file: string): boolean {
  return GRID_FILE.test(file) || Object.values(FILES_BY_KIND).some((pattern) => pattern.test(file));
}

/** Whether a calculation wrote the file. A block map is left out, since the next calculation may read it. */
export function isOutput(file: string): boolean {
  return holdsDataset(file) || addsToLog(file) || CONTINUATION_FILES.includes(file);
}

/** Whether a reader may use the file, whatever the input says. */
export function isResultFile(file: string): boolean {
  return isOutput(file) || BLOCK_MAP.test(file);
}
