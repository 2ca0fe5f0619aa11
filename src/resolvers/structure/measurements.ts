// Atoms, their neighbours, and the distances and angles between them.

import { listAtoms } from '../../domain/structure/atom-filter.js';
import type { Atom } from '../../domain/structure/atom.js';
import { toUnit } from '../../domain/units.js';
import { defineAnalysis, defineSummary } from '../analysis/analysis.js';
import { atomFilter, LENGTH_UNIT_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM, EV_PER_ANGSTROM } from '../analysis/measures.js';
import { choice, integer, integers, number } from '../analysis/parameter-types.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import { ANGLE_UNIT } from './parameters.js';
import { GEOMETRY } from './subject.js';

export interface NamedAtoms {
  readonly numbers: readonly number[];
  readonly elements: readonly (string | null)[];
}

export function namedAtoms(atoms: readonly Atom[]): NamedAtoms {
  return {
    numbers: atoms.map((atom) => atom.number),
    elements: atoms.map((atom) => (atom.species.isGhost ? null : atom.element)),
  };
}

export function atomColumns<R extends NamedAtoms>(f: FieldMakers<R>): ResultFields<R> {
  return {
    numbers: f.integerColumn({ label: 'Atom', help: 'From 1.' }),
    elements: f.textColumn({ label: 'Element', hasGaps: true, help: 'Null for a ghost, and where it is not known.' }),
  };
}

type Maybe = number | null | undefined;

/** Null for a property that no atom has, which leaves its column out. */
function columnOf(atoms: readonly Atom[], read: (atom: Atom) => Maybe): Float64Array | null {
  const values = Float64Array.from(atoms, (atom) => read(atom) ?? NaN);
  return values.every(Number.isNaN) && atoms.length > 0 ? null : values;
}

function componentsOf(
  atoms: readonly Atom[],
  names: readonly string[],
  read: (atom: Atom) => readonly number[] | null,
): object {
  return Object.fromEntries(names.map((name, axis) => [name, columnOf(atoms, (atom) => read(atom)?.[axis])]));
}

const [CARTESIAN, FRACTIONAL, FORCES] = [
  ['x', 'y', 'z'],
  ['a', 'b', 'c'],
  ['forceX', 'forceY', 'forceZ'],
];
const optional = { nullable: true, hasGaps: true };

defineAnalysis({
  ...GEOMETRY,
  name: 'atoms',
  field: 'atomTable',
  title: 'Atoms',
  help: 'The positions of the atoms, with their forces, electrons and moments.',
  parameters: { atoms: atomFilter({ help: 'All if left out.' }) },
  result: defineResult<NamedAtoms>({
    name: 'AtomTable',
    help: 'A column for each property. One that no atom has is null.',
    fields: (f) => ({
      ...atomColumns(f),
      labels: f.textColumn({ label: 'Species', help: 'The label of its species.' }),
      ...Object.fromEntries(
        CARTESIAN.map((name) => [name, f.column({ label: name, unit: ANGSTROM, decimals: 5, help: 'Cartesian.' })]),
      ),
      ...Object.fromEntries(
        FRACTIONAL.map((name) => [name, f.column({ ...optional, label: name, decimals: 5, help: 'Fractional.' })]),
      ),
      ...Object.fromEntries(
        FORCES.map((name, axis) => [
          name,
          f.column({
            ...optional,
            label: `F${CARTESIAN[axis]}`,
            unit: EV_PER_ANGSTROM,
            decimals: 5,
            help: 'A component of the force.',
          }),
        ]),
      ),
      electrons: f.column({ ...optional, decimals: 4, help: 'Valence electrons, as AtomCharge.dat gives them.' }),
      moments: f.column({ ...optional, label: 'Moment', unit: 'μB', decimals: 4, help: 'Up minus down electrons.' }),
    }),
  }),
  run(structure, filter) {
    const atoms = Array.from(listAtoms(structure, filter.atoms ?? {}), (index) => structure.atom(index + 1));
    return {
      ...namedAtoms(atoms),
      labels: atoms.map(({ species }) => species.label),
      ...componentsOf(atoms, CARTESIAN, (atom) => atom.position),
      ...componentsOf(atoms, FRACTIONAL, (atom) => atom.fractional),
      ...componentsOf(atoms, FORCES, (atom) => atom.force),
      electrons: columnOf(atoms, (atom) => atom.electrons),
      moments: columnOf(atoms, (atom) => atom.moment),
    };
  },
});

