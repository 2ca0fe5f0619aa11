import type { Diagnostics } from '../../diagnostics.js';
import type { Scanner } from '../../text/scanner.js';
import { ATOM_ROW, BOHR_PER_ANGSTROM, Column, reportRest, skipRest, THREE_NUMBERS } from '../reading.js';

/** As after the atoms of a CHGCAR. */
const GRID_SIZE = /^\s*(?:[1-9]\d*(?:\s+|$)){3}$/;
const LATTICE_VELOCITY_ROWS = 7;

/** Stops on the first line after them; `hasMore` is false at the end of the file. */
function readRows(scanner: Scanner, count: number): { values: Float64Array; hasMore: boolean } {
  const values = new Column();
  let hasMore = scanner.nextRow('#!');
  const isGrid = hasMore && GRID_SIZE.test(scanner.text());
  while (!isGrid && hasMore && values.length < 3 * count && THREE_NUMBERS.test(scanner.text())) {
    values.readPosition(scanner, BOHR_PER_ANGSTROM);
    hasMore = scanner.nextRow('#!');
  }
  return { values: values.finish(), hasMore };
}

/** Reads all that follows the positions. In bohr/fs; null where there are no velocities, or all are zero. */
export function readVelocities(scanner: Scanner, count: number, diagnostics: Diagnostics): Float64Array | null {
  do if (!scanner.nextLine()) return null;
  while (/^\s*[#!]/.test(scanner.text()));
  if (THREE_NUMBERS.test(scanner.text()) || ATOM_ROW.test(scanner.text()))
    scanner.fail(`more positions follow the ${count} atoms of the header. Correct its counts.`);
  if (/^\s*lattice vel/i.test(scanner.text())) {
    diagnostics.info('VELOCITIES_LEFT_OUT', "The velocities of the cell's vectors are left out.", scanner);
    for (let row = 0; row <= LATTICE_VELOCITY_ROWS; row++) if (!scanner.nextLine()) return null;
  }
  if (!/^\s*(?:[cdk][a-z]*(?: coordinates)?\s*)?(?:[#!].*)?$/i.test(scanner.text())) {
    reportRest(skipRest(scanner), diagnostics, 'the positions');
    return null;
  }
  const isCartesian = !/^\s*d/i.test(scanner.text());
  const place = { file: scanner.file, line: scanner.line };
  const { values, hasMore } = readRows(scanner, count);
  if (hasMore) {
    const isOwn = GRID_SIZE.test(scanner.text()) || (values.length > 0 && /^\s*\d\s*$/.test(scanner.text()));
    const message = "The grid, or the state of VASP's molecular dynamics, that starts here is not read.";
    if (isOwn) diagnostics.info('TEXT_LEFT_OUT', message, scanner);
    else reportRest(skipRest(scanner), diagnostics, values.length > 0 ? 'the velocities' : 'the positions');
  }
  const isWhole = values.length === 3 * count;
  if (values.length === 0 || (isWhole && !values.some(Boolean))) return null;
  if (isCartesian && isWhole) return values;
  const why = isWhole
    ? 'direct ones need the time step, which is not in the file'
    : `there are ${values.length / 3} for ${count} atoms. If these rows are positions, correct the counts`;
  diagnostics.warning('VELOCITIES_LEFT_OUT', `The velocities are left out: ${why}.`, place);
  return null;
}
