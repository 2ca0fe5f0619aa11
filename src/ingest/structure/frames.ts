import type { Structure } from '../../domain/structure/structure.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import { FormatError } from '../../formats/format-error.js';
import type { InputFile } from '../../formats/input-file.js';
import { framesOfFile, readStructureFrames, type ReadStructureOptions } from '../../formats/structure/read.js';
import { formatOfFile } from '../../formats/structure/registry.js';
import { reportCloseAtoms } from '../calculation/index.js';
import type { Reading } from '../calculation/run-files.js';
import { framesBesideInput } from './beside-input.js';

/** The search for close atoms takes a table of all pairs of species. */
const MOST_SPECIES_CHECKED = 500;

/** Warns of what usually means a wrong unit or a mistyped species number. */
export function reportImplausible(structure: Structure, file: string, diagnostics: Diagnostics): void {
  const { length } = structure.species;
  if (length <= MOST_SPECIES_CHECKED) reportCloseAtoms(structure, file, diagnostics);
  else diagnostics.warning('MANY_SPECIES', `There are ${length} species. Is a species number mistyped?`, { file });
}

/** The frames of a structure file, read with the help of the files beside it; null if it is of no known format. */
export function framesInFolder(
  file: InputFile,
  reading: Reading,
  options: ReadStructureOptions,
): Iterable<Structure> | null {
  const format = options.format ?? formatOfFile(file);
  if (!format && !/\.pdb$/i.test(file.name)) return null;
  return framesOfFile(file, () => {
    const beside = !format || format === 'CONQUEST' ? framesBesideInput(file, !format, reading, options) : null;
    if (beside) return beside;
    if (format) return readStructureFrames(file, { ...options, format, diagnostics: reading.diagnostics });
    const reason =
      'a PDB file is read only as CONQUEST reads it, with the Conquest_input that declares its species beside it.';
    throw new FormatError(file.name, null, reason, 'UNKNOWN_FORMAT');
  });
}
