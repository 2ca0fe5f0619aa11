import * as v from 'valibot';
import { badInput, UserError } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { pointsFor, USUAL_SIGMA } from '../../domain/spectra/computed-dos.js';
import { stepOf } from '../../domain/spectra/curves.js';
import { MAX_DOS_POINTS } from '../../domain/spectra/dos-set.js';
import type { EnergyZero } from '../../domain/spectra/energy-zero.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { BandsView } from '../../figures/spectra/bands.js';
import { bandsOverlayFigure, dosOverlayFigure, type OverlaidDos } from '../../figures/spectra/overlay.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineFigure } from '../analysis/analysis.js';
import { atomFilter } from '../analysis/common-parameters.js';
import { flag, withOptions } from '../analysis/parameter-types.js';
import { COMPARISON_SUBJECT } from '../comparison/subject.js';
import type { RequestContext } from '../context.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation, runRecipe } from '../recipes/operation.js';
import {
  BANDS_VIEW,
  BANDS_VIEW_PARAMETERS,
  DOS_PARAMETERS,
  PROJECTION,
  PROJECTION_PARAMETERS,
  RANGE,
  zero as zeroChoice,
  type DosArguments,
  type Projection,
} from './parameters.js';
import { BANDS, notesOfBands, type RunBands } from './bands.js';
import { projectionName } from './curves.js';
import { DOS, type RunDos } from './dos.js';
import { DosHandle, openBands } from './handles.js';
import { curvesOf, isTotal } from './projection.js';
import { storedBands, storedSpectra } from './stored.js';

const MAX_RUNS = 50;

/** Energies are in Ha, measured from each run's own zero, which is FERMI if left out. */
const MAX_NAMED = 8;

export interface DosOverlay extends Partial<DosArguments>, Projection {
  readonly perAtom?: boolean | null;
}

export interface BandsOverlay extends BandsView {
  readonly zero?: EnergyZero;
}

function requireFew(count: number): void {
  if (count === 0) throw badInput('There are no runs to overlay.');
  if (count > MAX_RUNS)
    throw limitExceeded('dosOverlayRuns', `That is ${count} runs, and an overlay may have ${MAX_RUNS}.`);
}

/** Without the folders that all of them share. */
function shortNames(runs: readonly StoredRun[]): string[] {
  const isRepeated = new Set(runs.map(({ name }) => name)).size < runs.length;
  const paths = runs.map(({ name, project }) => (isRepeated ? `${project}/${name}` : name).split('/'));
  let shared = 0;
  while (paths.every((path) => shared + 1 < path.length && path[shared] === paths[0][shared])) shared++;
  return paths.map((path) => path.slice(shared).join('/'));
}

function notesOf(runs: readonly { run: StoredRun; notes: readonly string[] }[]): string[] {
  return [...new Set(runs.flatMap(({ notes }) => notes))].map((note) => {
    const names = runs.filter(({ notes }) => notes.includes(note)).map(({ run }) => run.name);
    return names.length === runs.length ? note : `${names.join(', ')}: ${note}`;
  });
}

/** Whether every run's DOS can be computed with one width. A path's eigenvalues yield to the run's DOS files. */
async function canShareWidth(context: RequestContext, runs: readonly StoredRun[]): Promise<boolean> {
  const answers = runs.map(async ({ id }) => {
    const { hasEigenvalues, hasDosFiles } = await storedSpectra(await context.reader(id));
    if (!hasEigenvalues || !hasDosFiles) return hasEigenvalues;
    return !(await context.evaluate(storedBands([runRecipe(id)], null)))!.kPoints.isPath;
  });
  return (await Promise.all(answers)).every(Boolean);
}

/**
 * The DOS of each run on one list of energies: all that any computed one covers, but no more than every file does.
 * `prefersFiles` keeps to a run's files even where its eigenvalues could give all runs one width.
 */
