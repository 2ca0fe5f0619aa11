// The geometries of many runs as one extended XYZ file, for fitting a machine-learned potential.

import { hash } from 'node:crypto';
import { comparabilityWarnings } from '../../domain/comparison/comparability.js';
import { shortList } from '../../domain/comparison/warning.js';
import { UserError } from '../../domain/errors.js';
import type { Structure } from '../../domain/structure/structure.js';
import { SeenGeometries } from '../../domain/training/seen-geometries.js';
import { fromUnit } from '../../domain/units.js';
import { writeExtendedXyz } from '../../formats/structure/xyz/write.js';
import { defineAnalysis, defineFile } from '../analysis/analysis.js';
import { fileFormat } from '../analysis/common-parameters.js';
import { choice, enumType, flag, integer, number } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import type { ComparedRuns } from '../comparison/compared-runs.js';
import { comparedRunsOf } from '../comparison/load-runs.js';
import { COMPARISON_SUBJECT } from '../comparison/subject.js';
import type { RequestContext } from '../context.js';
import { CONTENT, type Content } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, RUN, runRecipe, type Kind, type OperationContext } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { geometriesOf } from './geometries.js';

const PARAMETERS = {
  stride: integer({ default: 1, min: 1, help: 'Takes every n-th frame or step of each run.' }),
  testFraction: number({
    default: 0,
    min: 0,
    max: 1,
    help: 'The share of the runs whose geometries are marked split=test.',
  }),
  seed: integer({ default: 0, help: 'Chooses those runs.' }),
  part: choice(enumType('TrainingPart', 'One side of the split, or both.', ['ALL', 'TRAIN', 'TEST']), {
    default: 'ALL',
    help: 'The side of the split to write.',
  }),
  skipFixed: flag({ help: 'Leaves out geometries with fixed atoms, whose forces CONQUEST gives as 0.' }),
};
const ARGS = schemaOf(PARAMETERS);
type Options = Args<typeof PARAMETERS>;

/** Per atom. Twins that differ by more were computed in different ways. */
const SAME_ENERGY = fromUnit(1e-3, 'EV');

class Tally {
  count = 0;
  testCount = 0;
  duplicates = 0;
  unconverged = 0;
  incomplete = 0;
  fixed = 0;
  withoutStress = 0;
  readonly conflicting = new Set<string>();
}

const sourceOf = ({ run }: RunReader): string => `${run.project}:${run.name}`;

/** The first by a seeded digest of their names, so that the order of the runs does not matter. */
function testRuns(readers: readonly RunReader[], { testFraction, seed }: Options): Set<RunReader> {
  const ranked = readers.map((reader) => ({ reader, rank: hash('sha256', `${seed} ${sourceOf(reader)}`) }));
  const count = testFraction > 0 ? Math.max(1, Math.round(testFraction * readers.length)) : 0;
  return new Set(
    ranked
      .sort((a, b) => (a.rank < b.rank ? -1 : 1))
      .slice(0, count)
      .map(({ reader }) => reader),
  );
}

/** One geometry at a time. Duplicates are found over both sides of the split, so that none is in both. */
async function* chosenGeometries(
  readers: readonly RunReader[],
  options: Options,
  context: OperationContext,
  tally: Tally,
): AsyncGenerator<[Structure, Record<string, string | number>]> {
  const [seen, tests] = [new SeenGeometries(), testRuns(readers, options)];
  for (const reader of readers) {
    const split = tests.has(reader) ? 'test' : 'train';
    const geometries = (await geometriesOf(reader, context)).filter((_, at) => at % options.stride === 0);
    context.spend(geometries.length * (reader.run.atomCount ?? 0));
    for (const { step, isConverged, load } of geometries) {
      const structure = isConverged ? await load() : null;
      if (!isConverged) tally.unconverged++;
      else if (structure?.energy == null || !structure.forces || structure.forces.some(Number.isNaN))
        tally.incomplete++;
      else {
        const hasFixed = structure.fixed?.includes(1) ?? false;
        if (hasFixed) tally.fixed++;
        if (hasFixed && options.skipFixed) continue;
        const earlier = seen.add(structure);
        if (earlier !== null) {
          tally.duplicates++;
          if (Math.abs(earlier - structure.energy) > SAME_ENERGY * structure.atomCount)
            tally.conflicting.add(reader.run.name);
        } else if (options.part === 'ALL' || options.part.toLowerCase() === split) {
          tally.count++;
          if (split === 'test') tally.testCount++;
          if (structure.stress?.flat().includes(null) ?? true) tally.withoutStress++;
          const info = {
            source: sourceOf(reader),
            run_id: reader.run.id,
            step,
            config_type: reader.run.kind.toLowerCase(),
            split,
          };
          yield [structure.with({ velocities: null, electrons: null }), info];
        }
      }
    }
  }
}

