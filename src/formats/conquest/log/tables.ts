import { vectorOf } from '../../../domain/math/vector.js';
import { fromUnit } from '../../../domain/units.js';
import { parseNumber } from '../../text/fortran-number.js';
import { MAX_SPECIES } from '../species-block.js';
import type { LineHandler, LineHandlers, LogContext } from './context.js';
import { lengthUnit } from './fields.js';
import type { AtomTable, LogSpecies } from './record.js';

const SPECIES_ROW = /^\s*\|\s*(\d+)\s+(\S+)\s+(\S+)\s+(\S+)\s+(\S+)\s+([^|]*?)\s*\|/;
const OLD_SPECIES_ROW = /^\s*(\d+)\s+(\S+)\s+(\S+)\s+(\S+)\s+\S+\s+(\S+)\s*$/;
const ATOM_ROW = /^\s*\d+\s+(\S+)\s+(\S+)\s+(\S+)\s+(\d{1,4})\s*$/;

function setLengths(context: LogContext, words: readonly string[], unitWord: string): void {
  const unit = lengthUnit(unitWord);
  const lengths = vectorOf((axis) => fromUnit(parseNumber(words[axis]), unit) ?? NaN);
  const { header, firstResult } = context.log;
  header.lengthUnit = unit;
  context.lengths = lengths.every((length) => length > 0) ? lengths : null;
  context.isRightAngled = true;
  if (!firstResult) header.lengths ??= context.lengths;
}

/** Lengths and volume have at least four decimals. An overflowed volume shows nothing. */
const readVolume: LineHandler = (context, rest) => {
  const { lengths, log } = context;
  const match = /^\s*(\S+) +(a0|A)/.exec(rest);
  const printed = parseNumber(match?.[1] ?? '');
  if (!match || !printed || !lengths) return;
  const unit = fromUnit(1, lengthUnit(match[2]));
  const product = lengths[0] * lengths[1] * lengths[2];
  const rounding = lengths.reduce((sum, length) => sum + (product / length) * unit, unit ** 3) * 6e-5;
  // The table of atoms is in bohr under a heading in Å, so the label of the volume is not trusted either.
  context.isRightAngled = [unit ** 3, 1].some((scale) => Math.abs(printed * scale - product) <= rounding);
  if (lengths === log.header.lengths) log.header.volume = context.isRightAngled ? product : printed * unit ** 3;
};

/** Null for a table that is cut, has a lost value, or is in the XYZ layout, which gives no species. */
function readAtomTable(context: LogContext): AtomTable | null {
  const { lengths, isRightAngled } = context;
  if (!context.nextLine()?.includes('Species')) return null;
  const [positions, species]: number[][] = [[], []];
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    const row = ATOM_ROW.exec(text);
    if (row) {
      positions.push(Number(row[1]), Number(row[2]), Number(row[3]));
      species.push(Number(row[4]) - 1);
      continue;
    }
    context.scanner.unreadLine();
    const isWhole = !/^\s*[\d*]/.test(text) && positions.every(Number.isFinite) && !species.includes(-1);
    if (!isWhole || !lengths || species.length === 0) return null;
    return {
      lengths,
      isRightAngled,
      positions: Float64Array.from(positions),
      speciesIndices: Uint16Array.from(species),
    };
  }
  return null;
}

/** The table is in bohr, whatever unit its heading names. MD prints it after a step's line, a relaxation before. */
const readAtoms: LineHandler = (context) => {
  const table = readAtomTable(context);
  const { log } = context;
  const step = log.steps.at(-1);
  if (!log.firstResult) log.header.atoms ??= table;
  else if (step?.move !== 'MD') context.atoms = table;
  else if (table) log.laterAtoms = { table, step };
};

function speciesOf(context: LogContext, text: string): LogSpecies | null {
  const row = SPECIES_ROW.exec(text);
  const old = row ? null : OLD_SPECIES_ROW.exec(text);
  const fields = row ? [row[1], row[6], row[2], row[3], row[5]] : old?.slice(1);
  if (!fields) return null;
  const [index, label, mass, charge, orbitals] = fields;
  return {
    index: Number(index),
    label,
    symbol: null,
    mass: context.number(mass, `The mass of species ${index}`),
    valenceCharge: context.number(charge, `The charge of species ${index}`),
    radius: row && fromUnit(parseNumber(row[4]), context.log.header.lengthUnit ?? 'BOHR'),
    orbitalCount: context.number(orbitals, `The number of support functions of species ${index}`),
  };
}

const readSpecies: LineHandler = (context, rest) => {
  const { header } = context.log;
  const unit = /Rad \((a0|A)/.exec(rest);
  if (unit) header.lengthUnit = lengthUnit(unit[1]);
  header.species = [];
  for (let rules = 0, others = 0; rules < 2 && others < 8;) {
    const text = context.nextLine();
    if (text === null) return;
    const species = speciesOf(context, text);
    others = species ? 0 : others + 1;
    if (text.includes('-----')) rules++;
    else if (species && species.index >= 1 && species.index <= MAX_SPECIES) header.species.push(species);
  }
  if (context.symbols.length !== header.species.length) return;
  header.species.forEach((species, at) => (species.symbol = context.symbols[at] || null));
};

export const TABLE_HANDLERS: LineHandlers = {
  'Simulation cell dimensions:': (context, rest) => {
    const match = /^\s*(\S+) (a0|A) +x\s*(\S+) (?:a0|A) +x\s*(\S+) /.exec(rest);
    if (match) setLengths(context, [match[1], match[3], match[4]], match[2]);
  },
  'simulation box has the following dimensions': (context) => {
    const match = /a =\s*(\S+) b =\s*(\S+) c =\s*(\S+) (a0|A)/.exec(context.nextLine() ?? '');
    if (match) setLengths(context, match.slice(1, 4), match[4]);
  },
  'Simulation cell volume:': readVolume,
  'Atomic coordinates (': readAtoms,
  ' symbol =': ({ symbols }, rest) => void symbols.push(rest.trim()),
  'Charge (e)': readSpecies,
};
