// A grid's Fourier transform as the subject of analyses, and the parameters that they share.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { FourierTransform } from '../../domain/fourier/fourier-transform.js';
import { FOURIER_NORMALISATIONS, FOURIER_QUANTITIES, toPerAngstrom } from '../../domain/fourier/quantities.js';
import { positionOf } from '../../domain/grid/spheres.js';
import { defineSubject } from '../analysis/analysis.js';
import { ANGSTROM, type Measure } from '../analysis/measures.js';
import { choice, enumType, integer, number, parameter } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import type { RequestContext } from '../context.js';
import { maskedGrid } from '../grid/derived.js';
import { GridHandle } from '../grid/handle.js';
import { vector } from '../grid/parameters.js';
import { GRID } from '../grid/stored.js';
import { GRID_SUBJECT, spheresOf, USUAL_RADIUS } from '../grid/subject.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';

/** Above this `edgeRatio`, values between whole indices show the cell's faces. */
const CUT_THROUGH = 0.01;

export const USUAL_POINTS = 201;

export const PER_ANGSTROM: Measure = { symbol: '1/Å', factor: toPerAngstrom(1) };

/** It is light: each of its readings does its own sums. */
export const TRANSFORM: Kind<FourierTransform> = { name: 'fourier transform', costOf: ({ grid }) => grid.pointCount };

export const TRANSFORM_PARAMETERS = {
  padding: integer({
    default: 1,
    min: 1,
    max: 64,
    limit: 'fourierPadding',
    help: 'Pads each axis with zeros to this many times its length. Maps and files get that many times more samples along each axis.',
  }),
  atom: integer({
    option: 'around',
    label: 'Around atom',
    help: 'Centres the cell on this atom. Phases are measured from the atom.',
  }),
  centre: vector({
    unit: ANGSTROM,
    rank: 'advanced',
    help: 'Centres the cell on this Cartesian point instead of an atom.',
  }),
};

const transformOf = defineOperation({
  name: 'fourier',
  inputs: [GRID],
  args: schemaOf(TRANSFORM_PARAMETERS),
  output: TRANSFORM,
  run: ([grid], { padding, ...site }, { limits }) =>
    FourierTransform.of(grid, {
      padding,
      centre: site.atom == null && !site.centre ? null : positionOf(grid, site),
      maxPoints: limits.gridPoints,
    }),
});

const edgeRatioOf = defineOperation({
  name: 'fourier.edge',
  inputs: [TRANSFORM],
  args: v.null(),
  output: { name: 'edge ratio', sizeOf: () => 0 } as Kind<number>,
  run: ([transform]) => transform.window.edgeRatio(),
});

/** A grid's transform as a request holds it. Nothing is summed until numbers or a file are asked for. */
export class FourierHandle {
  readonly padding: number;
  readonly recipe: Recipe<FourierTransform>;

  /** `assumptions` tell of choices that the user did not make. */
  constructor(
    readonly grid: GridHandle,
    { padding, atom, centre }: Args<typeof TRANSFORM_PARAMETERS>,
    private readonly context: RequestContext,
    readonly assumptions: readonly string[] = [],
  ) {
    this.padding = padding;
    this.recipe = transformOf([grid.recipe], { padding, atom, centre });
  }

  /** The largest whole h, k and l that the grid resolves. */
  async maxHkl(): Promise<number[]> {
    return (await this.grid.outline()).shape.map((count) => Math.floor((count - 1) / 2));
  }

  edgeRatio(): Promise<number> {
    return this.context.compute(edgeRatioOf([this.recipe], null));
  }

  /** For values between whole indices. */
  async edgeNotes(): Promise<string[]> {
    const ratio = await this.edgeRatio();
    if (ratio <= CUT_THROUGH) return [];
    return [
      `The cell's faces cut through values of up to ${Math.round(100 * ratio)}% of the peak, which shapes the transform between whole (h, k, l). For one atom, mask the grid and centre the transform on that atom.`,
    ];
  }
}

