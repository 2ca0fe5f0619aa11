import { badInput } from '../../errors.js';
import type { Vector } from '../../math/vector.js';
import { PROPERTY_NAMES, PROPERTY_WIDTHS } from '../atom-columns.js';
import type { Species } from '../species.js';
import type { Structure } from '../structure.js';
import { requireMoveFlags } from './atom-edits.js';
import { requireVector } from './checks.js';
import { NO_TOTALS, requireRoom, type Column, type Rows } from './rows.js';
import { SpeciesTable, type SpeciesChoice } from './species-table.js';
import { requireCell } from './supercell.js';

/** Give exactly one of `position` (Cartesian, in bohr) and `fractional`. */
export interface NewAtom {
  readonly species: Species | SpeciesChoice;
  readonly position?: readonly number[] | null;
  readonly fractional?: readonly number[] | null;
  readonly canMove?: readonly boolean[] | null;
  /** In μB. */
  readonly moment?: number | null;
}

/** Another structure's atoms come at their Cartesian positions; its cell is ignored. */
export type Addition = Structure | readonly NewAtom[];

type AddedRows = Pick<Rows, 'speciesIndices' | 'positions'> & Partial<Rows>;

/** The first new atom gets the number `at`. */
export function insertAtoms(structure: Structure, at: number, addition: Addition, maxAtoms: number): Structure {
  const { atomCount } = structure;
  if (!Number.isInteger(at) || at < 1 || at > atomCount + 1) {
    throw badInput(`Atoms can be inserted at a number from 1 to ${atomCount + 1}, not at ${at}.`);
  }
  const count = 'atomCount' in addition ? addition.atomCount : addition.length;
  if (count === 0) return structure;
  requireRoom(atomCount + count, maxAtoms);
  const table = new SpeciesTable(structure.species);
  const added = 'atomCount' in addition ? rowsOfStructure(addition, table) : rowsOfAtoms(addition, structure, table);

  const join = (name: keyof Rows, width: number): Column | null => {
    const [own, other] = [structure[name], added[name]];
    const Type = (own ?? other)?.constructor as (new (length: number) => Column) | undefined;
    if (!Type) return null;
    const joined = new Type(width * (atomCount + count)).fill(name === 'fixed' ? 0 : NaN);
    const cut = width * (at - 1);
    joined.set(own?.subarray(0, cut) ?? []);
    joined.set(other ?? [], cut);
    joined.set(own?.subarray(cut) ?? [], cut + width * count);
    return joined;
  };
  const widths = Object.entries({ speciesIndices: 1, positions: 3, ...PROPERTY_WIDTHS });
  const columns = Object.fromEntries(widths.map(([name, width]) => [name, join(name as keyof Rows, width)]));
  return structure.with({ ...columns, ...NO_TOTALS, species: table.species });
}

function rowsOfStructure(other: Structure, table: SpeciesTable): AddedRows {
  const places = other.species.map((species, at) => (other.composition.counts[at] > 0 ? table.place(species) : 0));
  return {
    ...Object.fromEntries(PROPERTY_NAMES.map((name) => [name, other[name]])),
    speciesIndices: other.speciesIndices.map((old) => places[old]),
    positions: other.positions,
  };
}

function rowsOfAtoms(atoms: readonly NewAtom[], host: Structure, table: SpeciesTable): AddedRows {
  const fixed = Uint8Array.from(atoms.flatMap(({ canMove }) => requireMoveFlags(canMove ?? [true, true, true])));
  const moments = Float64Array.from(atoms, ({ moment }) => moment ?? NaN);
  return {
    speciesIndices: Uint16Array.from(atoms, ({ species }) => table.place(species)),
    positions: Float64Array.from(atoms.flatMap((atom) => positionOf(atom, host))),
    fixed: fixed.includes(1) ? fixed : null,
    moments: moments.some(Number.isFinite) ? moments : null,
  };
}

function positionOf({ position, fractional }: NewAtom, host: Structure): Vector {
  if (position && !fractional) return requireVector(position, '`position`');
  if (position || !fractional) throw badInput('Give a new atom exactly one of `position` and `fractional`.');
  return requireCell(host, 'A fractional position').toCartesian(requireVector(fractional, '`fractional`'));
}
