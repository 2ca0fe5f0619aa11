// DFT+U, from version 1.6.

import type { OccupationMatrix } from '../../../domain/run/log-details.js';
import { fromUnit } from '../../../domain/units.js';
import type { LineHandler, LineHandlers, LogContext } from './context.js';
import { energyUnit } from './fields.js';

const SHELL = /^\s*\|\s*(\d+)\s+(\S+)\s+(\d+)\s+(\d+)\s+(\d+)\s+([^\s|]+)/;
const ATOM = /^\s*Atom:\s*(\d+)/;
const MATRIX_ROW = /^\s*(?:-?\d*\.\d|\*{3}|NaN)/;

const readShells: LineHandler = (context) => {
  let unit = energyUnit('Ha');
  context.log.hubbardShells = [];
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    if (!/^\s*(?:\||-{5})/.test(text)) return context.scanner.unreadLine();
    const [heading, row] = [/\((Ha|Ry|eV)\)/.exec(text), SHELL.exec(text)];
    if (heading) unit = energyUnit(heading[1]);
    if (!row) continue;
    const [species, n, l, zeta] = [1, 3, 4, 5].map((at) => Number(row[at]));
    const u = fromUnit(context.number(row[6], 'A Hubbard U'), unit);
    context.log.hubbardShells.push({ species, label: row[2], n, l, zeta, u });
  }
};

/** The matrices of the two spins stand side by side. */
function matricesOf(context: LogContext, atom: number, rows: readonly string[]): OccupationMatrix[] {
  const size = rows.length;
  const cells = rows.map((row) => row.trim().split(/\s+/));
  const spins = cells[0]?.length / size;
  if (size % 2 === 0 || (spins !== 1 && spins !== 2) || cells.some(({ length }) => length !== spins * size)) {
    context.reportLost(`The occupation matrix of atom ${atom}`);
    return [];
  }
  return Array.from({ length: spins }, (_, spin) => ({
    atom,
    spin: spin + 1,
    values: cells.flatMap((row) =>
      row.slice(spin * size, (spin + 1) * size).map((word) => context.number(word, 'An occupation')),
    ),
  }));
}

/** Every SCF iteration prints them all. */
const readOccupations: LineHandler = (context) => {
  const blocks: { atom: number; rows: string[] }[] = [];
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    const atom = ATOM.exec(text);
    if (atom) blocks.push({ atom: Number(atom[1]), rows: [] });
    else if (blocks.length > 0 && MATRIX_ROW.test(text)) blocks.at(-1)!.rows.push(text);
    else if (text.trim() !== '') {
      context.scanner.unreadLine();
      context.details.occupations = blocks.flatMap(({ atom, rows }) => matricesOf(context, atom, rows));
      return;
    }
  }
};

export const HUBBARD_HANDLERS: LineHandlers = {
  'Number of DFT-U projectors:': readShells,
  'Occupation matrix': readOccupations,
};
