import { UserError } from '../../domain/errors.js';
import { applyToAll } from '../../domain/math/matrix.js';
import type { Structure } from '../../domain/structure/structure.js';
import { toUnit } from '../../domain/units.js';
import type { ConquestForm } from './codec.js';
import { cellRows, DECIMALS, FRACTION_DECIMALS, rows, type Piece } from './rows.js';

/** A CONQUEST coordinates file, piece by piece. Species keep their numbers, and atoms their order. */
export function* writeCoordinates(
  { cell, positions, speciesIndices, species, fixed, atomCount }: Structure,
  { unit = 'BOHR', fractional = true }: ConquestForm = {},
): Generator<Piece> {
  if (!cell) throw new UserError('NOT_AVAILABLE', 'CONQUEST needs a cell, and this structure has none.');
  const scale = toUnit(1, unit);
  const values = fractional ? applyToAll(positions, cell.inverse) : positions;
  const [factor, decimals] = fractional ? [1, FRACTION_DECIMALS] : [scale, DECIMALS];
  const numbers = species.map((_, index) => ` ${String(index + 1).padStart(3)}`);
  yield* cellRows(cell.vectors, scale);
  yield `${atomCount}\n`;
  yield* rows(atomCount, (row, atom) =>
    row.vector(values, atom, factor, decimals).text(numbers[speciesIndices[atom]]).moveFlags(fixed, atom),
  );
}
