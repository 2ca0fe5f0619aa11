import * as v from 'valibot';
import { rdfOf, type Rdf } from '../../domain/dynamics/rdf.js';
import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { cross, norm } from '../../domain/math/vector.js';
import type { Species } from '../../domain/structure/species.js';
import { toUnit } from '../../domain/units.js';
import { rdfFigure } from '../../figures/dynamics/analyses.js';
import type { FigureSpec } from '../../figures/spec.js';
import { defineAnalysis, type Outcome, type RecipeMaker } from '../analysis/analysis.js';
import { atomFilter } from '../analysis/common-parameters.js';
import { ANGSTROM } from '../analysis/measures.js';
import { flag, integer, number, texts } from '../analysis/parameter-types.js';
import { argsFromOptions, type Args, type Start } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { FIGURE, type Figure } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { StructureHandle } from '../structure/handle.js';
import { STRUCTURE_SUBJECT } from '../structure/subject.js';
import { spendOnFrames } from './cost.js';
import { DYNAMICS, hasFrames, window, type TrajectoryHandle } from './subject.js';

const MAX_PARTIAL_ELEMENTS = 6;

/** In Å. A smaller cutoff may miss the nearest neighbours, and a larger one shows little more. */
const [SHORTEST, LONGEST] = [4, 10];

/** Half the cell's least width, past which a pair is counted with its own images. */
const cutoffForCell: Start = async (run, context) => {
  if (!run.structureKeys.FINAL) return undefined;
  const { cell } = await (
    await STRUCTURE_SUBJECT.open([run], argsFromOptions(STRUCTURE_SUBJECT.parameters, {}), context)
  ).outline();
  if (!cell) return undefined;
  const [a, b, c] = cell.vectors;
  const widest = Math.max(...[cross(a, b), cross(b, c), cross(c, a)].map(norm));
  const half = toUnit(cell.volume / widest / 2, 'ANGSTROM');
  return String(Math.min(LONGEST, Math.max(SHORTEST, Math.floor(2 * half) / 2)));
};

const PARAMETERS = {
  cutoff: number({
    unit: ANGSTROM,
    default: 8,
    start: cutoffForCell,
    above: 0,
    help: 'The largest distance. It may be longer than half the cell.',
  }),
  bins: integer({ default: 160, min: 1, help: 'The number of bins.' }),
  pair: texts({
    placeholder: 'a,b',
    suggest: ({ elements }) => elements.flatMap((a) => elements.map((b) => `${a},${b}`)),
    help: 'Counts atoms of kind b around atoms of kind a. Each kind is an element or the label of a species.',
  }),
  atoms: atomFilter({ help: 'Chooses the atoms at the centre.' }),
  neighbours: atomFilter({ prefix: 'neighbour', help: 'Chooses the atoms that are counted as neighbours.' }),
};
const FIGURE_PARAMETERS = {
  partials: flag({ help: 'Adds a curve for each pair of elements to the RDF of all atoms.' }),
};
type FigureArgs = Args<typeof FIGURE_PARAMETERS>;

const RDF: Kind<Rdf> = { name: 'rdf', sizeOf: ({ radii }) => 3 * radii.byteLength };

/** One for each curve, and perhaps whose the first is, where its label does not say. */
const LABELS = v.union([v.array(v.string()), v.object({ labels: v.array(v.string()), name: v.string() })]);

const drawRdf = defineOperation<readonly Rdf[], typeof LABELS, FigureSpec>({
  name: 'rdf.figure',
  inputs: { each: RDF },
  args: LABELS,
  output: FIGURE,
  run(curves, args) {
    const { labels, name } = Array.isArray(args) ? { labels: args, name: undefined } : args;
    if (curves.length === 0 || labels.length !== curves.length) throw badInput('Each RDF needs one label.');
    return rdfFigure(
      curves.map((rdf, at) => ({ label: labels[at], rdf })),
      name,
    );
  },
});

