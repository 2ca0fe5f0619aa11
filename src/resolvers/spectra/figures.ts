import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { referenceOf } from '../../domain/spectra/energy-zero.js';
import { bandsFigure } from '../../figures/spectra/bands.js';
import { dosPanel, type DosCurve } from '../../figures/spectra/dos.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineFigure } from '../analysis/analysis.js';
import { otherRun, SPIN_ENUM } from '../analysis/common-parameters.js';
import { choice, flag } from '../analysis/parameter-types.js';
import type { Args } from '../analysis/parameter.js';
import type { RequestContext } from '../context.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation, type OperationContext } from '../recipes/operation.js';
import { BANDS, notesOfBands, type RunBands } from './bands.js';
import { projectedCurves } from './curves.js';
import { DOS, type RunDos } from './dos.js';
import { DosHandle, hasTotal, OF_BANDS, OF_DOS, type BandsHandle } from './handles.js';
import * as common from './parameters.js';
import { drawnKPoints, labelNotes } from './path-labels.js';
import { hasProjections } from './projection.js';
import { Projector } from './projector.js';

const { BANDS_VIEW, BANDS_VIEW_PARAMETERS, CURVES, RANGE } = common;

/** With no list, the total. */
async function drawnCurves(
  source: RunDos,
  chosen: readonly common.Curve[] | null | undefined,
  context: OperationContext,
): Promise<DosCurve[]> {
  if (chosen) return projectedCurves(await Projector.require(source, context), chosen);
  return [{ label: 'total', curves: source.dos.requireDensities(), style: 'area' }];
}

const spin = choice(SPIN_ENUM, {
  help: 'Draws one spin, the sum of the spins or their difference. By default, spin down is drawn below the axis.',
});

const dosFigure = defineOperation({
  name: 'dos.figure',
  inputs: [DOS],
  args: v.object({
    view: RANGE,
    curves: v.nullish(CURVES),
    total: v.boolean(),
    integrated: v.boolean(),
    spin: spin.schema,
  }),
  output: FIGURE,
  async run([source], { curves, total, integrated, ...options }, context) {
    const { dos } = source;
    const drawn = [
      ...(total ? await drawnCurves(source, null, context) : []),
      ...(curves || !total ? await drawnCurves(source, curves ?? [], context) : []),
    ];
    const from = integrated && !dos.counts('BOTTOM') ? 'WINDOW' : 'BOTTOM';
    return { panels: [dosPanel(dos, drawn, { ...options, integral: integrated ? from : null })] };
  },
});

defineFigure({
  ...OF_DOS,
  name: 'dos',
  field: 'figure',
  title: 'Density of states',
  help: 'The total density of states. By default the figure shows at most 15 eV below and 10 eV above the Fermi level.',
  parameters: { spin, integrated: flag({ label: 'Integral', help: 'Also draws the integrated DOS.' }) },
  isOffered: hasTotal,
  figure: (outcome) =>
    outcome.figureOf(dosFigure([outcome.handle.recipe], { view: outcome.handle.view, total: true, ...outcome.args })),
});

defineFigure({
  ...OF_DOS,
  name: 'pdos',
  field: 'projectedFigure',
  page: 'Projected DOS',
  title: 'Projected density of states',
  help: 'The density of states of each shell of each species, or on chosen atoms and orbitals.',
  parameters: { curves: common.curves, spin, total: flag({ help: 'Also draws the total DOS.' }) },
  isOffered: hasProjections,
  figure(outcome) {
    const { handle, args } = outcome;
    const drawn = { view: handle.view, ...args, curves: args.curves ?? [], integrated: false };
    return outcome.figureOf(dosFigure([handle.recipe], drawn));
  },
});

const bandsOnlyFigure = defineOperation({
  name: 'bands.figure',
  inputs: [BANDS],
  args: BANDS_VIEW,
  output: FIGURE,
  run: async ([own], view, context) =>
    bandsFigure(own.bands, own.reference, { ...view, kPoints: await drawnKPoints(own, context) }),
});

/** A mesh's Fermi level replaces that of a path, unless both have a gap: then it may lie in a band that the mesh misses. */
function takesLevelOfDos({ bands, hasOwnLevel }: RunBands, { run, dos }: RunDos): boolean {
  return hasOwnLevel && bands.kPoints.isPath && !dos.isOfPath && !(run.bandGap && bands.gap()?.energy);
}

