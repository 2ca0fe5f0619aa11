// The parameters that analyses of spectra share, and the arguments of operations that follow from them.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { namingLimit } from '../../domain/limit-error.js';
import type { DosRequest } from '../../domain/spectra/dos-set.js';
import type { EnergyZero } from '../../domain/spectra/energy-zero.js';
import type { OrbitalChoice } from '../../domain/states/weights.js';
import { numberRanges, words } from '../../formats/text/option-values.js';
import { atomFilter, range, rangeInput, SPIN_ENUM } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import * as p from '../analysis/parameter-types.js';
import { optionsOf, schemaOf, type Parameter } from '../analysis/parameter.js';

export const MAX_CURVES = 64;

export interface DosArguments extends DosRequest {
  readonly zero: EnergyZero;
}

export interface Projection extends OrbitalChoice {
  readonly orbitals?: readonly string[] | null;
}

export interface Curve extends Projection {
  readonly label?: string | null;
}

export const ENERGY_ZERO = p.enumType(
  'EnergyZero',
  'Both spins share one zero. Where a fixed-spin run has two Fermi levels, FERMI is the higher.',
  {
    FERMI: 'The Fermi level. In a gap, its position depends on the smearing.',
    VBM: 'The highest filled state. In a metal that is the Fermi level, and `zero` and `notes` say so.',
    ABSOLUTE: "CONQUEST's own scale, which differs from one system to another.",
  },
);

export const zero = p.choice(ENERGY_ZERO, { default: 'FERMI', help: 'The zero of the energy axis.' });
export const spin = p.choice(SPIN_ENUM, { default: 'TOTAL', help: 'One spin, or both together.' });

export const DOS_PARAMETERS = {
  sigma: p.number({
    unit: EV,
    label: 'Width σ',
    help: "Computes the DOS from the eigenvalues, with Gaussians of this standard deviation. By default the run's DOS files are used. If the run has none, the width is 0.1 eV.",
  }),
  min: p.number({ unit: EV, help: 'The lowest energy, measured from the zero of energy.' }),
  max: p.number({ unit: EV, help: 'The highest energy, measured from the zero of energy.' }),
  points: p.integer({ rank: 'advanced', help: 'The number of energies, including both ends of the range.' }),
  zero,
};

export const BANDS_PARAMETERS = {
  zero,
  fermiEnergy: p.number({
    unit: EV,
    label: 'Fermi energy',
    rank: 'advanced',
    help: 'An absolute Fermi level to use instead of the one in the file. For a path, give the Fermi level of the self-consistent run.',
  }),
};

export const BANDS_VIEW_PARAMETERS = {
  within: range({
    unit: EV,
    of: 'energy, from the zero',
    help: 'Default: at most 15 eV below and 10 eV above the Fermi level.',
  }),
  labels: p.texts({
    placeholder: 'L,Γ,X',
    rank: 'advanced',
    help: 'Your own names for the corners of the path, in order. Give two names at a break.',
  }),
};

export const ORBITAL_PARAMETERS = {
  atoms: atomFilter({ help: 'Default: all atoms.' }),
  l: p.integer({ label: 'l', rank: 'advanced', help: 'The angular momentum quantum number. Default: all values.' }),
  m: p.integer({
    label: 'm',
    rank: 'advanced',
    help: 'The magnetic quantum number, from −l to l. The order is y, z, x for p, and xy, yz, z², xz, x²−y² for d.',
  }),
};

export const PROJECTION_PARAMETERS = {
  ...ORBITAL_PARAMETERS,
  orbitals: p.texts({
    placeholder: 's,p,d_xy',
    help: 'The orbitals to add up, by name, instead of `l` and `m`: s, p, d, f, p_x, d_xy, d_z2, d_x2-y2 …',
  }),
};

const CURVE_INPUT = {
  input: 'DosCurve',
  help: 'A projected DOS to draw.',
  fields: {
    ...PROJECTION_PARAMETERS,
    label: p.text({ help: 'The text in the legend. By default it is made from the other fields.' }),
  },
};

/** Like `Mn:d`, `1-4:d_xy,d_yz`, `O` or `:p`. */
function parseCurve(text: string): Curve {
  const [who, orbitals, ...more] = text.split(':');
  if (more.length > 0) throw badInput('Write it like Mn:d or 1-4:d_xy,d_yz.');
  const atoms = who === '' ? null : /^\d/.test(who) ? { numbers: numberRanges(who) } : { elements: words(who) };
  return { atoms, orbitals: orbitals ? words(orbitals) : null };
}

const listedCurves = p.parameter(
  { ...p.listType(p.objectType(CURVE_INPUT)), placeholder: 'Mn:d', parse: parseCurve },
  {
    option: 'curve',
    label: 'Other curves',
    help: 'One curve, which is a sum over atoms and orbitals, such as Mn:d or 1-4:d_xy,d_yz.',
  },
);
const CURVE_BY_ORBITAL = {
  atoms: ORBITAL_PARAMETERS.atoms,
  orbitals: p.texts({
    placeholder: 's,p,d_xy',
    help: 'Draws a curve for each of these orbitals, on the chosen atoms.',
  }),
};

/** Its options are a curve for each orbital of some atoms, and any more curves one by one. */
export const curves: Parameter<Curve[] | null | undefined> = {
  ...listedCurves,
  help: 'The projections to draw; [] for each shell of each species.',
  options: (name) => [...optionsOf(CURVE_BY_ORBITAL), ...listedCurves.options(name)],
  fromOptions(values) {
    const atoms = CURVE_BY_ORBITAL.atoms.fromOptions(values, 'atoms');
    const [orbitals] = values('orbitals') as (string[] | undefined)[];
    const own = orbitals?.map((orbital) => ({ atoms, orbitals: [orbital] })) ?? (atoms ? [{ atoms }] : []);
    const all = [...own, ...values('curve')];
    return all.length > 0 ? all : undefined;
  },
};

export const RANGE = p.objectType(rangeInput()).schema as v.GenericSchema<{ min?: number | null; max?: number | null }>;
export const BANDS_VIEW = v.intersect([RANGE, v.object({ labels: BANDS_VIEW_PARAMETERS.labels.schema })]);
export const DOS_REQUEST = schemaOf(DOS_PARAMETERS) as v.GenericSchema<DosArguments>;
export const PROJECTION = schemaOf(PROJECTION_PARAMETERS) as v.GenericSchema<Projection>;
export const CURVES = v.pipe(
  v.array(schemaOf(CURVE_INPUT.fields) as v.GenericSchema<Curve>),
  v.maxLength(MAX_CURVES, namingLimit('figureCurves', `A figure takes at most ${MAX_CURVES} curves.`)),
);