export const FOURIER_SUBJECT = defineSubject({
  type: 'Fourier',
  name: 'fourier',
  kind: TRANSFORM,
  from: 'run',
  parameters: {
    ...TRANSFORM_PARAMETERS,
    radius: number({ unit: ANGSTROM, above: 0, help: 'Keeps only a sphere around that atom or point.' }),
    ...GRID_SUBJECT.parameters,
  },
  async open(runs, args, context): Promise<FourierHandle> {
    const { atom, centre, radius } = args;
    if (radius != null && atom == null && !centre) throw badInput('`radius` needs `atom` or `centre`.');
    const whole = await GRID_SUBJECT.open(runs, args, context);
    const masked = radius != null && maskedGrid([whole.recipe], { keep: [{ atom, centre, radius }] });
    return new FourierHandle(masked ? new GridHandle(masked, context) : whole, args, context);
  },
  recipeOf: ({ recipe }) => recipe,
  stemOf: ({ grid }) => grid.stem(),
  notesOf: async ({ grid, assumptions }) => [...(await grid.runNotes()), ...assumptions],
});

/** The transform about one site: that which is given, else the first that is masked, else atom 1 alone. */
export const SITE_TRANSFORM_SUBJECT: typeof FOURIER_SUBJECT = {
  ...FOURIER_SUBJECT,
  async open(runs, args, context) {
    if (args.atom != null || args.centre) return FOURIER_SUBJECT.open(runs, args, context);
    const [masked] = await spheresOf(await GRID_SUBJECT.open(runs, args, context), args, context);
    const radius = args.radius ?? (masked ? null : USUAL_RADIUS / ANGSTROM.factor);
    const site = { ...args, atom: masked?.atom ?? 1, radius };
    const { grid } = await FOURIER_SUBJECT.open(runs, site, context);
    const within = radius ? `, within ${Number((radius * ANGSTROM.factor).toFixed(4))} Å of it` : '';
    return new FourierHandle(grid, site, context, [
      `This is about atom ${site.atom}${within}. \`atom\` chooses another.`,
    ]);
  },
};

export const RECIPROCAL_SPACE = {
  of: FOURIER_SUBJECT,
  group: 'Reciprocal space',
  isOffered: ({ grid }: FourierHandle) => grid.isComplete(),
} as const;

export const NORMALISATION_ENUM = enumType(
  'FourierNormalisation',
  'What F is divided by: nothing, the largest |F| of the whole padded transform, or F(0).',
  FOURIER_NORMALISATIONS,
);

export const NORMALISE = { option: 'normalise', help: 'What F is divided by: nothing, its largest size, or F(0).' };

export const READING_PARAMETERS = {
  quantity: choice(enumType('FourierQuantity', 'INTENSITY is |F|², and MAGNITUDE is |F|.', FOURIER_QUANTITIES), {
    default: 'INTENSITY',
    help: 'The intensity is |F|², and the magnitude is |F|.',
  }),
  normalisation: choice(NORMALISATION_ENUM, { ...NORMALISE, default: 'NONE' }),
};

export const qMax = number({
  unit: PER_ANGSTROM,
  above: 0,
  label: 'Largest q',
  help: 'Crops the transform to the samples that cover wavevectors up to this size.',
});

const COORDINATES = ['HKL', 'CARTESIAN'] as const;

/** Its option is the switch `cartesian`. */
export const coordinates = parameter(
  {
    type: enumType(
      'ReciprocalCoordinates',
      'Miller indices, whole or not; or wavenumbers in 1/Å, with the factor 2π.',
      COORDINATES,
    ),
    schema: v.picklist(COORDINATES),
    placeholder: null,
    parse: (text) => (text === 'true' ? 'CARTESIAN' : 'HKL'),
    textOf: (value) => String(value === 'CARTESIAN'),
  },
  {
    default: 'HKL',
    option: 'cartesian',
    rank: 'advanced',
    help: 'Whether the ends of a cut are Cartesian wavenumbers in 1/Å, and not Miller indices.',
  },
);
