// Constrained DFT, and the Becke charges on which it rests.

import type { LineHandler, LineHandlers } from './context.js';

/** Every new density lists all atoms in order. Their numbers overflow after 9999. */
const readBeckeCharge: LineHandler = (context, rest, text) => {
  const match = /^\s*(?:\(spin=([12])\))?\s*(\S+)\s*$/.exec(rest);
  if (!match || !/Atom\s*(?:\d+|\*+) Becke/.test(text)) return;
  const { beckeElectrons } = context.details;
  const spin = Number(match[1] ?? 1) - 1;
  if (/Atom\s+1 Becke/.test(text)) beckeElectrons[spin] = [];
  beckeElectrons.at(spin)?.push(context.number(match[2], 'A Becke charge') ?? NaN);
};

const readGroup: LineHandler = (context, rest) => {
  const match = /^\s*(\d+) Target:\s*(\S+)/.exec(rest);
  if (!match) return;
  const atoms: number[] = [];
  context.log.constraintGroups[Number(match[1]) - 1] = { atoms, target: context.number(match[2], 'The cDFT target') };
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    const atom = /^\s*Atom\s+\d+\s+(\d+)\s*$/.exec(text);
    if (!atom) return context.scanner.unreadLine();
    atoms.push(Number(atom[1]));
  }
};

/** In Ha, whatever the input asked for. */
const readMultiplier: LineHandler = (context, rest, text) => {
  const group = /Group\s*(\d+)Vc/.exec(text);
  if (!group) return;
  const [multiplier, residual] = rest.trim().split(/\s+/);
  context.details.multipliers[Number(group[1]) - 1] = {
    multiplier: context.number(multiplier, 'A cDFT multiplier'),
    residual: context.number(residual, 'The residual of a constraint'),
  };
};

export const CONSTRAINT_HANDLERS: LineHandlers = {
  'Becke charge': readBeckeCharge,
  'cDFT Atom Group': readGroup,
  'Vc, W, E:': readMultiplier,
};