const USUAL_NEIGHBOURS = 12;

defineAnalysis({
  ...GEOMETRY,
  name: 'neighbours',
  aliases: ['neighbors'],
  field: 'neighbourTable',
  title: 'Neighbours',
  page: 'Bonds',
  help: 'The neighbours of one atom, nearest first. Periodic images are included, even those of the atom itself.',
  parameters: {
    atom: integer({ default: 1, min: 1, help: 'The atom at the centre.' }),
    k: integer({
      label: 'How many',
      help: `The number of neighbours. Without \`cutoff\`, the default is ${USUAL_NEIGHBOURS}.`,
    }),
    cutoff: number({ unit: ANGSTROM, help: 'Lists the neighbours up to this distance.' }),
    where: atomFilter({ help: 'The atoms that count as neighbours. The default is all atoms except ghosts.' }),
  },
  result: defineResult<NamedAtoms>({
    name: 'NeighbourTable',
    help: 'A row for each neighbour.',
    fields: (f) => ({
      ...atomColumns(f),
      distances: f.column({ label: 'Distance', unit: ANGSTROM, decimals: 5, help: 'From the central atom.' }),
      ...Object.fromEntries(
        CARTESIAN.map((name) => [
          name,
          f.column({ label: `Δ${name}`, unit: ANGSTROM, decimals: 5, help: 'From the central atom.' }),
        ]),
      ),
      images: f.textColumn({ label: 'Image', help: "The cell vectors to add to the atom's position, like `1 0 -1`." }),
    }),
  }),
  run(structure, { atom, k, cutoff, where }) {
    const found = structure
      .atom(atom)
      .neighbours({ k: k ?? (cutoff == null ? USUAL_NEIGHBOURS : null), cutoff, where });
    return {
      ...namedAtoms(found.map((each) => each.atom)),
      distances: found.map(({ distance }) => distance),
      ...Object.fromEntries(CARTESIAN.map((name, axis) => [name, found.map(({ vector }) => vector[axis])])),
      images: found.map(({ image }) => image.join(' ')),
    };
  },
});

const chainOf = (placeholder: string) =>
  ({
    required: true,
    placeholder,
    help: 'The numbers of the atoms. For each atom, the periodic image nearest to the previous atom is used.',
  }) as const;

/** The dashboard measures these in its 3-D view. */
const MEASUREMENT = { ...GEOMETRY, isOffered: () => false };

defineSummary({
  ...MEASUREMENT,
  name: 'distance',
  title: 'Distance',
  help: 'The distance between two atoms, across periodic boundaries.',
  fields: (f) => ({
    distance: f.number({
      unit: () => 'Å',
      help: 'Between two atoms, across periodic boundaries.',
      parameters: {
        atoms: integers(chainOf('i,j')),
        unit: choice(LENGTH_UNIT_ENUM, { default: 'ANGSTROM', option: [], help: 'The unit of the result.' }),
      },
      of: async (handle, { atoms, unit }) => toUnit((await handle.load()).distance(atoms), unit),
    }),
  }),
});

for (const [name, title, placeholder, help] of [
  ['angle', 'Angle', 'i,j,k', 'The angle at the second of three atoms.'],
  [
    'dihedral',
    'Dihedral angle',
    'i,j,k,l',
    'The dihedral angle of four atoms, signed as IUPAC defines it, in (-180, 180].',
  ],
] as const) {
  defineSummary({
    ...MEASUREMENT,
    name,
    title,
    help,
    fields: (f) => ({
      [name]: f.number({
        unit: () => '°',
        help,
        parameters: {
          atoms: integers(chainOf(placeholder)),
          unit: choice(ANGLE_UNIT, { default: 'DEGREE', option: [], help: 'The unit of the result.' }),
        },
        of: async (handle, { atoms, unit }) => toUnit((await handle.load())[name](atoms), unit),
      }),
    }),
  });
}