export async function alignedDos(
  context: RequestContext,
  runs: readonly StoredRun[],
  request: DosArguments,
  prefersFiles = false,
): Promise<DosHandle[]> {
  requireFew(runs.length);
  const sigma = request.sigma ?? (!prefersFiles && (await canShareWidth(context, runs)) ? USUAL_SIGMA : null);
  const open = (asked: DosArguments): Promise<DosHandle[]> =>
    Promise.all(runs.map((run) => DosHandle.open(context, run, { ...asked, sigma }, request)));
  const own = (await open({ ...request, points: null })).map(({ dos }) => dos);
  const files = own.filter(({ source }) => source === 'FILES');
  const starts = (files.length > 0 ? files : own).map(({ grid, reference }) => grid[0] - reference.energy);
  const ends = (files.length > 0 ? files : own).map(({ grid, reference }) => grid.at(-1)! - reference.energy);
  const [min, max] =
    files.length > 0 ? [Math.max(...starts), Math.min(...ends)] : [Math.min(...starts), Math.max(...ends)];
  if (!(min < max)) throw badInput("The runs' DOS files have no energy in common.");
  const ofFiles = files.map(({ grid }) => Math.round((max - min) / stepOf(grid)) + 1);
  const points =
    request.points ?? Math.min(MAX_DOS_POINTS, Math.max(pointsFor(max - min, sigma ?? USUAL_SIGMA), ...ofFiles));
  return open({ zero: request.zero, min, max, points });
}

const DOS_OVERLAY = v.object({ view: RANGE, projection: PROJECTION, perAtom: v.boolean() });

const overlaidDos = defineOperation<readonly RunDos[], typeof DOS_OVERLAY, FigureSpec>({
  name: 'dos.overlay',
  inputs: { each: DOS },
  args: DOS_OVERLAY,
  output: FIGURE,
  async run(sources, { view, projection, perAtom }, context) {
    requireFew(sources.length);
    const [first] = sources.map(({ dos }) => dos);
    const isAligned = ({ dos }: RunDos): boolean =>
      dos.reference.asked === first.reference.asked &&
      dos.grid.length === first.grid.length &&
      [0, -1].every((end) => Math.abs(dos.energies.at(end)! - first.energies.at(end)!) < 1e-9);
    if (!sources.every(isAligned)) throw badInput('The runs are not on one list of energies.');
    const names = shortNames(sources.map(({ run }) => run));
    const overlaid: OverlaidDos[] = [];
    for (const [at, source] of sources.entries()) {
      const divisor = perAtom ? source.run.atomCount : 1;
      if (!divisor) throw new UserError('NOT_AVAILABLE', `${source.run.name} has no structure to count atoms in.`);
      const curves = await curvesOf(source, projection, context);
      overlaid.push({
        name: names[at],
        dos: source.dos,
        curves: curves.map((curve) => curve.map((value) => value / divisor)),
      });
    }
    const name = isTotal(projection) ? 'DOS' : `${projectionName(projection, null)} DOS`;
    return dosOverlayFigure(overlaid, view, name, perAtom ? 'states/eV/atom' : 'states/eV');
  },
});

const overlaidBands = defineOperation<readonly RunBands[], typeof BANDS_VIEW, FigureSpec>({
  name: 'bands.overlay',
  inputs: { each: BANDS },
  args: BANDS_VIEW,
  output: FIGURE,
  run(sources, view) {
    requireFew(sources.length);
    if (new Set(sources.map(({ reference }) => reference.asked)).size > 1)
      throw badInput('The runs have different zeros.');
    const names = shortNames(sources.map(({ run }) => run));
    return bandsOverlayFigure(
      sources.map((source, at) => ({ ...source, name: names[at] })),
      view,
    );
  },
});

/** The runs that an overlay draws, and a note of the others. Where it can draw none, opening the first tells why. */
function keeping(
  runs: readonly StoredRun[],
  kept: readonly StoredRun[],
  lacking: string,
): [readonly StoredRun[], string[]] {
  if (kept.length === 0 || kept.length === runs.length) return [runs, []];
  const ids = new Set(kept.map(({ id }) => id));
  const names = runs.filter(({ id }) => !ids.has(id)).map(({ name }) => name);
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  return [kept, [`Left out for having no ${lacking}: ${names.slice(0, MAX_NAMED).join(', ')}${more}.`]];
}

