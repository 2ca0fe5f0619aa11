import type { Curve, Projection } from '../../resolvers/spectra/arguments.js';
import { builder } from '../builder.js';
import { RangeInput, Spin } from '../common.js';
import { AtomFilterInput, atomFilterOf } from '../structure/inputs.js';

const EnergyZero = builder.enumType('EnergyZero', {
  description: 'Both spins share one zero. Where a fixed-spin run has two Fermi levels, FERMI is the higher.',
  values: {
    FERMI: { description: 'The Fermi level. In a gap its place depends on the smearing.' },
    VBM: {
      description: 'The highest filled state. In a metal that is the Fermi level, and `zero` and `notes` say so.',
    },
    ABSOLUTE: { description: "CONQUEST's own scale, which differs from one system to another." },
  } as const,
});

export const zeroArg = builder.args((t) => ({
  zero: t.field({ type: EnergyZero, required: true, defaultValue: 'FERMI' }),
}));
export const spinArg = builder.args((t) => ({ spin: t.field({ type: Spin, required: true, defaultValue: 'TOTAL' }) }));

export const dosArgs = builder.args((t) => ({
  sigma: t.float({ description: "A Gaussian's standard deviation, in eV." }),
  min: t.float({ description: 'The first energy, from the zero.' }),
  max: t.float({ description: 'The last energy, from the zero.' }),
  points: t.int({ description: 'How many energies, both ends included.' }),
  ...zeroArg,
}));

export const bandsViewArgs = builder.args((t) => ({
  within: t.field({
    type: RangeInput,
    description: 'The energies to show; else up to 15 eV under and 10 eV over the Fermi level.',
  }),
  labels: t.stringList({ description: 'Your own names for the corners of the path, in order; two for a break.' }),
}));

const DESCRIPTIONS = {
  atoms: 'All if left out.',
  l: 'The angular momentum; all if left out.',
  m: 'From −l to l: y, z, x for p, and xy, yz, z², xz, x²−y² for d.',
  orbitals: 'In place of `l` and `m`, names to sum over: s, p, d, f, p_x, d_xy, d_z2, d_x2-y2 …',
};

export const projectionArgs = builder.args((t) => ({
  atoms: t.field({ type: AtomFilterInput, description: DESCRIPTIONS.atoms }),
  l: t.int({ description: DESCRIPTIONS.l }),
  m: t.int({ description: DESCRIPTIONS.m }),
  orbitals: t.stringList({ description: DESCRIPTIONS.orbitals }),
}));

export const DosCurveInput = builder.inputType('DosCurve', {
  description: 'A projected DOS to draw.',
  fields: (t) => ({
    atoms: t.field({ type: AtomFilterInput, description: DESCRIPTIONS.atoms }),
    l: t.int({ description: DESCRIPTIONS.l }),
    m: t.int({ description: DESCRIPTIONS.m }),
    orbitals: t.stringList({ description: DESCRIPTIONS.orbitals }),
    label: t.string({ description: 'For the legend; else made of the other fields.' }),
  }),
});

type CurveInput = typeof DosCurveInput.$inferInput;

export function projectionOf({ atoms, l, m, orbitals }: CurveInput): Projection {
  return { atoms: atoms && atomFilterOf(atoms), l, m, orbitals };
}

export function curveOf(input: CurveInput): Curve {
  return { ...projectionOf(input), label: input.label };
}

/** What states the zero of a set of energies. */
export const ZERO_FIELDS = {
  zero: { type: EnergyZero, description: 'What its energies are measured from.' },
  zeroEnergy: { description: 'The absolute energy of that zero: add it to get absolute energies.' },
  zeroLabel: { description: 'For an axis, like `E − E_F`.' },
};
