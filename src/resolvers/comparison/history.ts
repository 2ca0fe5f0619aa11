import * as v from 'valibot';
import { badInput, UserError } from '../../domain/errors.js';
import { relaxationFigure } from '../../figures/history/relaxation.js';
import { scfFigure } from '../../figures/history/scf.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation, RUN, runRecipe } from '../recipes/operation.js';
import { INTEGER } from '../structure/arguments.js';

export function noRelaxation({ name }: StoredRun): UserError {
  return new UserError('NOT_AVAILABLE', `The run ${name} has no steps of a relaxation.`);
}

export function noScfHistory({ name }: StoredRun): UserError {
  return new UserError('NOT_AVAILABLE', `The log of ${name} has no SCF history. A higher IO.Iprint prints one.`);
}

function drawable(spec: FigureSpec, otherwise: UserError): FigureSpec {
  if (spec.panels.length === 0) throw otherwise;
  return spec;
}

const relaxationFigureOf = defineOperation({
  name: 'relaxation.figure',
  inputs: [RUN],
  args: v.null(),
  output: FIGURE,
  run: async ([reader]) =>
    drawable(relaxationFigure(await reader.steps(), await reader.parameters()), noRelaxation(reader.run)),
});

const scfFigureOf = defineOperation({
  name: 'scf.figure',
  inputs: [RUN],
  args: v.nullable(INTEGER),
  output: FIGURE,
  async run([reader], cycle) {
    const all = (await reader.scfCycles()).map((each, at) => ({ ...each, number: at + 1 }));
    if (all.length === 0) throw noScfHistory(reader.run);
    const chosen = all.filter(({ number }) => number === (cycle ?? number));
    if (chosen.length === 0) throw badInput(`There is no SCF cycle ${cycle}: the run has 1 to ${all.length}.`);
    return drawable(scfFigure(chosen, await reader.parameters()), noScfHistory(reader.run));
  },
});

export function relaxationHistory({ id, name, datasetKinds }: StoredRun): Figure | null {
  if (!datasetKinds.includes('steps')) return null;
  return new Figure(`${name}-relaxation`, relaxationFigureOf([runRecipe(id)], null));
}

/** `cycle` counts from 1; null takes them all. */
export function scfHistory({ id, name }: StoredRun, cycle: number | null): Figure {
  return new Figure(`${name}-scf`, scfFigureOf([runRecipe(id)], cycle));
}
