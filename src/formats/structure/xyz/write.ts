import { withoutGhosts } from '../../../domain/exchange/ghosts.js';
import type { Stress, Structure } from '../../../domain/structure/structure.js';
import { ANGSTROM_PER_BOHR, toUnit } from '../../../domain/units.js';
import { rows, type Piece, type RowWriter } from '../rows.js';
import { hasOwnMass, labelWord, symbolsOf } from '../writing.js';
import { ASE_VELOCITY } from './units.js';

/** Its entry in `Properties`, and how to write it for one atom. */
type Property = readonly [string, (row: RowWriter, atom: number) => unknown];

function atomProperties(structure: Structure): Property[] {
  const { speciesIndices, positions } = structure;
  const symbols = symbolsOf(structure);
  return [
    ['species:S:1', (row, atom) => row.text(symbols[speciesIndices[atom]])],
    ['pos:R:3', (row, atom) => row.vector(positions, atom, ANGSTROM_PER_BOHR)],
  ];
}

/** ASE reads one column as `FixAtoms` and three as `FixCartesian`. */
function moveMask(fixed: Uint8Array): Property {
  return fixed.every((flag, at) => flag === fixed[at - (at % 3)])
    ? ['move_mask:L:1', (row, atom) => row.text(fixed[3 * atom] ? ' F' : ' T')]
    : ['move_mask:L:3', (row, atom) => row.moveFlags(fixed, atom)];
}

function extendedProperties(structure: Structure): Property[] {
  const { species, speciesIndices, fixed, forces, moments, momentVectors, velocities, electrons } = structure;
  const properties = atomProperties(structure);
  const add = (...property: Property): number => properties.push(property);
  const massOf = (atom: number): number => species[speciesIndices[atom]].mass!;
  const hasMasses = species.every(({ mass }) => mass !== null);
  if (fixed?.includes(1)) add(...moveMask(fixed));
  if (forces) add('forces:R:3', (row, atom) => row.vector(forces, atom, toUnit(1, 'EV_PER_ANGSTROM')));
  if (momentVectors) add('magmoms:R:3', (row, atom) => row.vector(momentVectors, atom));
  else if (moments) add('magmoms:R:1', (row, atom) => row.number(moments[atom]));
  if (electrons) add('valence_electrons:R:1', (row, atom) => row.number(electrons[atom]));
  if (hasMasses && (velocities || species.some(hasOwnMass)))
    add('masses:R:1', (row, atom) => row.number(massOf(atom), 8));
  if (hasMasses && velocities)
    add('momenta:R:3', (row, atom) => row.vector(velocities, atom, massOf(atom) * ASE_VELOCITY));
  if (species.some(({ label, element }) => label !== element)) {
    const labels = species.map((each) => ` ${labelWord(each)}`);
    add('species_label:S:1', (row, atom) => row.text(labels[speciesIndices[atom]]));
  }
  return properties;
}

/** Always with a point or an exponent, so that no reader takes it for a whole number. */
function real(value: number): string {
  const rounded = Number(value.toPrecision(15));
  return Number.isInteger(rounded) ? rounded.toFixed(1) : String(rounded);
}

/** A user's text stays one value on one line. */
function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}"`;
}

/** ASE's `stress` has no way to leave a component out, so a diagonal alone gets a key of its own. */
function stressPairs(stress: Stress | null): string[] {
  const pair = (key: string, values: readonly (number | null)[]): string | null =>
    values.includes(null)
      ? null
      : `${key}="${values.map((value) => real(toUnit(value!, 'EV_PER_CUBIC_ANGSTROM'))).join(' ')}"`;
  const written =
    stress &&
    (pair('stress', stress.flat()) ??
      pair(
        'stress_diagonal',
        stress.map((row, axis) => row[axis]),
      ));
  return written ? [written] : [];
}

function frame({ atomCount }: Structure, comment: string, properties: readonly Property[]): Generator<Piece> {
  const writers = properties.map(([, write]) => write);
  return rows(atomCount, (row, atom) => {
    if (atom === 0) row.text(`${atomCount}\n${comment}\n`);
    for (const write of writers) write(row, atom);
  });
}

/** One frame of elements and positions in Å. Frames may follow one another. */
export function writeXyz(whole: Structure): Generator<Piece> {
  const structure = withoutGhosts(whole);
  return frame(structure, structure.formula, atomProperties(structure));
}

/** One frame, with ASE's names, units and signs. `info` adds keys to its comment line, like `{ step: 5 }`. */
export function writeExtendedXyz(
  whole: Structure,
  info: Readonly<Record<string, number | string>> = {},
): Generator<Piece> {
  const structure = withoutGhosts(whole);
  const { cell, energy, stress } = structure;
  const properties = extendedProperties(structure);
  const lattice = cell?.vectors.flat().map((value) => real(value * ANGSTROM_PER_BOHR));
  const pairs = [
    ...(lattice ? [`Lattice="${lattice.join(' ')}"`] : []),
    `Properties=${properties.map(([entry]) => entry).join(':')}`,
    ...(energy === null ? [] : [`energy=${real(toUnit(energy, 'EV'))}`]),
    ...stressPairs(stress),
    ...Object.entries(info).map(([key, value]) => `${key}=${typeof value === 'string' ? quoted(value) : value}`),
    `pbc="${[0, 1, 2].map((axis) => (cell?.periodic[axis] ? 'T' : 'F')).join(' ')}"`,
  ];
  return frame(structure, pairs.join(' '), properties);
}
