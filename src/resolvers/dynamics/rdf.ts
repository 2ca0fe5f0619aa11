import { basename } from 'node:path';
import * as v from 'valibot';
import { rdfOf, type Rdf } from '../../domain/dynamics/rdf.js';
import type { Window } from '../../domain/dynamics/step-table.js';
import { badInput } from '../../domain/errors.js';
import type { Species } from '../../domain/structure/species.js';
import { rdfFigure } from '../../figures/dynamics/analyses.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { RequestContext } from '../context.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { FINITE, INTEGER } from '../structure/arguments.js';
import type { StructureHandle } from '../structure/handle.js';
import { STRUCTURE } from '../structure/stored.js';
import { ATOMS, WINDOW } from './arguments.js';
import { spendOnFrames } from './cost.js';
import type { TrajectoryHandle } from './handle.js';
import { TRAJECTORY } from './stored.js';

const ARGS = v.object({
  cutoff: FINITE,
  bins: INTEGER,
  pair: v.nullish(v.array(v.string())),
  atoms: ATOMS,
  neighbours: ATOMS,
});
type Options = v.InferInput<typeof ARGS>;

const RDF: Kind<Rdf> = { name: 'rdf', sizeOf: ({ radii }) => 3 * radii.byteLength };
const MOST_PARTIAL_ELEMENTS = 6;

const trajectoryRdf = defineOperation({
  name: 'trajectory.rdf',
  inputs: [TRAJECTORY],
  args: v.object({ ...ARGS.entries, window: WINDOW }),
  output: RDF,
  async run([trajectory], options, context) {
    spendOnFrames(context, trajectory, options.window);
    return trajectory.rdf(options);
  },
});

const structureRdf = defineOperation({
  name: 'structure.rdf',
  inputs: [STRUCTURE],
  args: ARGS,
  output: RDF,
  run: ([structure], options) => rdfOf(structure, options),
});

/** One for each curve. */
const LABELS = v.array(v.string());

const drawRdf = defineOperation<readonly Rdf[], typeof LABELS, FigureSpec>({
  name: 'rdf.figure',
  inputs: { each: RDF },
  args: LABELS,
  output: FIGURE,
  run(curves, labels) {
    if (curves.length === 0 || labels.length !== curves.length) throw badInput('Each RDF needs one label.');
    return rdfFigure(curves.map((rdf, at) => ({ label: labels[at], rdf })));
  },
});

/** An RDF that can be asked for. Nothing is computed until its numbers or a file of its figure are. */
export class RdfRequest {
  private constructor(
    private readonly stem: string,
    private readonly options: Options,
    private readonly present: readonly Species[],
    private readonly recipeFor: (options: Options) => Recipe<Rdf>,
    readonly notes: readonly string[] = [],
  ) {}

  static async ofTrajectory(
    { stem, recipe, trajectory }: TrajectoryHandle,
    options: Options,
    window?: Window | null,
  ): Promise<RdfRequest> {
    const { frames } = trajectory;
    const present = frames?.species.filter((_, index) => frames.record.speciesIndices.includes(index)) ?? [];
    const notes = await trajectory.rdfNotes(options.cutoff, window);
    return new RdfRequest(stem, options, present, (each) => trajectoryRdf([recipe], { ...each, window }), notes);
  }

  static async ofStructure(context: RequestContext, handle: StructureHandle, options: Options): Promise<RdfRequest> {
    const [{ run }, { composition }] = await Promise.all([context.reader(handle.runId), handle.outline()]);
    const present = composition.species.filter((_, index) => composition.counts[index] > 0);
    return new RdfRequest(basename(run.name), options, present, (each) => structureRdf([handle.recipe], each));
  }

  get recipe(): Recipe<Rdf> {
    return this.recipeFor(this.options);
  }

  /** `withPartials` adds a curve for each pair of elements to that of all atoms. */
  figure(withPartials: boolean): Figure {
    const { pair, atoms, neighbours } = this.options;
    const isTotal =
      !pair && [atoms, neighbours].every((filter) => Object.values(filter ?? {}).every((given) => !given));
    if (withPartials && !isTotal) throw badInput('Partials go with the RDF of all atoms, so choose no pair or atoms.');
    const pairs = withPartials ? this.#pairs() : [];
    const recipes = [this.recipe, ...pairs.map((each) => this.recipeFor({ ...this.options, pair: each }))];
    const labels = [pair?.join('–') ?? (isTotal ? 'total' : 'chosen atoms'), ...pairs.map((each) => each.join('–'))];
    return new Figure(`${this.stem}-rdf`, drawRdf(recipes, labels), this.notes);
  }

  #pairs(): string[][] {
    const symbols = [...new Set(this.present.filter(({ isGhost }) => !isGhost).map(({ symbol }) => symbol))].sort();
    if (symbols.length > MOST_PARTIAL_ELEMENTS) {
      throw badInput(`Partials are drawn for up to ${MOST_PARTIAL_ELEMENTS} elements. Ask for one pair at a time.`);
    }
    return symbols.length > 1 ? symbols.flatMap((a, at) => symbols.slice(at).map((b) => [a, b])) : [];
  }
}
