// Spectra as a request holds them: what is quick to know, and the recipes for the rest.

import type * as v from 'valibot';
import { bandNotes } from '../../domain/spectra/band-notes.js';
import type { DosSet, IntegralOrigin } from '../../domain/spectra/dos-set.js';
import { zeroNotes } from '../../domain/spectra/energy-zero.js';
import type { BandsView } from '../../figures/spectra/bands.js';
import type { EnergyView } from '../../figures/spectra/energy-axis.js';
import type { BandAxis } from '../../formats/spectra/write-spectra.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import { Download } from '../files/download.js';
import { Figure } from '../files/figure.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import type { Curve, DosArguments } from './arguments.js';
import { runBands, type BANDS_REQUEST, type RunBands } from './bands.js';
import { runDos, type RunDos } from './dos.js';
import { atomFilesContent, atomFilesName, bandsContent, dosContent, type ATOM_FILES } from './exports.js';
import { bandsOnlyFigure, bandsWithDosFigure, dosFigure, takesLevelOfDos } from './figures.js';
import { runNotes } from './stored.js';

/** Fewer terms than this take less time than handing them to a worker would. */
const LIGHT_WORK = 1e6;

const SHIFT_NOTE = "As in PostProcessCQ's files, energies are in eV from the Fermi level of each spin.";

export class DosHandle {
  private constructor(
    readonly run: StoredRun,
    readonly dos: DosSet,
    readonly recipe: Recipe<RunDos>,
    private readonly view: EnergyView,
    private readonly context: RequestContext,
  ) {}

  /** `view` is what its figures show unless they are told otherwise. */
  static async open(
    context: RequestContext,
    run: StoredRun,
    request: DosArguments,
    view: EnergyView = request,
  ): Promise<DosHandle> {
    const recipe = runDos([runRecipe(run.id)], request);
    return new DosHandle(run, (await context.evaluate(recipe)).dos, recipe, { min: view.min, max: view.max }, context);
  }

  get notes(): string[] {
    return [...runNotes(this.run), ...this.dos.notes];
  }

  /** For work on the total. */
  derive<T>(recipe: Recipe<T>): Promise<T> {
    return this.dos.cost < LIGHT_WORK ? this.context.evaluate(recipe) : this.context.compute(recipe);
  }

  figure(integrated: boolean): Figure {
    const recipe = dosFigure([this.recipe], { view: this.view, total: true, integrated });
    return new Figure(`${this.run.name}-dos`, recipe, this.notes);
  }

  projectedFigure(curves: readonly Curve[], total: boolean): Figure {
    const recipe = dosFigure([this.recipe], { view: this.view, curves: [...curves], total, integrated: false });
    return new Figure(`${this.run.name}-pdos`, recipe, this.notes);
  }

  /** With no origin, from the bottom where that is known. */
  export(from?: IntegralOrigin | null): Download {
    const isKnown = this.dos.source === 'EIGENVALUES' || this.dos.counts('BOTTOM') !== null;
    return new Download('DOS.dat', dosContent([this.recipe], from ?? (isKnown ? 'BOTTOM' : 'WINDOW')), [
      SHIFT_NOTE,
      ...this.notes,
    ]);
  }

  async exportProjected(choice: v.InferInput<typeof ATOM_FILES>): Promise<Download> {
    const name = await this.context.compute(atomFilesName([this.recipe], choice));
    return new Download(name, atomFilesContent([this.recipe], choice), [SHIFT_NOTE, ...this.notes]);
  }
}

export class BandsHandle {
  private constructor(
    readonly value: RunBands,
    readonly recipe: Recipe<RunBands>,
  ) {}

  static async open(
    context: RequestContext,
    run: StoredRun,
    request: v.InferInput<typeof BANDS_REQUEST>,
  ): Promise<BandsHandle> {
    const recipe = runBands([runRecipe(run.id)], request);
    return new BandsHandle(await context.evaluate(recipe), recipe);
  }

  figure(view: BandsView): Figure {
    const { run, notes } = this.value;
    return new Figure(`${run.name}-bands`, bandsOnlyFigure([this.recipe], view), notes);
  }

  /** `curves` are projections to draw in place of the total; an empty list gives the usual ones. */
  figureWithDos(dos: DosHandle, view: BandsView, curves: readonly Curve[] | null): Figure {
    const { run, bands, reference, hasOwnLevel } = this.value;
    const recipe = bandsWithDosFigure([this.recipe, dos.recipe], { view, curves: curves && [...curves] });
    const takesLevel = takesLevelOfDos(this.value, dos);
    const drawn = takesLevel ? bands.withFermiEnergies(dos.dos.fermiEnergies) : bands;
    const notes = [
      ...runNotes(run),
      ...zeroNotes(reference),
      ...bandNotes(drawn, hasOwnLevel && !takesLevel),
      ...dos.notes,
    ];
    if (dos.run.id !== run.id)
      notes.push(
        `The DOS is that of ${dos.run.name}, placed by absolute energy. That is right only if both runs have one potential.`,
      );
    if (takesLevel) notes.push("The Fermi level is the DOS's, not that of the path.");
    return new Figure(`${run.name}-bands-dos`, recipe, [...new Set(notes)]);
  }

  export(axis: BandAxis, within: EnergyView): Download {
    return new Download('BandStructure.dat', bandsContent([this.recipe], { axis, within }), [
      SHIFT_NOTE,
      ...this.value.notes,
    ]);
  }
}
