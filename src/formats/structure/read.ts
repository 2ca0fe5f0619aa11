import { UserError } from '../../domain/errors.js';
import { describeSpecies, splitBySpin, withSpeciesMap } from '../../domain/exchange/spin-species.js';
import type { Structure } from '../../domain/structure/structure.js';
import { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import type { StructureFormat, StructureReadOptions } from './codec.js';
import { codecOf, formatChoices, formatOfFile } from './registry.js';

export interface ReadStructureOptions extends StructureReadOptions {
  /** Otherwise it is told from the content, else from the name. */
  readonly format?: StructureFormat;
  /** Gets what was assumed or left out. */
  readonly diagnostics?: Diagnostics;
}

/** A map that names none of the structure's elements was meant for another file. */
function mapped(
  structure: Structure,
  map: ReadonlyMap<number, string>,
  file: string,
  diagnostics: Diagnostics,
): Structure {
  const given = new Set<string | null>(map.values());
  const isSettled = [...map].every(([number, element]) => structure.species[number - 1]?.element === element);
  const isSplit = given.size < map.size;
  if (isSettled && !isSplit) return structure;
  if (!structure.species.some(({ element }) => given.has(element))) {
    diagnostics.warning('SPECIES_MAP', `--species names no element of ${structure.formula}, and is not used.`, {
      file,
    });
    return structure;
  }
  const renumbered = withSpeciesMap(structure, map);
  if (renumbered.species.length > map.size || renumbered.composition.counts.includes(0)) {
    const message = `--species does not match the file's elements and spins. The species are ${describeSpecies(renumbered)}.`;
    diagnostics.warning('SPECIES_MAP', message, { file });
  }
  return renumbered;
}

/** Gives an element with spins both ways two species, and says so. */
export function splitAndReport(structure: Structure, file: string, diagnostics: Diagnostics): Structure {
  const split = splitBySpin(structure);
  if (split !== structure) {
    const message = `Spins up and down make two species of one element: ${describeSpecies(split)}. --species numbers them another way.`;
    diagnostics.warning('SPIN_SPECIES', message, { file });
  }
  return split;
}

/** Passes frames on, with a fault that the domain finds in one reported as the file's. */
export function* framesOfFile(file: InputFile, frames: () => Iterable<Structure>): Generator<Structure> {
  if (file.size === 0) throw unknownFormat(file);
  let count = 0;
  try {
    for (const frame of frames()) {
      count++;
      yield frame;
    }
  } catch (error) {
    if (error instanceof FormatError || !(error instanceof UserError)) throw error;
    throw new FormatError(file.name, null, error.message, error.code === 'LIMIT_EXCEEDED' ? error.code : undefined);
  }
  if (count === 0) throw new FormatError(file.name, null, 'the file holds no atoms.');
}

export function unknownFormat(file: InputFile): FormatError {
  const reason = file.size === 0 ? 'the file is empty.' : `is no structure file of a known format: ${formatChoices()}.`;
  return new FormatError(file.name, null, reason, 'UNKNOWN_FORMAT');
}

/** The frames of a structure file, oldest first and at least one. It throws on reaching one that is damaged. */
export function readStructureFrames(file: InputFile, options: ReadStructureOptions = {}): Generator<Structure> {
  const { format = formatOfFile(file), diagnostics = new Diagnostics(), species } = options;
  if (!format) throw unknownFormat(file);
  const codec = codecOf(format);
  return framesOfFile(file, function* () {
    for (const frame of codec.read(file, diagnostics, options)) {
      if (species && !codec.numbersSpecies) yield mapped(frame, species, file.name, diagnostics);
      else yield codec.splitsBySpin ? splitAndReport(frame, file.name, diagnostics) : frame;
    }
  });
}

/** The structure in a file; of several frames, the last. */
export function readStructure(file: InputFile, options: ReadStructureOptions = {}): Structure {
  let last: Structure | undefined;
  for (last of readStructureFrames(file, options));
  return last!;
}
