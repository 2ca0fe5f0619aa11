import { withoutGhosts } from '../../../domain/exchange/ghosts.js';
import type { Cell } from '../../../domain/structure/cell.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { ANGSTROM_PER_BOHR } from '../../../domain/units.js';
import type { StructureWriteOptions } from '../codec.js';
import { cellRows, rows, type Piece } from '../rows.js';
import { arrowsOf, symbolsOf } from '../writing.js';

export const VECTOR_COMMENTS = {
  FORCES: '# The vectors are forces in Hartree/Angstrom.',
  SPINS: '# The vectors are spin moments in Bohr magnetons.',
} as const;

const PERIODICITIES: Readonly<Record<string, string>> = {
  'true,true,true': 'CRYSTAL',
  'true,true,false': 'SLAB',
  'true,false,false': 'POLYMER',
};

/** Null where XSF has no word for the axes that are periodic. */
export function periodicityKeyword({ periodic }: Cell): string | null {
  return PERIODICITIES[periodic.join()] ?? null;
}

/** Frame `index`, from 0, of `count`. The first opens the file, as an animation if there are several. */
export function* writeXsfFrame(
  whole: Structure,
  { vectors = 'NONE' }: StructureWriteOptions,
  index: number,
  count: number,
): Generator<Piece> {
  const structure = withoutGhosts(whole);
  const { cell, positions, speciesIndices, atomCount } = structure;
  const arrows = arrowsOf(structure, vectors);
  if (index === 0) {
    if (vectors !== 'NONE') yield `${VECTOR_COMMENTS[vectors]}\n`;
    if (count > 1) yield `ANIMSTEPS ${count}\n`;
    if (cell) yield `${periodicityKeyword(cell) ?? 'CRYSTAL'}\n`;
  }
  const step = count > 1 ? ` ${index + 1}` : '';
  if (cell) {
    yield `PRIMVEC${step}\n`;
    yield* cellRows(cell.vectors, ANGSTROM_PER_BOHR);
    yield `PRIMCOORD${step}\n${atomCount} 1\n`;
  } else yield `ATOMS${step}\n`;
  const symbols = symbolsOf(structure);
  const factor = vectors === 'FORCES' ? 1 / ANGSTROM_PER_BOHR : 1;
  yield* rows(atomCount, (row, atom) => {
    row.text(symbols[speciesIndices[atom]]).vector(positions, atom, ANGSTROM_PER_BOHR);
    if (arrows) row.vector(arrows, atom, factor);
  });
}

/** One structure, which a data grid may follow. */
export function writeXsf(structure: Structure, options: StructureWriteOptions = {}): Generator<Piece> {
  return writeXsfFrame(structure, options, 0, 1);
}
