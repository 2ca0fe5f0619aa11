import { BrillouinZone } from '../../domain/brillouin-zone/brillouin-zone.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { Matrix } from '../../domain/math/matrix.js';
import { chosenOrbitals } from '../../domain/spectra/orbitals.js';
import type { Spin } from '../../domain/spectra/spin.js';
import {
  groupOf,
  splitGroup,
  weighGroups,
  type Grouping,
  type GroupWeights,
  type OrbitalGroup,
} from '../../domain/states/fat-bands.js';
import type { State, Wavefunctions } from '../../domain/states/wavefunctions.js';
import { NO_WEIGHTS } from '../../domain/states/weights.js';
import { primitiveKPoints, primitiveOfPath } from '../../domain/unfolding/unfolded-bands.js';
import { rangeOfBands } from '../../figures/spectra/bands.js';
import { fatBandsFigure } from '../../figures/spectra/weighted-bands.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { SPIN_ENUM } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { choice, enumType } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { FIGURE, type Figure } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { BANDS } from '../spectra/bands.js';
import { projectionName } from '../spectra/curves.js';
import { OF_BANDS } from '../spectra/handles.js';
import { BANDS_VIEW_PARAMETERS, curves, MAX_CURVES, type Curve } from '../spectra/parameters.js';
import { FOLDED_NOTE } from '../spectra/path-labels.js';
import { wavefunctionsOf } from './stored.js';
import { hasStateWeights } from './weights.js';

/** As many as the palette has colours for. */
const MAX_USUAL_GROUPS = 7;

interface FatBands {
  readonly labels: readonly string[];
  readonly spins: readonly (GroupWeights & { readonly spin: Spin })[];
  /** Absolute, as is `zero`. */
  readonly range: [number, number];
  readonly zero: number;
  /** Of the primitive cell, where the path is in its zone. */
  readonly primitive: Matrix | null;
  readonly notes: readonly string[];
}

const FAT_BANDS: Kind<FatBands> = {
  name: 'fat bands',
  sizeOf: ({ labels, spins }) => spins.reduce((sum, { states }) => sum + states.length * (8 + 8 * labels.length), 0),
};

const GROUPING = enumType('OrbitalGrouping', 'How the weight of a state is split.', {
  ELEMENT: 'Each element.',
  SPECIES: 'Each species, such as the two spins of an antiferromagnet.',
  ATOM: 'Each atom.',
  SHELL: 'Each l of each element, like Mn d.',
  ORBITAL: 'Each l and m of each element, like Mn d_xy.',
});

const STYLE = enumType('FatBandStyle', 'How a weight is drawn.', {
  SIZE: 'As the area of a marker.',
  COLOUR: 'As the colour of a marker: on a scale for one projection, and as a mix of their colours for several.',
});

const FIGURE_PARAMETERS = {
  style: choice(STYLE, { default: 'SIZE', help: 'How a weight is drawn.' }),
  labels: BANDS_VIEW_PARAMETERS.labels,
};

function groupsOf(
  wavefunctions: Wavefunctions,
  chosen: readonly Curve[],
  by: Grouping | null | undefined,
): OrbitalGroup[] {
  const groups = (chosen.length > 0 ? chosen : [{}]).map((curve: Curve) =>
    groupOf(
      wavefunctions,
      curve.label ?? projectionName(curve, wavefunctions.structure),
      curve.atoms,
      chosenOrbitals(curve),
    ),
  );
  if (!by && chosen.length > 0) return groups;
  if (!by) {
    const shells = wavefunctions.basisProblem ? null : splitGroup(wavefunctions, groups[0], 'SHELL');
    return shells && shells.length <= MAX_USUAL_GROUPS ? shells : splitGroup(wavefunctions, groups[0], 'ELEMENT');
  }
  // A part of a curve says which curve it is of, unless its own name tells all.
  return groups.flatMap((group, at) => {
    const { atoms, l, orbitals } = chosen[at] ?? {};
    const hidesOrbitals = (l ?? orbitals) != null && by !== 'ORBITAL';
    const hidesAtoms =
      Object.entries(atoms ?? {}).some(([name, value]) => name !== 'elements' && value != null) && by !== 'ATOM';
    const suffix = hidesOrbitals || hidesAtoms ? ` (${group.label})` : '';
    return splitGroup(wavefunctions, group, by).map((part) => ({ ...part, label: part.label + suffix }));
  });
}

const PROJECTION = defineResult<{ label: string; weights: Float64Array }>({
  name: 'FatBandProjection',
  help: 'The weights of the states on some orbitals.',
  fields: (f) => ({
    label: f.text({ help: 'As in the legend.' }),
    weights: f.column({ help: "Mulliken's, for each state. It can be a little under 0 or over 1." }),
  }),
});

