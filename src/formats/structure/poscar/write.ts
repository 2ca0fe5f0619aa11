import { isLeftHanded, unitAxes } from '../../../domain/exchange/cell-parameters.js';
import { applyToAll } from '../../../domain/math/matrix.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { ANGSTROM_PER_BOHR } from '../../../domain/units.js';
import { cellRows, FRACTION_DECIMALS, rows, type Piece } from '../rows.js';
import { requireCell } from '../writing.js';

/** The atoms by element, the elements in the order in which they first appear. */
export function groupByElement({ species, speciesIndices }: Structure): {
  symbols: string[];
  counts: number[];
  order: Int32Array;
} {
  const symbols = [...new Set(Array.from(new Set(speciesIndices), (index) => species[index].symbol))];
  const groupOf = species.map(({ symbol }) => symbols.indexOf(symbol));
  const counts = symbols.map(() => 0);
  for (const index of speciesIndices) counts[groupOf[index]]++;
  let end = 0;
  const free = counts.map((count) => (end += count) - count);
  const order = new Int32Array(speciesIndices.length);
  for (let atom = 0; atom < order.length; atom++) order[free[groupOf[speciesIndices[atom]]]++] = atom;
  return { symbols, counts, order };
}

/** Whether some atom's free cell vectors span another line or plane than its free Cartesian axes. */
export function flagsDifferFromCartesian({ cell, fixed }: Structure): boolean {
  if (!cell || !fixed) return false;
  const slanted = unitAxes(cell).flatMap((row, i) =>
    row.flatMap((value, j) => (i !== j && Math.abs(value) > 1e-6 ? [[i, j]] : [])),
  );
  return slanted.some(([vector, axis]) =>
    fixed.some((isFixed, at) => at % 3 === vector && !isFixed && fixed[at - vector + axis]),
  );
}

export function* writePoscar(structure: Structure): Generator<Piece> {
  const { positions, velocities, atomCount } = structure;
  const cell = requireCell(structure, 'POSCAR');
  const fixed = structure.fixed?.includes(1) ? structure.fixed : null;
  const { symbols, counts, order } = groupByElement(structure);
  const line = (words: readonly (string | number)[]): string =>
    words.map((word) => ` ${String(word).padStart(4)}`).join('');
  yield `${structure.formula}\n1.0\n`;
  yield* cellRows(cell.vectors, ANGSTROM_PER_BOHR);
  yield `${line(symbols)}\n${line(counts)}\n${fixed ? 'Selective dynamics\n' : ''}Direct\n`;
  const fractions = applyToAll(positions, cell.inverse);
  yield* rows(atomCount, (row, at) => {
    row.vector(fractions, order[at], 1, FRACTION_DECIMALS);
    if (fixed) row.moveFlags(fixed, order[at]);
  });
  if (!velocities || velocities.includes(NaN)) return;
  yield '\n';
  yield* rows(atomCount, (row, at) => row.vector(velocities, order[at], ANGSTROM_PER_BOHR, FRACTION_DECIMALS));
}

export function poscarNotes(structure: Structure): string[] {
  const notes: string[] = [];
  if (groupByElement(structure).order.some((atom, at) => atom !== at)) {
    notes.push('The atoms are grouped by element, so their numbers change.');
  }
  if (flagsDifferFromCartesian(structure)) {
    notes.push('VASP applies the flags for x, y and z along a, b and c, which in this cell is another constraint.');
  }
  if (structure.velocities?.includes(NaN)) notes.push('The velocities are left out, since some atoms have none.');
  if (isLeftHanded(structure.cell!))
    notes.push('The cell is left-handed, which VASP refuses. Swap two of its vectors.');
  return notes;
}
