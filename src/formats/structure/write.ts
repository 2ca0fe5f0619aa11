import { badInput, UserError } from '../../domain/errors.js';
import { withoutGhosts } from '../../domain/exchange/ghosts.js';
import { applyToAll } from '../../domain/math/matrix.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { StructureCodec, StructureFormat, StructureWriteOptions } from './codec.js';
import { lossNotes } from './losses.js';
import { codecOf } from './registry.js';
import type { Piece } from './rows.js';
import { arrowsOf, requireCell } from './writing.js';

/** In bohr. */
const MIN_GAP = 2;

/** The vector of an open axis may be a stand-in. Made periodic, one shorter than the atoms would fold them up. */
function requireRoomAlongOpenAxes(structure: Structure, title: string): void {
  const cell = requireCell(structure, title);
  if (!cell.periodic.includes(false)) return;
  const fractions = applyToAll(structure.positions, cell.inverse);
  for (const axis of [0, 1, 2].filter((each) => !cell.periodic[each])) {
    const along = fractions.filter((_, at) => at % 3 === axis).sort();
    if ((1 - (along.at(-1)! - along[0])) * cell.lengths[axis] > MIN_GAP) continue;
    const message = `${title} is periodic along all three axes, and the open axis ${'abc'[axis]} leaves no room between the images. \`conquestdb convert --cell\` sets a cell with vacuum.`;
    throw new UserError('NOT_AVAILABLE', message);
  }
}

/** The atoms that the format gets. It throws if they cannot be written as asked. */
function writable(whole: Structure, codec: StructureCodec, options: StructureWriteOptions): Structure {
  if (codec.format !== 'CONQUEST' && (options.unit ?? options.fractional) !== undefined) {
    throw badInput(`Only a CONQUEST file has a choice of unit and form. ${codec.title} is in Å.`);
  }
  const structure = codec.holds.includes('ghosts') ? whole : withoutGhosts(whole);
  const { counts } = structure.composition;
  const unknown = structure.species.flatMap(({ element }, index) =>
    element === null && counts[index] > 0 ? [index + 1] : [],
  );
  if (unknown.length > 0 && !codec.numbersSpecies) {
    const example = unknown.map((number) => `${number}=SYMBOL`).join();
    const message = `${codec.title} needs every element, and that of species ${unknown.join(', ')} is not known. Read the structure with --species ${example}.`;
    throw new UserError('NOT_AVAILABLE', message);
  }
  if (codec.needsCell) requireRoomAlongOpenAxes(structure, codec.title);
  arrowsOf(structure, options.vectors);
  return structure;
}

/** What `writeStructure` leaves out, changes or assumes. It throws where that would. */
export function structureNotes(
  structure: Structure,
  format: StructureFormat,
  options: StructureWriteOptions = {},
): string[] {
  const codec = codecOf(format);
  const written = writable(structure, codec, options);
  return [...lossNotes(structure, codec, options.vectors ?? 'NONE'), ...(codec.notes?.(written, options) ?? [])];
}

/** A file, piece by piece. What cannot be written is refused before the first piece. */
export function writeStructure(
  structure: Structure,
  format: StructureFormat,
  options: StructureWriteOptions = {},
): Iterable<Piece> {
  const codec = codecOf(format);
  return codec.write(writable(structure, codec, options), options);
}
