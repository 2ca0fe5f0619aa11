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
    FERMI: 'The Fermi level. In a gap its place depends on the smearing.',
    VBM: 'The highest filled state. In a metal that is the Fermi level, and `zero` and `notes` say so.',
    ABSOLUTE: "CONQUEST's own scale, which differs from one system to another.",
  },
);

export const zero = p.choice(ENERGY_ZERO, { default: 'FERMI', help: 'What energies are measured from.' });
export const spin = p.choice(SPIN_ENUM, { default: 'TOTAL', help: 'One spin, or both together.' });

export const DOS_PARAMETERS = {
  sigma: p.number({
    unit: EV,
    label: 'Width σ',
    help: "Computes the DOS from the eigenvalues, with Gaussians of this standard deviation. If left out: the run's DOS files, or else 0.1 eV.",
  }),
  min: p.number({ unit: EV, help: 'The lowest energy, from the zero.' }),
  max: p.number({ unit: EV, help: 'The highest energy, from the zero.' }),
  points: p.integer({ rank: 'advanced', help: 'How many energies, both ends included.' }),
  zero,
};

export const BANDS_PARAMETERS = {
  zero,
  fermiEnergy: p.number({
    unit: EV,
    label: 'Fermi energy',
    rank: 'advanced',
    help: "Absolute, in place of the file's: for a path, that of the self-consistent run.",
  }),
};

export const BANDS_VIEW_PARAMETERS = {
  within: range({
    unit: EV,
    of: 'energy, from the zero',
    help: 'The energies to show; else up to 15 eV under and 10 eV over the Fermi level.',
  }),
  labels: p.texts({
    placeholder: 'L,Γ,X',
    rank: 'advanced',
    help: 'Your own names for the corners of the path, in order; two for a break.',
  }),
};

export const ORBITAL_PARAMETERS = {
  atoms: atomFilter({ help: 'All if left out.' }),
  l: p.integer({ label: 'l', rank: 'advanced', help: 'The angular momentum; all if left out.' }),
  m: p.integer({ label: 'm', rank: 'advanced', help: 'From −l to l: y, z, x for p, and xy, yz, z², xz, x²−y² for d.' }),
};

export const PROJECTION_PARAMETERS = {
  ...ORBITAL_PARAMETERS,
  orbitals: p.texts({
    placeholder: 's,p,d_xy',
    help: 'In place of `l` and `m`, names to sum over: s, p, d, f, p_x, d_xy, d_z2, d_x2-y2 …',
  }),
};

const CURVE_INPUT = {
  input: 'DosCurve',
  help: 'A projected DOS to draw.',
  fields: { ...PROJECTION_PARAMETERS, label: p.text({ help: 'For the legend; else made of the other fields.' }) },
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
  { option: 'curve', label: 'Other curves', help: 'One sum over atoms and orbitals, like Mn:d or 1-4:d_xy,d_yz.' },
);
const CURVE_BY_ORBITAL = {
  atoms: ORBITAL_PARAMETERS.atoms,
  orbitals: p.texts({ placeholder: 's,p,d_xy', help: 'A curve for each of these, on the chosen atoms.' }),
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