type OfSpin = FatBands['spins'][number] & Pick<FatBands, 'labels' | 'zero'>;

const eachState =
  (valueOf: (state: State, zero: number) => number) =>
  ({ states, zero }: OfSpin): number[] =>
    states.map((state) => valueOf(state, zero));

const CHANNEL = defineResult<OfSpin>({
  name: 'FatBandStates',
  help: 'The states of one spin as columns, by k-point and then by band.',
  fields: (f) => ({
    spin: f.of(SPIN_ENUM)({ help: 'TOTAL without spin polarisation.' }),
    kPoints: f.integerColumn({ help: 'The k-point of each state.', of: eachState(({ kPoint }) => kPoint) }),
    bands: f.integerColumn({ help: 'The band of each state.', of: eachState(({ band }) => band) }),
    energies: f.column({
      unit: EV,
      help: 'The energies, measured from the zero of energy.',
      of: eachState(({ energy }, zero) => energy - zero),
    }),
    projections: f.of(
      PROJECTION,
      'column',
    )({
      help: 'In the order of the legend.',
      of: ({ labels, weights }) => labels.map((label, at) => ({ label, weights: weights[at] })),
    }),
  }),
});

const fatFigure = defineOperation({
  name: 'bands.fatBands.figure',
  inputs: [BANDS, FAT_BANDS],
  args: schemaOf(FIGURE_PARAMETERS),
  output: FIGURE,
  run: ([{ bands, reference }, { range, labels: names, spins, primitive }], { style, labels }) => {
    const kPoints = primitive ? primitiveKPoints(bands.kPoints, new BrillouinZone(primitive)) : bands.kPoints;
    return fatBandsFigure({ bands, reference, range, labels }, kPoints, names, spins, style);
  },
});

const fatBandsOf = defineAnalysis({
  ...OF_BANDS,
  name: 'fat-bands',
  page: 'Fat bands',
  title: 'Fat bands',
  help: 'The bands, with the weight of each state on elements, atoms or orbitals. By default the weights are split by element and shell.',
  parameters: {
    by: choice(GROUPING, { label: 'Split by', help: 'Splits the chosen atoms and orbitals into these parts.' }),
    curves: { ...curves, help: 'The atoms and orbitals of each projection.' },
    within: BANDS_VIEW_PARAMETERS.within,
  },
  requires: async ({ run }, context) => (await hasStateWeights(await context.reader(run.id))) || NO_WEIGHTS,
  isOffered: ({ bands }) => bands.kPoints.isPath,
  kind: FAT_BANDS,
  result: defineResult<FatBands>({
    name: 'FatBands',
    help: 'The written states in a range of energy, with their weights.',
    hasNotes: true,
    figure: { help: 'Markers on the bands, with a panel for each spin.', parameters: FIGURE_PARAMETERS },
    fields: (f) => ({
      spins: f.of(
        CHANNEL,
        'column',
      )({
        isHidden: true,
        help: 'Spin up first.',
        of: ({ spins, labels, zero }) => spins.map((each) => ({ ...each, labels, zero })),
      }),
    }),
  }),
  async run({ run, bands, reference }, args, context) {
    const wavefunctions = await context.evaluate(wavefunctionsOf(run.id));
    const groups = groupsOf(wavefunctions, args.curves ?? [], args.by);
    if (groups.length > MAX_CURVES)
      throw limitExceeded(
        'figureCurves',
        `That is ${groups.length} projections, and a figure takes ${MAX_CURVES}. Choose fewer atoms.`,
      );
    const range = rangeOfBands(bands, reference, args.within ?? {});
    const spins = await weighGroups(wavefunctions, groups, range);
    const isPartial = wavefunctions.states.some(
      ({ row, energy }) => row === null && energy >= range[0] && energy <= range[1],
    );
    const primitive = primitiveOfPath(wavefunctions.structure, wavefunctions.eigenvalues.kPoints);
    return {
      primitive,
      labels: groups.map(({ label }) => label),
      spins: spins.map((each, spin) => ({ ...each, spin: bands.spinOf(spin) })),
      range,
      zero: reference.energy,
      notes: [
        ...(primitive ? [FOLDED_NOTE] : []),
        ...(isPartial ? ['Some states at these energies were not written, and have no marker.'] : []),
        ...(groups.length > MAX_USUAL_GROUPS
          ? [`With over ${MAX_USUAL_GROUPS} projections, some share a colour.`]
          : []),
      ],
    };
  },
  figure: (outcome, args: Args<typeof FIGURE_PARAMETERS>): Figure =>
    outcome.figureOf(fatFigure([outcome.handle.recipe, fatBandsOf(outcome.handle, outcome.args)], args)),
});
