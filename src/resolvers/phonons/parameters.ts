import { badInput } from '../../domain/errors.js';
import { ANGSTROM_PER_BOHR } from '../../domain/units.js';
import { anyNumber, numberList } from '../../formats/text/option-values.js';
import { ANGSTROM, type Measure } from '../analysis/measures.js';
import {
  choice,
  enumType,
  flag,
  integer,
  listType,
  number,
  numbers,
  objectType,
  parameter,
  text,
} from '../analysis/parameter-types.js';
import { counts, USUAL_TOLERANCE } from '../structure/parameters.js';

const rank = 'advanced';

export const PER_ANGSTROM: Measure = { symbol: '1/Å', factor: 1 / ANGSTROM_PER_BOHR };

function sidesOf(given: string, example: string): [string, string] {
  const [, name, value] = /^\s*([^=]+?)\s*=(.+)$/.exec(given) ?? [];
  if (!name) throw badInput(`Write it like ${example}.`);
  return [name, value.trim()];
}

const BORN_CHARGE = objectType({
  input: 'BornCharge',
  help: 'The Born effective charge of an atom. Symmetry gives those of equivalent atoms.',
  fields: {
    atom: text({ required: true, help: "An element, a species' label, or the number of an atom in the runs." }),
    charge: numbers({
      required: true,
      help: 'In e: one number, three for a diagonal, or nine with a row for each direction of the field.',
    }),
  },
});

function parseBornCharge(given: string): object {
  const [atom, charge] = sidesOf(given, 'Mg=1.96');
  return { atom, charge: numberList()(charge) };
}

const MASS = objectType({
  input: 'SpeciesMass',
  help: "A mass in place of the runs' own.",
  fields: {
    species: text({ required: true, help: "An element or a species' label." }),
    mass: number({ required: true, above: 0, help: 'In u.' }),
  },
});

function parseMass(given: string): object {
  const [species, mass] = sidesOf(given, 'H=2.014');
  return { species, mass: anyNumber(mass) };
}

export const MODEL_PARAMETERS = {
  sumRule: flag({ default: true, help: 'Impose the acoustic sum rule.' }),
  onSite: flag({
    help: "Takes the sum rule's error from each atom's own force constant, which corrects a coarse grid at every q.",
  }),
  born: parameter(
    { ...listType(BORN_CHARGE), placeholder: 'Mg=1.96', parse: parseBornCharge },
    { rank, label: 'Born charges', help: 'Born charges. With `dielectric`, they add the LO-TO splitting.' },
  ),
  dielectric: numbers({ rank, help: 'The high-frequency dielectric constant: one number, a diagonal, or nine.' }),
  masses: parameter(
    { ...listType(MASS), placeholder: 'H=2.014', parse: parseMass },
    { rank, option: 'mass', help: "Masses in place of the runs' own, as for an isotope." },
  ),
  molecule: flag({
    rank,
    default: undefined,
    help: 'Whether the cell holds one free molecule. If left out, it does where 3 Å are empty along every axis.',
  }),
};

export const SYMMETRY_PARAMETERS = {
  tolerance: number({
    rank,
    unit: ANGSTROM,
    default: USUAL_TOLERANCE,
    above: 0,
    help: 'How far an atom may lie from where symmetry puts it.',
  }),
};

const FREQUENCY_UNIT = enumType('FrequencyUnit', 'A unit of frequency. 1 THz is 4.136 meV and 33.36 cm⁻¹.', {
  THZ: 'THz: cycles, not radians.',
  MEV: 'meV.',
  PER_CM: 'cm⁻¹.',
});

export const unit = choice(FREQUENCY_UNIT, { default: 'THZ', help: 'Of frequencies.' });

export const mesh = counts({
  rank,
  help: "The q-points along the primitive cell's reciprocal vectors, Γ among them. If left out, as many as suit the cell.",
});

export const smearing = number({
  rank,
  above: 0,
  help: "The standard deviation of each mode's Gaussian, in `unit`. If left out, 1% of the highest frequency.",
});

export const PATH_PARAMETERS = {
  path: text({
    placeholder: 'L-G-X|K-G',
    help: "Special points of the primitive cell's zone. The standard path if left out.",
  }),
  points: integer({
    rank,
    min: 1,
    max: 10_000,
    limit: 'phononPoints',
    help: 'About how many q-points the whole path has.',
  }),
};

export const WAVE_VECTOR = { unit: PER_ANGSTROM, length: 3, label: 'q', help: 'Cartesian, with its 2π.' } as const;

export const direction = numbers({
  rank,
  length: 3,
  help: 'The Cartesian direction from which q comes to Γ. The LO-TO splitting there needs it.',
});
