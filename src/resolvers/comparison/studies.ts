import * as v from 'valibot';
import { findStudies, STUDY_KINDS, type Study, type StudyKind } from '../../domain/comparison/studies.js';
import { defineSummary } from '../analysis/analysis.js';
import { enumType } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { requireRun } from '../catalogue.js';
import type { RequestContext } from '../context.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { ComparedRuns } from './compared-runs.js';
import { finalStructures } from './final-structures.js';
import { COMPARED_RUNS } from './load-runs.js';
import { COMPARISON_SUBJECT } from './subject.js';

/** The name of the analysis for each kind, and what the runs form. */
const ANALYSES_OF: Readonly<Record<StudyKind, readonly [analysis: string, form: string]>> = {
  VOLUMES: ['eos', 'a volume series'],
  CONVERGENCE: ['convergence', 'a convergence series'],
  DISPLACEMENTS: ['phonons', 'a set of displacements'],
  STRAINS: ['elastic', 'a set of strains'],
  MAGNETIC_ORDERS: ['magnetic-orders', 'magnetic orders of one structure'],
};

const findIn = defineOperation({
  name: 'comparison.studies',
  inputs: [COMPARED_RUNS],
  args: v.null(),
  output: { name: 'studies' } as Kind<Study[]>,
  run: ([runs], _, context) => findStudies(runs, finalStructures(context)),
});

const found = new WeakMap<ComparedRuns['runs'], Promise<Study[]>>();

/** The largest first. */
export function studiesOf(chosen: ComparedRuns, context: RequestContext): Promise<Study[]> {
  if (!found.has(chosen.runs))
    found.set(chosen.runs, context.compute(findIn([COMPARISON_SUBJECT.recipeOf(chosen)], null)));
  return found.get(chosen.runs)!;
}

export async function formsStudy(chosen: ComparedRuns, kind: StudyKind, context: RequestContext): Promise<boolean> {
  return (await studiesOf(chosen, context)).some((study) => study.kind === kind);
}

/** Like `a convergence series in Grid.GridCutoff`. */
export function describeStudy({ kind, parameter }: Study): string {
  return ANALYSES_OF[kind][1] + (parameter ? ` in ${parameter}` : '');
}

/** What `compare` takes to analyse it. */
export function flagsOfStudy({ kind, parameter, towardsLowest }: Study): string {
  return [`--${ANALYSES_OF[kind][0]}`, parameter, towardsLowest && '--towards lowest'].filter(Boolean).join(' ');
}

const KIND = enumType('StudyKind', 'What changes from run to run.', STUDY_KINDS);

const STUDY = defineResult<Study>({
  name: 'Study',
  help: 'Runs that belong together, and the analysis for them.',
  fields: (f) => ({
    kind: f.of(KIND)({ isHidden: true, help: 'What changes from run to run.' }),
    description: f.text({ label: 'Study', help: 'That in words, like `a volume series`.', of: describeStudy }),
    analysis: f.text({
      isHidden: true,
      help: 'The name of the analysis for it.',
      of: ({ kind }) => ANALYSES_OF[kind][0],
    }),
    parameter: f.text({ isHidden: true, nullable: true, help: 'The one that a convergence series varies.' }),
    towardsLowest: f.flag({ isHidden: true, help: 'Whether the lowest value of `parameter` is the most accurate.' }),
    flags: f.text({ help: 'What the command `compare` takes to analyse it.', of: flagsOfStudy }),
    runNames: f.of('String', 'vector')({ label: 'Runs', help: 'The names of its runs.' }),
    runs: f.of(
      { existing: 'Run', textOf: String },
      'column',
    )({
      isHidden: true,
      help: 'They may be a part of the selection.',
      of: ({ runIds }, _, { catalogue }) => Promise.all(runIds.map((id) => requireRun(catalogue, id))),
    }),
  }),
});

defineSummary({
  of: { ...COMPARISON_SUBJECT, warningsOf: ({ warnings }) => warnings },
  name: 'studies',
  group: 'Tables',
  title: 'Studies',
  help: 'Which studies the runs form: volumes, convergence, displacements, strains or magnetic orders.',
  isOffered: () => false,
  fields: (f) => ({
    studies: f.of(
      STUDY,
      'column',
    )({
      help: 'Which studies the runs form, the largest first. A run may be in several.',
      of: (chosen, _, context) => studiesOf(chosen, context),
    }),
  }),
});
