import { UserError } from '../../domain/errors.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import { POTENTIALS } from '../../domain/potential/kinds.js';
import {
  isLeftOver,
  vacuumOf,
  workFunctionOf,
  type SurfaceLevels,
  type WorkFunction,
} from '../../domain/potential/work-function.js';
import { workFunctionFigure } from '../../figures/potential/work-function.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { AXIS_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM, EV } from '../analysis/measures.js';
import { choice, number } from '../analysis/parameter-types.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import type { RequestContext } from '../context.js';
import { storedGrid } from '../grid/stored.js';
import { runRecipe } from '../recipes/operation.js';
import { runNotes, storedBands, storedSpectra } from '../spectra/stored.js';
import { SIDE } from '../structure/surfaces.js';

const { stem, key } = POTENTIALS.ELECTROSTATIC;
const ENERGY = { unit: EV, decimals: 4 };

async function lackOf({ id }: StoredRun, context: RequestContext): Promise<true | string> {
  const reader = await context.reader(id);
  if (!(await reader.datasetNames(GRID_DATASET)).includes(stem))
    return `The run has no electrostatic potential. CONQUEST writes one with ${key} T, in a self-consistent run that writes no wavefunctions.`;
  const parameters = await reader.parameters();
  if (isLeftOver(parameters))
    return `The run's ${stem} files are left from an earlier job, so they do not go with its Fermi level. Run it self-consistently with ${key} T.`;
  if (!vacuumOf(await reader.structure('FINAL'), parameters))
    return 'The run has no vacuum: a work function needs a slab, with at least 4 Å between it and its repeat.';
  return (
    (await storedSpectra(reader)).hasBands ||
    'The run has no Fermi level. It comes from eigenvalues.dat, which CONQUEST writes with DM.SolutionMethod diagon.'
  );
}

function levelFields<R extends SurfaceLevels>(f: FieldMakers<R>, where: string): ResultFields<R> {
  return {
    value: f.number({ ...ENERGY, label: 'Work function', help: '`vacuumLevel` minus the Fermi level.' }),
    ionisationPotential: f.number({
      ...ENERGY,
      nullable: true,
      help: '`vacuumLevel` minus the valence band maximum. Null for a metal.',
    }),
    electronAffinity: f.number({
      ...ENERGY,
      nullable: true,
      help: '`vacuumLevel` minus the conduction band minimum. Null for a metal.',
    }),
    vacuumLevel: f.number({ ...ENERGY, help: `The planar average of the electrostatic potential ${where}.` }),
  };
}

const SURFACE = defineResult<SurfaceLevels>({
  name: 'SurfaceWorkFunction',
  help: 'The levels of one surface of a slab with a dipole correction.',
  fields: (f) => ({
    side: f.of(SIDE)({ help: 'TOP is the surface that the axis points out of.' }),
    ...levelFields(f, "on this side of the correction's step"),
  }),
});

defineAnalysis({
  of: RUN_SUBJECT,
  name: 'work-function',
  group: 'Densities',
  title: 'Work function',
  help: 'The work function of a slab, and for an insulator its ionisation potential and electron affinity.',
  parameters: {
    axis: choice(AXIS_ENUM, {
      rank: 'advanced',
      help: 'The cell vector through the vacuum. If left out, it is found from the atoms.',
    }),
    period: number({
      unit: ANGSTROM,
      min: 0.01,
      max: 1000,
      help: 'The width of the macroscopic average. If left out, the distance after which the layers repeat.',
    }),
  },
  requires: lackOf,
  notes: runNotes,
  result: defineResult<WorkFunction>({
    name: 'WorkFunction',
    help: 'The energy levels of a slab, relative to the vacuum level.',
    hasNotes: true,
    figure: { help: 'The averages of the potential, with the Fermi and vacuum levels.' },
    fields: (f) => ({
      ...levelFields(f, 'in the middle of the vacuum'),
      fermiLevel: f.number({ ...ENERGY, help: 'The Fermi level. If each spin has its own, this is the higher one.' }),
      axis: f.of(AXIS_ENUM)({ help: 'The cell vector through the vacuum.' }),
      vacuumWidth: f.number({
        unit: ANGSTROM,
        decimals: 2,
        help: 'The distance between the nuclei on the two sides of the vacuum.',
      }),
      vacuumSpread: f.number({ ...ENERGY, help: 'How much the potential varies around the middle of the vacuum.' }),
      period: f.number({
        unit: ANGSTROM,
        nullable: true,
        help: 'The width of the macroscopic average. Null where none was given and the layers do not repeat.',
      }),
      sides: f.of(
        SURFACE,
        'column',
      )({ nullable: true, help: 'The top and the bottom surface. Null without a dipole correction.' }),
      positions: f.column({
        unit: ANGSTROM,
        isHidden: true,
        of: ({ planarAverage }) => planarAverage.positions,
        help: 'The positions along the axis.',
      }),
      planarAverage: f.column({
        unit: EV,
        isHidden: true,
        of: ({ planarAverage }) => planarAverage.values,
        help: 'The planar average of the electrostatic potential at each position.',
      }),
      macroscopicAverage: f.column({
        unit: EV,
        isHidden: true,
        nullable: true,
        help: 'The mean of `planarAverage` over `period` around each position.',
      }),
    }),
  }),
  kind: { name: 'work function', sizeOf: ({ planarAverage }) => 2000 + 3 * planarAverage.values.byteLength },
  async run(reader, choice, context) {
    const run = runRecipe(reader.run.id);
    const [potential, bands] = [
      await context.evaluate(storedGrid([run], stem)),
      await context.evaluate(storedBands([run], null)),
    ];
    context.spend(potential.pointCount);
    const found = bands && (await workFunctionOf(potential, bands, await reader.parameters(), choice));
    if (found) return found;
    throw new UserError('NOT_AVAILABLE', 'The run has no vacuum along that `axis`.');
  },
  draw: workFunctionFigure,
});
