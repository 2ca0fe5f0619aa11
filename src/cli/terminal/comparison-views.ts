import type { CONVERGENCE_LIMITS } from '../../domain/comparison/convergence.js';
import type { EosModel } from '../../domain/comparison/eos-models.js';
import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import { badInput } from '../../domain/errors.js';
import { fromUnit } from '../../domain/units.js';
import type { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import { Comparison } from '../../resolvers/comparison/comparison.js';
import {
  displacementsCsv,
  finalStructureOf,
  largestDisplacements,
  measureDisplacements,
} from '../../resolvers/comparison/displacements.js';
import type { RequestContext } from '../../resolvers/context.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import * as report from './comparison-report.js';

export interface ViewFlags {
  readonly eos?: boolean;
  readonly model?: EosModel;
  readonly convergence?: string;
  readonly tolerance?: number;
  readonly towards?: (typeof CONVERGENCE_LIMITS)[number];
  readonly reaction?: number[];
  readonly displacements?: boolean;
  readonly removeDrift?: boolean;
}

/** One answer of `conquestdb compare`. Without text, its figure is written even when no output is named. */
export interface View {
  readonly text?: string;
  readonly figure?: Figure;
  readonly csv?: Download;
  readonly warnings: readonly ComparisonWarning[];
}

const LISTED_ATOMS = 10;

async function displacementsView(context: RequestContext, { runs }: ComparedRuns, removeDrift: boolean): Promise<View> {
  if (runs.length !== 2) throw badInput(`--displacements takes two runs, not ${runs.length}.`);
  const measured = await measureDisplacements(context, runs.map(finalStructureOf), removeDrift);
  const largest = await context.compute(largestDisplacements([measured.recipe], LISTED_ATOMS));
  const text = report.formatDisplacements(measured, largest);
  return { text, csv: displacementsCsv(measured), warnings: measured.warnings };
}

export async function viewOf(context: RequestContext, chosen: ComparedRuns, flags: ViewFlags): Promise<View> {
  const comparison = new Comparison(context, chosen);
  if (flags.eos) {
    const fit = await comparison.equationOfState(flags.model ?? 'BIRCH_MURNAGHAN');
    return { ...fit, text: report.formatEquationOfState(fit) };
  }
  if (flags.convergence !== undefined) {
    const options = { tolerance: fromUnit(flags.tolerance ?? 0.001, 'EV'), towards: flags.towards ?? 'HIGHEST' };
    const study = await comparison.convergence(flags.convergence, options);
    return { ...study, text: report.formatConvergence(study) };
  }
  if (flags.reaction) {
    const reaction = await comparison.reaction(flags.reaction);
    return { ...reaction, text: report.formatReaction(reaction) };
  }
  if (flags.displacements) return displacementsView(context, chosen, flags.removeDrift ?? false);
  const text = report.formatOverview(await comparison.rows(), await comparison.differingParameters());
  return { text, csv: comparison.csv(), warnings: await comparison.warnings() };
}
