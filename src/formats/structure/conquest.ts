import { describeSpecies } from '../../domain/exchange/spin-species.js';
import { applyToAll } from '../../domain/math/matrix.js';
import type { Species } from '../../domain/structure/species.js';
import { Structure } from '../../domain/structure/structure.js';
import { toUnit } from '../../domain/units.js';
import {
  coordinateFrames,
  geometryFromCoordinates,
  looksLikeCoordinates,
  parseCoordinates,
  seemsFractional,
  type CoordinateForm,
  type CoordinatesFile,
} from '../conquest/coordinates.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import type { ConquestForm, StructureCodec } from './codec.js';
import { cellRows, DECIMALS, FRACTION_DECIMALS, rows, type Piece } from './rows.js';
import { unnamedSpecies } from './species-list.js';
import { requireCell } from './writing.js';

/** CONQUEST writes these in bohr, whatever the unit of its input. */
export const WRITTEN_IN_BOHR = /(?:^|[/\\])(?:coord_next\.dat|UpdatedAtoms\.dat|md\.position)$/;

function describeForm({ unit, fractional }: CoordinateForm): string {
  const name = unit === 'BOHR' ? 'bohr' : 'Å';
  return fractional ? `fractional coordinates and a cell in ${name}` : `Cartesian coordinates in ${name}`;
}

function settleForm(
  file: InputFile,
  coordinates: CoordinatesFile,
  given: ConquestForm,
  diagnostics: Diagnostics,
): CoordinateForm {
  const unit = given.unit ?? (WRITTEN_IN_BOHR.test(file.name) ? 'BOHR' : undefined);
  const looksFractional = seemsFractional(coordinates);
  const form = { unit: unit ?? 'BOHR', fractional: given.fractional ?? looksFractional };
  if (unit === undefined || given.fractional === undefined) {
    const message = `Nothing in the file gives its unit or form, so it is read as ${describeForm(form)}. To be sure, put its Conquest_input beside it, or give \`conquestdb convert\` --units and --form.`;
    diagnostics.warning('ASSUMED_FORM', message, { file: file.name });
  } else if (form.fractional && !looksFractional) {
    const message = 'The coordinates are read as fractional, but some lie more than a cell away. Are they Cartesian?';
    diagnostics.warning('DOUBTFUL_FORM', message, { file: file.name });
  }
  return form;
}

/** The frames of a coordinates file; only `UpdatedAtoms.dat` has several. `tableOf` gives at least `count` species. */
export function* readCoordinates(
  file: InputFile,
  diagnostics: Diagnostics,
  given: ConquestForm,
  tableOf: (count: number) => Species[],
): Generator<Structure> {
  let form: CoordinateForm | undefined;
  let species: Species[] | undefined;
  for (const frame of file.name.endsWith('UpdatedAtoms.dat')
    ? coordinateFrames(file)
    : [parseCoordinates(file, diagnostics)]) {
    form ??= settleForm(file, frame, given, diagnostics);
    species ??= tableOf(frame.speciesIndices.reduce((most, index) => Math.max(most, index + 1), 0));
    yield new Structure({ ...geometryFromCoordinates(frame, form), species });
  }
}

/** A CONQUEST coordinates file, piece by piece. Species keep their numbers, and atoms their order. */
export function* writeCoordinates(
  structure: Structure,
  { unit = 'BOHR', fractional = true }: ConquestForm = {},
): Generator<Piece> {
  const { positions, speciesIndices, species, fixed, atomCount } = structure;
  const cell = requireCell(structure, 'A CONQUEST file');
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

export const conquestCodec: StructureCodec = {
  format: 'CONQUEST',
  title: 'A CONQUEST file',
  extensions: ['.dat', '.coords', '.coord', '.in', '.conquest'],
  recognises: (_, file) => looksLikeCoordinates(file),
  read: (file, diagnostics, options) =>
    readCoordinates(file, diagnostics, options, (count) =>
      unnamedSpecies(count, options.species, diagnostics, { file: file.name }),
    ),
  numbersSpecies: true,
  holds: ['cell', 'species', 'ghosts', 'constraints'],
  needsCell: true,
  write: writeCoordinates,
  notes: (structure, { unit = 'BOHR', fractional = true }) => {
    const keys = [
      ...(unit === 'BOHR' ? [] : ['General.DistanceUnits A']),
      ...(fractional ? [] : ['IO.FractionalAtomicCoords F']),
    ];
    return [
      `The file has ${describeForm({ unit, fractional })}, ${keys.length > 0 ? `so the input needs ${keys.join(' and ')}` : 'as CONQUEST expects by default'}.`,
      `The file only numbers its species. The input has to declare ${describeSpecies(structure)}.`,
      ...(structure.cell?.isOrthorhombic
        ? []
        : [
            'The cell is not orthorhombic along x, y and z, and CONQUEST 1.4 runs no other: it would keep only the diagonal.',
          ]),
    ];
  },
};