function pairsOf(present: readonly Species[]): string[][] {
  const symbols = [...new Set(present.filter(({ isGhost }) => !isGhost).map(({ symbol }) => symbol))].sort();
  if (symbols.length > MAX_PARTIAL_ELEMENTS)
    throw limitExceeded(
      'rdfElements',
      `Partials are drawn for up to ${MAX_PARTIAL_ELEMENTS} elements. Ask for one \`pair\` at a time.`,
    );
  return symbols.length > 1 ? symbols.flatMap((a, at) => symbols.slice(at).map((b) => [a, b])) : [];
}

/** `present` are the species that have atoms. */
function figureOf<H>(
  outcome: Outcome<Rdf, H, Args<typeof PARAMETERS>>,
  { partials }: FigureArgs,
  recipeOf: RecipeMaker<H, typeof PARAMETERS, Rdf>,
  present: readonly Species[],
): Figure {
  const { handle, args } = outcome;
  const isTotal =
    !args.pair && [args.atoms, args.neighbours].every((filter) => Object.values(filter ?? {}).every((given) => !given));
  if (partials && !isTotal) throw badInput('Partials go with the RDF of all atoms, so choose no pair or atoms.');
  const pairs = partials ? pairsOf(present) : [];
  const recipes = [args, ...pairs.map((pair) => ({ ...args, pair }))].map((each) => recipeOf(handle, each));
  const labels = [args.pair?.join('–') ?? (isTotal ? 'total' : 'chosen atoms'), ...pairs.map((pair) => pair.join('–'))];
  const [symbol, ...others] = new Set(present.filter(({ isGhost }) => !isGhost).map((each) => each.symbol));
  const name = others.length === 0 ? `${symbol}–${symbol}` : 'all pairs';
  return outcome.figureOf(drawRdf(recipes, isTotal ? { labels, name } : labels));
}

const SHARED = {
  name: 'rdf',
  page: 'RDF',
  title: 'Radial distribution',
  kind: RDF,
  result: defineResult<Rdf>({
    name: 'Rdf',
    help: 'Equal bins on [0, cutoff). Each frame is normalised by its own N_a·N_b / V; all periodic images count, and no ghost.',
    hasNotes: true,
    figure: { help: 'g(r) above the running coordination.', parameters: FIGURE_PARAMETERS },
    fields: (f) => ({
      radii: f.column({ label: 'r', unit: ANGSTROM, help: 'The centres of the bins.' }),
      values: f.column({ label: 'g(r)', help: 'g(r).' }),
      coordination: f.column({ help: "The mean number of neighbours up to each bin's upper edge." }),
      frameCount: f.integer({ label: 'Frames averaged', help: 'How many frames it averages.' }),
    }),
  }),
};

const trajectoryRdf: RecipeMaker<TrajectoryHandle, typeof PARAMETERS, Rdf> = defineAnalysis({
  ...DYNAMICS,
  ...SHARED,
  help: 'The radial distribution, averaged over the frames of a window.',
  parameters: { window, ...PARAMETERS },
  requires: hasFrames,
  nullable: false,
  notes: ({ trajectory }, options) => trajectory.rdfNotes(options.cutoff, options.window),
  run(trajectory, options, context) {
    spendOnFrames(context, trajectory, options.window);
    return trajectory.rdf(options);
  },
  figure(outcome, args: FigureArgs) {
    const { species, record } = outcome.handle.trajectory.frames!;
    return figureOf(
      outcome,
      args,
      trajectoryRdf,
      species.filter((_, index) => record.speciesIndices.includes(index)),
    );
  },
});

const structureRdf: RecipeMaker<StructureHandle, typeof PARAMETERS, Rdf> = defineAnalysis({
  ...SHARED,
  of: STRUCTURE_SUBJECT,
  group: 'Geometry',
  help: 'The radial distribution of one structure.',
  parameters: PARAMETERS,
  requires: async (handle) => (await handle.outline()).cell !== null || 'cell, which gives the density',
  run: (structure, options) => rdfOf(structure, options),
  async figure(outcome, args: FigureArgs) {
    const { species, counts } = (await outcome.handle.outline()).composition;
    return figureOf(
      outcome,
      args,
      structureRdf,
      species.filter((_, index) => counts[index] > 0),
    );
  },
});