function notesOf(tally: Tally, { skipFixed }: Options): string[] {
  const { count, duplicates, unconverged, incomplete, fixed, withoutStress, conflicting } = tally;
  return [
    `The set has ${count} geometries. Left out: ${duplicates} duplicates, ${unconverged} whose electrons are not known to have converged (band runs too), and ${incomplete} without positions, energy or forces.`,
    fixed > 0 &&
      (skipFixed
        ? `${fixed} geometries with fixed atoms are left out too.`
        : `${fixed} geometries have fixed atoms, whose forces CONQUEST gives as 0. Mask them by the column move_mask in the fit, or use \`skipFixed\`.`),
    withoutStress > 0 &&
      `${withoutStress} geometries have no full stress, which AtomMove.FullStress T computes. A diagonal alone is in stress_diagonal.`,
    conflicting.size > 0 &&
      `These runs repeat a geometry with another energy, and only the first is kept: ${shortList([...conflicting])}.`,
  ].filter((note) => note !== false);
}

type Counts = Omit<Tally, 'conflicting'> & { readonly notes: string[] };

const countsOf = defineOperation<readonly RunReader[], typeof ARGS, Counts>({
  name: 'trainingSet.counts',
  inputs: { each: RUN },
  args: ARGS,
  output: { name: 'training counts', sizeOf: () => 4000 } as Kind<Counts>,
  async run(readers, options, context) {
    const tally = new Tally();
    const geometries = chosenGeometries(readers, options, context, tally);
    while (!(await geometries.next()).done);
    const runs = await context.evaluate(
      comparedRunsOf(
        readers.map(({ run }) => runRecipe(run.id)),
        null,
      ),
    );
    const settings = comparabilityWarnings(runs).filter(({ code }) => code.startsWith('DIFFERENT_'));
    return Object.assign(tally, { notes: [...notesOf(tally, options), ...settings.map(({ message }) => message)] });
  },
});

const contentOf = defineOperation<readonly RunReader[], typeof ARGS, Content>({
  name: 'trainingSet',
  inputs: { each: RUN },
  args: ARGS,
  output: CONTENT,
  run: (readers, options, context) =>
    async function* () {
      for await (const [structure, info] of chosenGeometries(readers, options, context, new Tally()))
        yield* writeExtendedXyz(structure, info);
    },
});

async function trainingSet(
  { recipes }: ComparedRuns,
  { stride, testFraction, seed, part, skipFixed }: Options,
  context: RequestContext,
): Promise<Counts & { file: Download }> {
  const options = { stride, testFraction, seed, part, skipFixed };
  const counts = await context.compute(countsOf(recipes, options));
  const name = `${part === 'ALL' ? 'training-set' : part.toLowerCase()}.extxyz`;
  return Object.assign({ file: new Download(name, contentOf(recipes, options), counts.notes) }, counts);
}

const SHARED = { of: COMPARISON_SUBJECT, group: 'Files', page: 'Training set' };

defineFile({
  ...SHARED,
  name: 'training-set',
  field: 'trainingSetFile',
  title: 'Training set',
  help: 'Every converged geometry that has an energy and forces, as one extended XYZ file for fitting a potential.',
  parameters: {
    ...PARAMETERS,
    format: fileFormat(
      enumType('TrainingFormat', 'Extended XYZ, as ASE reads it.', ['EXTXYZ']),
      { extxyz: 'EXTXYZ', xyz: 'EXTXYZ' },
      { rank: 'alias', help: 'Of the file.' },
    ),
  },
  async download({ handle, args }, context) {
    const { count, file, notes } = await trainingSet(handle, args, context);
    if (count === 0) throw new UserError('NOT_AVAILABLE', notes[0]);
    return file;
  },
});

defineAnalysis({
  ...SHARED,
  name: 'training-counts',
  field: 'trainingSet',
  title: 'Size of the training set',
  help: 'How many geometries a training set has, and how many are left out.',
  parameters: PARAMETERS,
  isOffered: () => false,
  result: defineResult<Counts>({
    name: 'TrainingSet',
    help: 'The geometries of the runs, for fitting a machine-learned potential.',
    hasNotes: true,
    fields: (f) => ({
      count: f.integer({ label: 'Geometries', help: 'In the file.' }),
      testCount: f.integer({ label: 'For testing', help: 'Those of them that are marked split=test.' }),
      duplicates: f.integer({ help: 'Left out, since they came before.' }),
      unconverged: f.integer({ help: 'Left out, since their electrons are not known to have converged.' }),
      incomplete: f.integer({ help: 'Left out, since they lack positions, energy or forces.' }),
      file: f.of({ existing: 'File', textOf: ({ name }: Download) => name })({ isHidden: true, help: 'Extended XYZ.' }),
    }),
  }),
  compute: trainingSet,
});
