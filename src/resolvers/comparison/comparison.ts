import type { ComparedRun } from '../../domain/comparison/compared-run.js';
import type { Convergence, ConvergenceOptions } from '../../domain/comparison/convergence.js';
import type { EosModel } from '../../domain/comparison/eos-models.js';
import type { EquationOfState } from '../../domain/comparison/equation-of-state.js';
import type { ParameterDifference } from '../../domain/comparison/parameter-differences.js';
import type { Reaction } from '../../domain/comparison/reaction.js';
import type { ComparisonRow } from '../../domain/comparison/table.js';
import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import type { RequestContext } from '../context.js';
import { Download } from '../files/download.js';
import { Figure } from '../files/figure.js';
import type { Recipe } from '../recipes/recipe.js';
import type { ComparedRuns } from './compared-runs.js';
import { comparedRunsOf } from './load-runs.js';
import { differencesOf, rowsOf, tableContent, variedParametersOf, warningsOf } from './overview.js';
import {
  convergenceFigureOf,
  convergenceOf,
  equationOfStateFigureOf,
  equationOfStateOf,
  reactionOf,
} from './studies.js';

export type Drawn<T> = T & { readonly figure: Figure };

/** The questions that the API and the command line ask of chosen runs. Answers are in internal units. */
export class Comparison {
  readonly #runs: Recipe<readonly ComparedRun[]>;
  readonly #ofChoice: readonly ComparisonWarning[];

  constructor(
    private readonly context: RequestContext,
    { recipes, warnings }: ComparedRuns,
  ) {
    this.#runs = comparedRunsOf(recipes, null);
    this.#ofChoice = warnings;
  }

  rows(): Promise<ComparisonRow[]> {
    return this.context.compute(rowsOf(this.#runs));
  }

  differingParameters(): Promise<ParameterDifference[]> {
    return this.context.compute(differencesOf(this.#runs));
  }

  variedParameters(): Promise<string[]> {
    return this.context.compute(variedParametersOf(this.#runs));
  }

  async warnings(): Promise<ComparisonWarning[]> {
    return [...this.#ofChoice, ...(await this.context.compute(warningsOf(this.#runs)))];
  }

  csv(): Download {
    return new Download('comparison.csv', tableContent(this.#runs));
  }

  async equationOfState(model: EosModel): Promise<Drawn<EquationOfState>> {
    const recipe = equationOfStateOf([this.#runs], model);
    const fit = await this.#withWarnings(recipe);
    const figure = new Figure('equation-of-state', equationOfStateFigureOf([recipe], null), notesOf(fit.warnings));
    return { ...fit, figure };
  }

  async convergence(parameter: string, options: Required<ConvergenceOptions>): Promise<Drawn<Convergence>> {
    const recipe = convergenceOf([this.#runs], { parameter, ...options });
    const study = await this.#withWarnings(recipe);
    const stem = `convergence-${study.parameter}`;
    return { ...study, figure: new Figure(stem, convergenceFigureOf([recipe], null), notesOf(study.warnings)) };
  }

  reaction(coefficients: number[]): Promise<Reaction> {
    return this.#withWarnings(reactionOf([this.#runs], coefficients));
  }

  async #withWarnings<T extends { readonly warnings: readonly ComparisonWarning[] }>(recipe: Recipe<T>): Promise<T> {
    const result = await this.context.compute(recipe);
    return { ...result, warnings: [...this.#ofChoice, ...result.warnings] };
  }
}

function notesOf(warnings: readonly ComparisonWarning[]): string[] {
  return warnings.map(({ message }) => message);
}
