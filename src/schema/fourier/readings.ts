import type { StructureFactor } from '../../domain/fourier/fourier-transform.js';
import { FOURIER_NORMALISATIONS, FOURIER_QUANTITIES, toPerAngstrom } from '../../domain/fourier/quantities.js';
import type { CurveHandle, PlaneHandle } from '../../resolvers/fourier/handle.js';
import { builder } from '../builder.js';
import { requireListable } from '../common.js';
import { FigureType } from '../figure.js';
import { colouringArgs } from '../grid/inputs.js';

const FourierQuantity = builder.enumType('FourierQuantity', {
  values: FOURIER_QUANTITIES,
  description: 'INTENSITY is |F|², and MAGNITUDE is |F|.',
});

export const FourierNormalisation = builder.enumType('FourierNormalisation', {
  values: FOURIER_NORMALISATIONS,
  description: 'What F is divided by: nothing, the largest |F| of the whole padded transform, or F(0).',
});

const ReciprocalCoordinates = builder.enumType('ReciprocalCoordinates', {
  values: ['HKL', 'CARTESIAN'] as const,
  description: 'Miller indices, whole or not; or wavenumbers in 1/Å, with the factor 2π.',
});

export const readingArgs = builder.args((t) => ({
  quantity: t.field({ type: FourierQuantity, required: true, defaultValue: 'INTENSITY' }),
  normalisation: t.field({ type: FourierNormalisation, required: true, defaultValue: 'NONE' }),
}));

export const coordinatesArg = builder.args((t) => ({
  coordinates: t.field({ type: ReciprocalCoordinates, required: true, defaultValue: 'HKL' }),
}));

export const StructureFactorType = builder.objectRef<StructureFactor>('StructureFactor').implement({
  description: 'F(hkl) = ∫ ρ exp(-2πi (hx + ky + lz)) dV; `q` is 2π/d in 1/Å.',
  fields: (t) => ({
    hkl: t.exposeIntList('hkl', { description: "In the grid's cell." }),
    re: t.exposeFloat('re', { description: 'In electrons for a density, and in μB for a spin density.' }),
    im: t.exposeFloat('im', { description: 'In the unit of `re`.' }),
    magnitude: t.float({ description: '|F|.', resolve: ({ re, im }) => Math.hypot(re, im) }),
    intensity: t.float({ description: '|F|².', resolve: ({ re, im }) => re * re + im * im }),
    q: t.float({ description: '2π/d, or 4π sin θ / λ, in 1/Å.', resolve: ({ q }) => toPerAngstrom(q) }),
  }),
});

const MapCutInput = builder.inputType('FourierMapCut', {
  description: "A line in a plane. An end is the plane's two free Miller indices, or the map's x and y in 1/Å.",
  fields: (t) => ({
    from: t.floatList({ required: true, description: 'Two numbers.' }),
    to: t.floatList({ required: true, description: 'Two numbers.' }),
  }),
});

const wavevector = (key: 'origin' | 'u' | 'v') => async (plane: PlaneHandle) =>
  (await plane.load())[key].map(toPerAngstrom);

export const FourierPlaneType = builder.objectRef<PlaneHandle>('FourierPlane').implement({
  description: 'Sample (i, j) lies at the Cartesian wavevector origin + i·u + j·v; `values` runs over j fastest.',
  fields: (t) => ({
    millerIndex: t.exposeFloat('level', { description: 'The h, k or l that is constant on it.' }),
    shape: t.intList({
      description: 'Samples along u and along v. Both are odd, with the axis of the plane at the middle one.',
      resolve: async (plane) => (await plane.load()).shape,
    }),
    origin: t.floatList({ description: 'In 1/Å.', resolve: wavevector('origin') }),
    u: t.floatList({ description: 'The step with i, in 1/Å.', resolve: wavevector('u') }),
    v: t.floatList({ description: 'The step with j, in 1/Å.', resolve: wavevector('v') }),
    values: t.floatList({
      description: 'The quantity that was asked for.',
      resolve: async (plane, _, { conquest }) => {
        const { values } = await plane.load();
        requireListable(values.length, conquest.limits, 'Use less padding, or a lower `qMax`.');
        return Array.from(values);
      },
    }),
    figure: t.field({
      type: FigureType,
      description: 'The map with its line cuts. With no `qMax`, `log`, `cap` or `cuts`, it ends where the values fade.',
      args: {
        ...colouringArgs,
        cuts: t.arg({ type: [MapCutInput], description: "If left out, along the plane's two axes; [] for none." }),
        ...coordinatesArg,
      },
      resolve: (plane, options) => plane.figure(options),
    }),
  }),
});

export const FourierCurveType = builder.objectRef<CurveHandle>('FourierCurve').implement({
  description: 'A transform along a line, or against the size of the wavevector.',
  fields: (t) => ({
    positions: t.floatList({
      description: 'From the first point, in 1/Å.',
      resolve: async (curve) => Array.from((await curve.load()).positions, toPerAngstrom),
    }),
    q: t.floatList({
      description: 'The size of each wavevector in 1/Å. Divide by 4π for sin θ / λ.',
      resolve: async (curve) => Array.from((await curve.load()).q, toPerAngstrom),
    }),
    values: t.floatList({
      description: 'One for each position.',
      resolve: async (curve) => Array.from((await curve.load()).values),
    }),
    figure: t.field({
      type: FigureType,
      description: 'The values against the positions.',
      args: { log: t.arg.boolean({ required: true, defaultValue: false }) },
      resolve: (curve, { log }) => curve.figure(log),
    }),
  }),
});
