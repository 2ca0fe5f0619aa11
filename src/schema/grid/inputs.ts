import { INTERPOLATIONS } from '../../domain/grid/interpolator.js';
import { MOST_RESOLUTION } from '../../resolvers/grid/arguments.js';
import { builder } from '../builder.js';

export const Interpolation = builder.enumType('Interpolation', {
  values: INTERPOLATIONS,
  description: 'Through the nearest 2 or 4 points along each axis. CUBIC can overshoot at a sharp edge.',
});

export const interpolationArg = builder.args((t) => ({
  interpolation: t.field({ type: Interpolation, required: true, defaultValue: 'CUBIC' }),
}));

export const SphereInput = builder.inputType('Sphere', {
  description: 'Around an atom or a Cartesian centre, across periodic boundaries.',
  fields: (t) => ({
    atom: t.int({ description: "Its number in the grid's structure." }),
    centre: t.floatList({ description: 'In Å, in place of `atom`.' }),
    radius: t.float({ required: true, description: 'In Å.' }),
  }),
});

export const samplingArgs = builder.args((t) => ({
  resolution: t.int({ description: `Samples along each side, up to ${MOST_RESOLUTION}.` }),
  ...interpolationArg,
  size: t.float({ description: 'The side of a square to cut, in Å.' }),
  atomsWithin: t.float({ description: 'How far from the plane an atom may be, in Å; 0.5 if left out.' }),
}));

export const colouringArgs = builder.args((t) => ({
  log: t.boolean({ description: 'A logarithmic colour scale.' }),
  diverging: t.boolean({ description: 'Colours centred on 0. If left out, they are where values have both signs.' }),
  cap: t.float({ description: 'Values of a larger size get the colour at the end.' }),
}));

export const lineArgs = builder.args((t) => ({
  from: t.floatList({ description: 'Cartesian, in Å.' }),
  to: t.floatList(),
  atoms: t.intList({ description: 'In place of `from` and `to`: from an atom to the nearest image of another.' }),
  points: t.int({ required: true, defaultValue: 201, description: 'Both ends are among them.' }),
  ...interpolationArg,
}));

export const sphereArgs = builder.args((t) => ({
  sphere: t.field({ type: SphereInput, required: true }),
  points: t.int({ required: true, defaultValue: 100, description: "Evenly spaced radii, the last the sphere's own." }),
}));
