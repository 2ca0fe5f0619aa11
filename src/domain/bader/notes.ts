// What makes a Bader partition doubtful.

import type { ChargeGrid } from '../grid/charge-grid.js';
import { norm } from '../math/vector.js';
import { toUnit } from '../units.js';

export interface Findings {
  readonly grid: ChargeGrid;
  /** The atoms that are no ghosts. */
  readonly rows: Int32Array;
  /** For each atom: 1 if a maximum lies at it. */
  readonly hasMaximum: Uint8Array;
  /** For each atom: what it got from maxima that lie at no atom. */
  readonly offAtom: Float64Array;
  readonly integrals: Float64Array;
  /** The lowest and the highest value of the reference. */
  readonly range: readonly [number, number];
}

/** In Å. */
const MAX_STEP = 0.15;
/** A share of an atom's integral, or of the highest value, that is too small to tell of. */
const NEGLIGIBLE = 0.01;
const LISTED = 8;

function describeAtoms({ structure }: ChargeGrid, rows: Int32Array): string {
  const names = Array.from(
    rows.subarray(0, LISTED),
    (row) => `${row + 1} (${structure!.atom(row + 1).element ?? '?'})`,
  );
  const more = rows.length > LISTED ? ` and ${rows.length - LISTED} more` : '';
  return `atom${rows.length > 1 ? 's' : ''} ${names.join(', ')}${more}`;
}

export function partitionNotes({ grid, rows, hasMaximum, offAtom, integrals, range: [min, max] }: Findings): string[] {
  const without = rows.filter((row) => !hasMaximum[row]);
  const fed = rows.filter((row) => hasMaximum[row] && offAtom[row] > NEGLIGIBLE * Math.abs(integrals[row]));
  const step = toUnit(Math.max(...grid.steps.map(norm)), 'ANGSTROM');
  return [
    min < -NEGLIGIBLE * Math.abs(max) &&
      'The basins are those of a grid with negative values, so they are not those of atoms. Give the total density as `reference`.',
    without.length > 0 &&
      `The density has no maximum at ${describeAtoms(grid, without)}, as is common in a pseudo-density. The charges there and on the neighbours are not reliable. Use a finer grid, a pseudopotential with semi-core states, or a \`reference\` that has the cores.`,
    fed.length > 0 &&
      `Maxima that lie at no atom hold more than ${100 * NEGLIGIBLE}% of what is given to ${describeAtoms(grid, fed)}. Each went to its nearest atom.`,
    step > MAX_STEP &&
      `The grid is too coarse for exact charges: its step is ${step.toFixed(3)} Å, and should be under ${MAX_STEP} Å. Raise Grid.GridCutoff until the charges stay the same.`,
  ].filter((note) => note !== false);
}
