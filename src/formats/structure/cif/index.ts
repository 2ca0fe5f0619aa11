import type { Structure } from '../../../domain/structure/structure.js';
import { toUnit } from '../../../domain/units.js';
import type { StructureCodec } from '../codec.js';
import { DECIMALS, FRACTION_DECIMALS, rows, type Piece } from '../rows.js';
import { fractionsForParameters, orientationNotes, siteLabeller } from '../sites.js';
import { requireCell, symbolsOf } from '../writing.js';
import { ANGLE_TAGS, LENGTH_TAGS, readCif } from './read.js';

const SYMMETRY_AND_COLUMNS = `
_symmetry_space_group_name_H-M 'P 1'
_symmetry_Int_Tables_number 1

loop_
_symmetry_equiv_pos_as_xyz
'x, y, z'

loop_
_atom_site_label
_atom_site_type_symbol
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
_atom_site_occupancy
`;

/** In P1, with every atom a site. */
function* writeCif(structure: Structure): Generator<Piece> {
  const { formula, composition, positions, speciesIndices, atomCount } = structure;
  const cell = requireCell(structure, 'CIF');
  const sum = Array.from(composition.formula.counts, ([symbol, count]) => `${symbol}${count}`).join(' ');
  const lengths = cell.lengths.map(
    (length, axis) => `${LENGTH_TAGS[axis]} ${toUnit(length, 'ANGSTROM').toFixed(DECIMALS)}\n`,
  );
  const angles = cell.angles.map((angle, axis) => `${ANGLE_TAGS[axis]} ${toUnit(angle, 'DEGREE').toFixed(DECIMALS)}\n`);
  yield `data_${formula}\n_chemical_formula_sum '${sum}'\n${lengths.join('')}${angles.join('')}${SYMMETRY_AND_COLUMNS}`;
  const [symbols, labelOf] = [symbolsOf(structure), siteLabeller(structure)];
  const fractions = fractionsForParameters(cell, positions);
  yield* rows(atomCount, (row, atom) =>
    row
      .text(labelOf(atom))
      .text(' ')
      .text(symbols[speciesIndices[atom]])
      .vector(fractions, atom, 1, FRACTION_DECIMALS)
      .text(' 1.0'),
  );
}

export const cifCodec: StructureCodec = {
  format: 'CIF',
  title: 'CIF',
  extensions: ['.cif', '.mcif'],
  recognises: (head) => /^[ \t]*data_/im.test(head) && /^[ \t]*_\w/m.test(head),
  read: (file, diagnostics, options) => [readCif(file, diagnostics, options)],
  holds: ['cell'],
  needsCell: true,
  write: writeCif,
  notes: orientationNotes,
};
