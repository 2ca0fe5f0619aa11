import * as v from 'valibot';
import { continuedChain, type Leg } from '../../domain/comparison/continuation.js';
import { badInput } from '../../domain/errors.js';
import { continuedRelaxationFigure } from '../../figures/history/relaxation.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { ComparedRuns } from './compared-runs.js';
import { relaxationHistory } from './history.js';
import { warningsOf } from './subject.js';
import type { RequestContext } from '../context.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation, RUN, runRecipe } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';

async function legOf(reader: RunReader): Promise<Leg> {
  const { INITIAL, FINAL } = reader.run.structureKeys;
  return {
    initial: INITIAL === null ? null : await reader.structure(INITIAL),
    final: FINAL === null ? null : await reader.structure(FINAL),
  };
}

const chainOf = defineOperation<readonly RunReader[], v.NullSchema<undefined>, number[]>({
  name: 'relaxation.chain',
  inputs: { each: RUN },
  args: v.null(),
  output: { name: 'places' },
  run: async (readers) => continuedChain(await Promise.all(readers.map(legOf))),
});

const VERSIONS = v.pipe(v.array(v.number()), v.minLength(1));

const figureOf = defineOperation<readonly RunReader[], typeof VERSIONS, FigureSpec>({
  name: 'relaxation.continuedFigure',
  inputs: { each: RUN },
  args: VERSIONS,
  output: FIGURE,
  async run(readers, versions) {
    if (readers.length !== versions.length) throw badInput('Each run needs its version number.');
    const parts = await Promise.all(
      readers.map(async (reader, at) => ({ version: versions[at], steps: await reader.steps() })),
    );
    return continuedRelaxationFigure(parts, await readers.at(-1)!.parameters());
  },
});

/** A run's steps after those of the earlier versions that it continues. Null if it has no steps. */
export async function continuedRelaxation(context: RequestContext, run: StoredRun): Promise<Figure | null> {
  const own = relaxationHistory(run);
  const earlier = (await context.catalogue.earlierVersions(run.id)).filter((each) => relaxationHistory(each));
  if (!own || earlier.length === 0) return own;
  const all = [...earlier.toReversed(), run];
  const recipes = all.map(({ id }) => runRecipe(id));
  const chain = (await context.compute(chainOf(recipes, null))).map((at) => all[at]);
  const others = all.filter((each) => !chain.includes(each)).map(({ name }) => name);
  const notes =
    others.length > 0 ? [`Left out, as no later version starts where they ended: ${others.join(', ')}.`] : [];
  if (chain.length === 1) return new Figure(own.stem, own.recipe, notes);

  const compared = new ComparedRuns(chain);
  const differences = (await warningsOf(compared, context))
    .filter(({ code }) => code.startsWith('DIFFERENT_'))
    .map(({ message }) => `The energy may jump between versions. ${message}`);
  const recipe = figureOf(
    compared.recipes,
    chain.map(({ version }) => version),
  );
  return new Figure(`${own.stem}-all-versions`, recipe, [...differences, ...notes]);
}
