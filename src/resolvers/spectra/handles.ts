// Spectra as a request holds them, and as the subjects of analyses.

import type { DosSet } from '../../domain/spectra/dos-set.js';
import type { EnergyView } from '../../figures/spectra/energy-axis.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject } from '../analysis/analysis.js';
import type { Args } from '../analysis/parameter.js';
import type { RequestContext } from '../context.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { BANDS, notesOfBands, runBands, type RunBands } from './bands.js';
import { DOS, runDos, type RunDos } from './dos.js';
import { BANDS_PARAMETERS, DOS_PARAMETERS, type DosArguments } from './parameters.js';
import { runNotes } from './stored.js';

export class DosHandle {
  private constructor(
    readonly run: StoredRun,
    readonly dos: DosSet,
    readonly recipe: Recipe<RunDos>,
    /** What its figures show. */
    readonly view: EnergyView,
  ) {}

  static async open(
    context: RequestContext,
    run: StoredRun,
    request: DosArguments,
    { min, max }: EnergyView = request,
  ): Promise<DosHandle> {
    const recipe = runDos([runRecipe(run.id)], request);
    return new DosHandle(run, (await context.evaluate(recipe)).dos, recipe, { min, max });
  }

  get notes(): string[] {
    return [...runNotes(this.run), ...this.dos.notes];
  }
}

export interface BandsHandle extends RunBands {
  readonly recipe: Recipe<RunBands>;
}

export async function openBands(
  context: RequestContext,
  run: StoredRun,
  request: Args<typeof BANDS_PARAMETERS>,
): Promise<BandsHandle> {
  const recipe = runBands([runRecipe(run.id)], request);
  return { ...(await context.evaluate(recipe)), recipe };
}

export const DOS_SUBJECT = defineSubject({
  type: 'DosSet',
  name: 'dos',
  kind: DOS,
  from: 'run',
  parameters: DOS_PARAMETERS,
  open: ([run], args, context) => DosHandle.open(context, run, args),
  recipeOf: ({ recipe }) => recipe,
  stemOf: ({ run }) => run.name,
  notesOf: ({ notes }) => notes,
});

export const BANDS_SUBJECT = defineSubject({
  type: 'BandSet',
  name: 'bands',
  kind: BANDS,
  from: 'run',
  parameters: BANDS_PARAMETERS,
  open: ([run], args, context) => openBands(context, run, args),
  recipeOf: ({ recipe }) => recipe,
  stemOf: ({ run }) => run.name,
  notesOf: (handle) => notesOfBands(handle),
});

export const OF_DOS = { of: DOS_SUBJECT, group: 'Spectra', page: 'DOS' } as const;
export const OF_BANDS = { of: BANDS_SUBJECT, group: 'Spectra', page: 'Bands' } as const;

export const hasTotal = ({ dos }: DosHandle): boolean => dos.source === 'EIGENVALUES' || dos.densities() !== null;
