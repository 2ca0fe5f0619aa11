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
import { statisticsOverlay } from '../../resolvers/dynamics/overlay.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { bandsOverlay, dosOverlay } from '../../resolvers/spectra/overlay.js';
import { windowOf } from '../dynamics/options.js';
import type { ViewFlags } from './options.js';
import * as report from './report.js';

/** One answer of `conquestdb compare`. Without text, its figure is written even when no output is named. */
export interface View {
  readonly text?: string;
  readonly figure?: Figure;
  readonly csv?: Download;
  readonly warnings: readonly ComparisonWarning[];
}

const LISTED_ATOMS = 10;
/** Warnings that do not bear on an overlay. */
const ONLY_OF_LAST_ENERGIES = ['NO_ENERGY', 'ENERGY_OF_MD', 'ENERGY_OF_OTHER_STRUCTURE'];

async function displacementsView(
  context: RequestContext,
  { runs, warnings }: ComparedRuns,
  removeDrift: boolean,
): Promise<View> {
  if (runs.length !== 2) throw badInput(`--displacements takes two runs, not ${runs.length}.`);
  const measured = await measureDisplacements(context, runs.map(finalStructureOf), removeDrift);
  const largest = await context.compute(largestDisplacements([measured.recipe], LISTED_ATOMS));
  const text = report.formatDisplacements(measured, largest);
  return { text, csv: displacementsCsv(measured), warnings: [...warnings, ...measured.warnings] };
}

function overlayOf(context: RequestContext, { runs }: ComparedRuns, flags: ViewFlags): Promise<Figure> | null {
  const { zero, labels, orbitals, perAtom, quantities } = flags;
  if (flags.md) return statisticsOverlay(context, runs, { labels, quantities, window: windowOf(flags) });
  const [min, max, sigma] = [flags.min, flags.max, flags.sigma].map((energy) => fromUnit(energy ?? null, 'EV'));
  if (flags.bands) return bandsOverlay(context, runs, { min, max, zero, labels });
  if (!flags.dos) return null;
  const atoms = flags.onElements && { elements: flags.onElements };
  return dosOverlay(context, runs, { min, max, zero, sigma, atoms, orbitals, perAtom });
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
  const figure = await overlayOf(context, chosen, flags);
  if (figure) {
    const warnings = await comparison.warnings();
    return { figure, warnings: warnings.filter(({ code }) => !ONLY_OF_LAST_ENERGIES.includes(code)) };
  }
  const text = report.formatOverview(await comparison.rows(), await comparison.differingParameters());
  return { text, csv: comparison.csv(), warnings: await comparison.warnings() };
}