async function withDos(context: RequestContext, runs: readonly StoredRun[]): Promise<StoredRun[]> {
  const stored = await Promise.all(runs.map(async ({ id }) => storedSpectra(await context.reader(id))));
  return runs.filter((_, at) => stored[at].hasDos);
}

const hasBands = ({ datasetKinds }: StoredRun): boolean => datasetKinds.includes('bands');
const hasPath = (run: StoredRun): boolean => hasBands(run) && !run.kMesh;

export async function dosOverlay(
  context: RequestContext,
  given: readonly StoredRun[],
  options: DosOverlay = {},
): Promise<Figure> {
  const [runs, leftOut] = keeping(given, await withDos(context, given), 'DOS');
  const { sigma, min, max, points, zero = 'FERMI', atoms, l, m, orbitals, perAtom } = options;
  const projection = { atoms, l, m, orbitals };
  const handles = await alignedDos(context, runs, { sigma, min, max, points, zero }, !isTotal(projection));
  const recipe = overlaidDos(
    handles.map((handle) => handle.recipe),
    { view: { min, max }, projection, perAtom: perAtom ?? false },
  );
  const hasFiles = handles.some(({ dos }) => dos.source === 'FILES');
  const widths = hasFiles
    ? ['A DOS from files keeps the width that it was written with, which may differ between the runs.']
    : [];
  return new Figure('dos-overlay', recipe, [...leftOut, ...widths, ...notesOf(handles)]);
}

export async function bandsOverlay(
  context: RequestContext,
  given: readonly StoredRun[],
  options: BandsOverlay = {},
): Promise<Figure> {
  const paths = given.filter(hasPath);
  const [runs, leftOut] =
    paths.length > 1 ? keeping(given, paths, 'bands along a path') : keeping(given, given.filter(hasBands), 'bands');
  requireFew(runs.length);
  const { zero = 'FERMI', min, max, labels } = options;
  const handles = await Promise.all(runs.map((run) => openBands(context, run, { zero, fermiEnergy: null })));
  const recipe = overlaidBands(
    handles.map((handle) => handle.recipe),
    { min, max, labels },
  );
  const notes = notesOf(handles.map((each) => ({ ...each, notes: notesOfBands(each) })));
  return new Figure('bands-overlay', recipe, [...leftOut, ...notes]);
}

const OVERLAY = { of: COMPARISON_SUBJECT, group: 'Overlays', nullable: true } as const;

defineFigure({
  ...OVERLAY,
  name: 'dos',
  field: 'dosFigure',
  page: 'DOS',
  title: 'Densities of states',
  help: 'The total DOS of the runs on one axis, or one projection of each.',
  parameters: {
    ...DOS_PARAMETERS,
    ...PROJECTION_PARAMETERS,
    // `compare` has `--elements` for choosing its runs.
    atoms: withOptions(atomFilter({ prefix: 'on', help: 'The atoms to project on.' }), ({ name }) =>
      name === 'onElements' ? { rank: undefined } : {},
    ),
    perAtom: flag({ help: 'Divides each DOS by the number of atoms in its cell.' }),
  },
  async isOffered({ runs }, context) {
    const { length } = await withDos(context, runs);
    return length > 0 && length <= MAX_RUNS;
  },
  figure: ({ handle, args }, context) => dosOverlay(context, handle.runs, args),
});

defineFigure({
  ...OVERLAY,
  name: 'bands',
  field: 'bandsFigure',
  title: 'Bands',
  help: 'The bands of several runs that have the same path. Each run keeps its own zero of energy, and its path is stretched to match the first run.',
  parameters: { zero: zeroChoice, ...BANDS_VIEW_PARAMETERS },
  isOffered({ runs }) {
    const { length } = runs.filter(hasPath);
    return length > 1 && length <= MAX_RUNS;
  },
  figure: ({ handle, args: { within, ...view } }, context) =>
    bandsOverlay(context, handle.runs, { ...view, ...within }),
});
