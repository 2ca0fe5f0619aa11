import { limitExceeded } from '../../limit-error.js';
import { PROPERTY_NAMES, PROPERTY_WIDTHS, type AtomProperties } from '../atom-columns.js';
import type { Structure, StructureData } from '../structure.js';

/** The most atoms that an operation makes unless it is given another bound. */
export const USUAL_MAX_ATOMS = 10_000_000;

/** A calculation's totals hold for its own atoms and cell alone, so whatever changes those drops them. */
export const NO_TOTALS = { energy: null, stress: null } as const;

export type Rows = Pick<StructureData, 'speciesIndices' | 'positions'> & AtomProperties;

export type Column = Float64Array | Uint16Array | Uint8Array;

export function requireRoom(atomCount: number, maxAtoms: number): void {
  if (atomCount <= maxAtoms) return;
  throw limitExceeded('structureAtoms', `That would make ${atomCount} atoms, and a structure may have ${maxAtoms}.`);
}

/** New columns, whose row i is the structure's row `rows[i]`. */
export function takeRows(structure: Structure, rows: Int32Array): Rows {
  const properties = PROPERTY_NAMES.map((name) => {
    const column = structure[name];
    return [name, column && gather(column, PROPERTY_WIDTHS[name], rows)];
  });
  return {
    ...(Object.fromEntries(properties) as AtomProperties),
    speciesIndices: gather(structure.speciesIndices, 1, rows),
    positions: gather(structure.positions, 3, rows),
  };
}

function gather<T extends Column>(column: T, width: number, rows: Int32Array): T {
  const taken = new (column.constructor as new (length: number) => T)(width * rows.length);
  for (let row = 0, to = 0; row < rows.length; row++) {
    const from = width * rows[row];
    for (let part = 0; part < width; part++) taken[to++] = column[from + part];
  }
  return taken;
}