/** The two are joined by absolute energy. */
const bandsWithDosFigure = defineOperation({
  name: 'bands.dos.figure',
  inputs: [BANDS, DOS],
  args: v.object({ view: BANDS_VIEW, curves: v.nullish(CURVES) }),
  output: FIGURE,
  async run([own, source], { view, curves }, context) {
    const { run, dos } = source;
    if (run.reducedFormula && own.run.reducedFormula && run.reducedFormula !== own.run.reducedFormula)
      throw badInput(`The bands are of ${own.run.formula}, but the DOS of ${run.name} is of ${run.formula}.`);
    const bands = takesLevelOfDos(own, source) ? own.bands.withFermiEnergies(dos.fermiEnergies) : own.bands;
    const reference = referenceOf(own.reference.zero, bands.fermiEnergies, own.bands.gap());
    const drawn = await drawnCurves(source, curves, context);
    const firstColour = bands.channels.length === 2 ? 2 : 0;
    const kPoints = await drawnKPoints(own, context);
    return bandsFigure(bands, reference, { ...view, kPoints }, dosPanel(dos, drawn, { view, reference, firstColour }));
  },
});

/** The names of finished runs on a mesh with the same atoms. */
async function meshRunsLike({ id, formula, project }: StoredRun, context: RequestContext): Promise<string[]> {
  const { runs } = await context.findRuns({ formula, project, statuses: ['COMPLETED'] }, { first: 100 });
  return runs
    .filter((run) => run.id !== id && run.formula === formula && run.kMesh && run.datasetKinds.includes('bands'))
    .map(({ name }) => name);
}

const WITH_DOS = {
  ...BANDS_VIEW_PARAMETERS,
  dosRun: otherRun({
    label: 'DOS of run',
    suggest: meshRunsLike,
    help: 'A run on a mesh of k-points. The figure uses its DOS and, for a metal, its Fermi level.',
  }),
  sigma: common.DOS_PARAMETERS.sigma,
  curves: common.curves,
  projected: flag({ help: 'Draws the DOS of each shell of each species instead of the total DOS.' }),
};

async function bandsWithDos(
  own: BandsHandle,
  { within, labels, dosRun, sigma, curves, projected }: Partial<Args<typeof WITH_DOS>>,
  context: RequestContext,
): Promise<Figure> {
  const run = dosRun == null ? own.run : await context.findRun(dosRun);
  const dos = await DosHandle.open(context, run, { sigma, zero: 'ABSOLUTE' });
  const drawn = { view: { ...within, labels }, curves: curves ?? (projected ? [] : null) };
  const notes = [...notesOfBands(own), ...dos.notes, ...(await labelNotes(own, context))];
  if (run.id !== own.run.id)
    notes.push(
      `The DOS is that of ${run.name}, placed by absolute energy. This is correct only if both runs have the same potential.`,
    );
  if (takesLevelOfDos(own, dos)) {
    const bands = own.bands.withFermiEnergies(dos.dos.fermiEnergies);
    notes.splice(0, notesOfBands(own).length, ...notesOfBands({ ...own, bands, hasOwnLevel: false }));
    notes.push('The Fermi level comes from the run of the DOS, not from the path.');
  }
  const recipe = bandsWithDosFigure([own.recipe, dos.recipe], drawn);
  return new Figure(`${own.run.name}-bands-dos`, recipe, [...new Set(notes)]);
}

defineFigure({
  ...OF_BANDS,
  name: 'bands',
  field: 'figure',
  title: 'Bands',
  help: 'The band structure: lines along a path, and points on a mesh.',
  parameters: { ...BANDS_VIEW_PARAMETERS, dosRun: WITH_DOS.dosRun },
  notes: (handle, _, context) => labelNotes(handle, context),
  figure(outcome, context) {
    const { handle, args } = outcome;
    if (args.dosRun != null) return bandsWithDos(handle, args, context);
    return outcome.figureOf(bandsOnlyFigure([handle.recipe], { ...args.within, labels: args.labels }));
  },
});

defineFigure({
  ...OF_BANDS,
  name: 'bands-dos',
  field: 'figureWithDos',
  page: 'Bands and DOS',
  title: 'Bands and density of states',
  help: 'The bands beside a DOS, with a shared energy axis. The DOS comes from the same run, or from `dosRun`.',
  parameters: WITH_DOS,
  nullable: true,
  async isOffered({ run }, context) {
    const own = await DosHandle.open(context, run, { zero: 'FERMI' });
    return hasTotal(own) && !own.dos.isOfPath;
  },
  figure: ({ handle, args }, context) => bandsWithDos(handle, args, context),
});
