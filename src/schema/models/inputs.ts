import {
  MODEL_KINDS,
  ORBITAL_PROPERTIES,
  ORBITAL_SHAPES,
  type ModelKind,
  type PureOrbital,
} from '../../domain/models/orbital.js';
import { fromUnit, type LengthUnit, type Unit } from '../../domain/units.js';
import type { ModelArguments } from '../../resolvers/models/arguments.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';

const OrbitalShape = builder.enumType('OrbitalShape', {
  values: ORBITAL_SHAPES,
  description:
    'A real orbital; a hybrid, which points along +z; or P_SHELL, D_SHELL, T2G or EG, the mean density of several.',
});

const OrbitalSpin = builder.enumType('OrbitalSpin', {
  values: ['UP', 'DOWN'] as const,
  description: 'DOWN counts as negative in a spin density.',
});

const ModelKindType = builder.enumType('ModelKind', {
  values: MODEL_KINDS,
  description:
    'DENSITY is Σ amplitude·|φ|², SPIN_DENSITY the same with the sign of each spin, and WAVEFUNCTION Σ amplitude·φ.',
});

export const OrbitalPropertyType = builder.enumType('OrbitalProperty', {
  values: ORBITAL_PROPERTIES,
  description: 'What a fit can change. COEFFICIENT and PHASE are those of the terms of a `mix` but its first.',
});

const OrbitalTermInput = builder.inputType('OrbitalTerm', {
  description: 'One part of a hybrid.',
  fields: (t) => ({
    shape: t.field({ type: OrbitalShape, required: true, description: 'A single s, p or d orbital.' }),
    coefficient: t.float({ required: true, defaultValue: 1, description: 'Only ratios count: the mix is normalised.' }),
    phase: t.float({ description: 'In degrees. It multiplies the term by exp(i·phase).' }),
    n: t.int({ description: "In place of the orbital's." }),
  }),
});

const OrbitalInput = builder.inputType('Orbital', {
  description: 'A normalised orbital. It needs `atoms` or `centre`, and `effectiveCharge` or `width`.',
  fields: (t) => ({
    atoms: t.intList({ description: 'Each of them gets the same orbital, with the whole amplitude.' }),
    centre: t.floatList({ description: 'Cartesian.' }),
    shift: t.floatList({ description: 'Cartesian, from its site.' }),
    shape: t.field({ type: OrbitalShape, description: 'S, if neither this nor `mix` is given.' }),
    mix: t.field({ type: [OrbitalTermInput], description: 'Any hybrid, in place of `shape`.' }),
    effectiveCharge: t.float({ description: 'Z of a hydrogen-like orbital, which falls as exp(−Z·r / n·bohr).' }),
    n: t.int({ description: 'The principal quantum number, up to 7. If left out, the lowest that its shape allows.' }),
    width: t.float({
      description: "σ of a Gaussian orbital r^l·exp(−r²/4σ²): the standard deviation of an s orbital's density.",
    }),
    amplitude: t.float({
      description: 'Its electrons or its moment in a density, its factor in a wavefunction. 1 if left out.',
    }),
    spin: t.field({ type: OrbitalSpin, description: 'UP if left out.' }),
    zAxis: t.floatList({ description: 'The Cartesian direction of its own z.' }),
    xAxis: t.floatList({ description: 'That of its own x, made perpendicular to `zAxis`.' }),
    rotation: t.floatList({ description: 'Degrees about x, y and z of that frame: first about z, and last about x.' }),
    vary: t.field({
      type: [OrbitalPropertyType],
      description: "What a fit may change, in place of the fit's own list.",
    }),
  }),
});

export const modelArgs = builder.args((t) => ({
  orbitals: t.field({ type: [OrbitalInput], required: true }),
  kind: t.field({
    type: ModelKindType,
    description: 'If left out, SPIN_DENSITY where an orbital has a spin or the grid is a spin density; else DENSITY.',
  }),
  periodic: t.boolean({ required: true, defaultValue: true, description: 'Whether periodic images count.' }),
  ...lengthUnit,
}));

interface ModelInput {
  readonly orbitals: readonly (typeof OrbitalInput.$inferInput)[];
  readonly kind?: ModelKind | null;
  readonly periodic: boolean;
  readonly unit: LengthUnit;
}

/** The model in internal units. */
export function modelOf({ orbitals, kind, periodic, unit }: ModelInput): ModelArguments {
  const list = (values: readonly number[] | null | undefined, given: Unit): number[] | undefined =>
    values?.map((value) => fromUnit(value, given));
  return {
    kind,
    periodic,
    orbitals: orbitals.map((orbital) => ({
      ...orbital,
      centre: list(orbital.centre, unit),
      shift: list(orbital.shift, unit),
      width: fromUnit(orbital.width ?? null, unit),
      rotation: list(orbital.rotation, 'DEGREE'),
      mix: orbital.mix?.map((term) => ({
        ...term,
        shape: term.shape as PureOrbital,
        phase: fromUnit(term.phase ?? 0, 'DEGREE'),
      })),
    })),
  };
}
