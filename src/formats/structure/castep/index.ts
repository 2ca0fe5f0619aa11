import { applyToAll } from '../../../domain/math/matrix.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { ANGSTROM_PER_BOHR } from '../../../domain/units.js';
import type { StructureCodec } from '../codec.js';
import { cellRows, FRACTION_DECIMALS, rows, type Piece } from '../rows.js';
import { requireCell, symbolsOf } from '../writing.js';
import { readCastepCell } from './read.js';

const TITLE = 'A CASTEP .cell file';
const DIRECTIONS = ['1 0 0', '0 1 0', '0 0 1'];

/** A constraint for each fixed axis. CASTEP numbers the ions of each element from 1. */
function constraintRows(structure: Structure, fixed: Uint8Array): Generator<Piece> {
  const symbols = symbolsOf(structure);
  const counts = new Map<string, number>();
  let constraint = 0;
  return rows(fixed.length, (row, at) => {
    const symbol = symbols[structure.speciesIndices[Math.floor(at / 3)]];
    if (at % 3 === 0) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    if (fixed[at]) row.text(`${++constraint} ${symbol} ${counts.get(symbol)} ${DIRECTIONS[at % 3]}`);
  });
}

function* writeCastepCell(structure: Structure): Generator<Piece> {
  const { positions, speciesIndices, moments, momentVectors, fixed, atomCount } = structure;
  const cell = requireCell(structure, TITLE);
  const symbols = symbolsOf(structure);
  const fractions = applyToAll(positions, cell.inverse);
  yield '%BLOCK LATTICE_CART\nang\n';
  yield* cellRows(cell.vectors, ANGSTROM_PER_BOHR);
  yield '%ENDBLOCK LATTICE_CART\n\n%BLOCK POSITIONS_FRAC\n';
  yield* rows(atomCount, (row, atom) => {
    row.text(symbols[speciesIndices[atom]]).vector(fractions, atom, 1, FRACTION_DECIMALS);
    if (momentVectors) {
      if (!Number.isNaN(momentVectors[3 * atom])) row.text(' SPIN=').vector(momentVectors, atom);
    } else if (moments && !Number.isNaN(moments[atom])) row.text(` SPIN=${moments[atom].toFixed(10)}`);
  });
  yield '%ENDBLOCK POSITIONS_FRAC\n';
  if (!fixed?.includes(1)) return;
  yield '\n%BLOCK IONIC_CONSTRAINTS\n';
  yield* constraintRows(structure, fixed);
  yield '%ENDBLOCK IONIC_CONSTRAINTS\n';
}

export const castepCodec: StructureCodec = {
  format: 'CASTEP_CELL',
  title: TITLE,
  extensions: ['.cell'],
  recognises: (head) => /^[ \t]*%block\s+(?:lattice_?(?:cart|abc)|positions_?(?:frac|abs))\b/im.test(head),
  read: (file, diagnostics, options) => [readCastepCell(file, diagnostics, options)],
  holds: ['cell', 'constraints', 'moments'],
  needsCell: true,
  write: writeCastepCell,
};
