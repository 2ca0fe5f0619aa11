import { COORDINATES, endsAmongAtoms } from '../structure/reading.js';
import { atomLines, type AtomRows } from '../text/plain-lines.js';
import type { Scanner } from '../text/scanner.js';
import { MAX_SPECIES } from './species-block.js';

export const COMMENT_MARKS = '#!';

const MOVE_FLAG = ['T or F for moving along x', 'T or F for moving along y', 'T or F for moving along z'];
const SHORTEST_ROW = '0 0 0 1 T T T'.length;

/** The `count` rows of a coordinates file that follow the scanner's line. */
export function readAtomRows(scanner: Scanner, count: number): AtomRows {
  const capacity = Math.min(count, Math.ceil(scanner.remaining / SHORTEST_ROW));
  const rows: AtomRows = {
    values: new Float64Array(3 * capacity),
    speciesIndices: new Uint16Array(capacity),
    fixed: null,
  };
  const plainRows = atomLines(rows, MAX_SPECIES);
  for (let atom = 0; (atom = scanner.takePlainLines(plainRows, atom)) < count; atom++) {
    if (!scanner.nextRow(COMMENT_MARKS)) endsAmongAtoms(scanner, count, atom);
    readRow(scanner, rows, atom);
  }
  return rows;
}

function readRow(scanner: Scanner, rows: AtomRows, atom: number): void {
  const { values, speciesIndices } = rows;
  for (let axis = 0; axis < 3; axis++) values[3 * atom + axis] = scanner.finite(COORDINATES[axis]);
  const species = scanner.integer('the species number');
  if (species < 1 || species > MAX_SPECIES) scanner.fail(`${species} is not a species number; they count from 1.`);
  speciesIndices[atom] = species - 1;
  for (let axis = 0; axis < 3; axis++)
    if (!scanner.logical(MOVE_FLAG[axis])) (rows.fixed ??= new Uint8Array(values.length))[3 * atom + axis] = 1;
}
