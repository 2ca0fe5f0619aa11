// The readers of a calculation are loaded only when needed, which keeps `convert` quick to start.

import type { Structure } from '../../domain/structure/structure.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import { FormatError } from '../../formats/format-error.js';
import type { InputFile } from '../../formats/input-file.js';
import { potentialNames } from '../../formats/structure/poscar/potentials.js';
import { framesOfFile, readStructureFrames, type ReadStructureOptions } from '../../formats/structure/read.js';
import { formatOfFile } from '../../formats/structure/registry.js';
import type { RunFolder } from '../run-folder.js';

/** Reads a file's frames anew at each call. */
export type FrameSource = (diagnostics: Diagnostics) => Iterable<Structure>;

/** The search for close atoms takes a table of all pairs of species. */
const MAX_SPECIES_CHECKED = 500;

/** Warns of what usually means a wrong unit or a mistyped species number. */
export async function reportImplausible(structure: Structure, file: string, diagnostics: Diagnostics): Promise<void> {
  const { length } = structure.species;
  if (length > MAX_SPECIES_CHECKED) {
    diagnostics.warning('MANY_SPECIES', `There are ${length} species. Is a species number mistyped?`, { file });
  } else if (structure.closeContacts()) {
    (await import('../calculation/index.js')).reportCloseAtoms(structure, file, diagnostics);
  }
}

/** A structure file, read with the help of the files beside it; null if it is of no known format. */
export async function openStructureFile(
  file: InputFile,
  folder: RunFolder,
  options: ReadStructureOptions,
): Promise<FrameSource | null> {
  const format = options.format ?? formatOfFile(file);
  if (!format && !/\.pdb$/i.test(file.name)) return null;
  const input = !format || format === 'CONQUEST' ? await import('./beside-input.js') : null;
  const mayBeOfRun = (format === 'XSF' || format === 'XYZ' || format === 'EXTXYZ') && folder.file('Conquest_input');
  const cutLabels = mayBeOfRun ? (await import('./beside-input.js')).cutLabelsBeside(folder) : undefined;
  const potentials: ReadStructureOptions['potentials'] = () => {
    const beside = folder.file('POTCAR') ?? folder.file('OUTCAR');
    return beside && { file: beside.name, names: potentialNames(beside) };
  };
  return (diagnostics) =>
    framesOfFile(file, () => {
      const beside = input?.framesBesideInput(file, !format, { folder, diagnostics }, options);
      if (beside) return beside;
      if (format) return readStructureFrames(file, { ...options, format, diagnostics, potentials, cutLabels });
      const reason =
        'a PDB file is read only as CONQUEST reads it, with the Conquest_input that declares its species beside it.';
      throw new FormatError(file.name, null, reason, 'UNKNOWN_FORMAT');
    });
}
