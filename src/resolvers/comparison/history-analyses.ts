// The way to convergence of one run: its figures, each with a few numbers.

import type { ScfCycle } from '../../domain/run/run.js';
import type { StepRecord } from '../../store/runs/records.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineAnalysis, defineFigure } from '../analysis/analysis.js';
import { EV, EV_PER_ANGSTROM, GPA } from '../analysis/measures.js';
import { flag, integer } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { continuedRelaxation } from './continued-relaxation.js';
import { noRelaxation, noScfHistory, relaxationHistory, scfHistory } from './history.js';

const SCF = {
  of: RUN_SUBJECT,
  group: 'Convergence',
  page: 'SCF',
  requires: (run: StoredRun): true | string => run.datasetKinds.includes('scf') || noScfHistory(run).message,
};

const RELAXATION = {
  ...SCF,
  page: 'Relaxation',
  requires: (run: StoredRun): true | string => run.datasetKinds.includes('steps') || noRelaxation(run).message,
};

defineFigure({
  ...SCF,
  name: 'scf',
  field: 'scfFigure',
  title: 'Self-consistency',
  help: 'Residual and energy at each SCF iteration or, where the log has only that, the outcome of each cycle.',
  parameters: { cycle: integer({ help: 'Only this cycle, from 1.' }) },
  figure: ({ handle, args }) => scfHistory(handle, args.cycle ?? null),
});

defineAnalysis({
  ...SCF,
  name: 'scf-summary',
  title: 'SCF cycles',
  help: 'How many SCF cycles there were, and how the last one ended.',
  result: defineResult<{ count: number; failures: number; last?: ScfCycle }>({
    name: 'ScfSummary',
    help: "Of a run's `scfCycles`.",
    fields: (f) => ({
      count: f.integer({ label: 'Cycles', help: 'How many there were.' }),
      failures: f.integer({ label: 'Not converged', help: 'How many of them did not converge.' }),
      lastIterationCount: f.integer({
        label: 'Iterations in the last cycle',
        nullable: true,
        help: 'The value for the last cycle.',
        of: ({ last }) => last?.iterationCount,
      }),
      lastResidual: f.number({
        nullable: true,
        help: 'The value for the last cycle.',
        of: ({ last }) => last?.residual,
      }),
    }),
  }),
  async run(reader) {
    const cycles = await reader.scfCycles();
    const failures = cycles.filter(({ converged }) => converged === false).length;
    return { count: cycles.length, failures, last: cycles.at(-1) };
  },
});

defineFigure({
  ...RELAXATION,
  name: 'relaxation',
  field: 'relaxationFigure',
  title: 'Relaxation',
  help: 'Energy, largest force and largest stress at each step of a relaxation.',
  parameters: {
    allVersions: flag({
      default: undefined,
      optionDefault: 'false',
      label: 'With the versions that it continues',
      help: 'Starts with the steps of the earlier versions that it continues.',
    }),
  },
  figure: async ({ handle, args }, context) =>
    (args.allVersions ? await continuedRelaxation(context, handle) : relaxationHistory(handle))!,
});

defineAnalysis({
  ...RELAXATION,
  name: 'relaxation-summary',
  title: 'Steps of this version',
  help: 'How far the energy fell in a relaxation, and the force and stress that remain.',
  result: defineResult<{ count: number; first?: StepRecord; last?: StepRecord }>({
    name: 'RelaxationSummary',
    help: "Of a run's own `steps`, without those of earlier versions.",
    fields: (f) => ({
      count: f.integer({ label: 'Geometries', help: 'How many there are.' }),
      energyChange: f.number({
        unit: EV,
        decimals: 6,
        nullable: true,
        help: 'The last energy minus the first energy.',
        of: ({ first, last }) => (last?.energy ?? NaN) - (first?.energy ?? NaN),
      }),
      lastMaxForce: f.number({
        unit: EV_PER_ANGSTROM,
        nullable: true,
        help: 'The largest component.',
        of: ({ last }) => last?.maxForce,
      }),
      lastMaxStress: f.number({
        unit: GPA,
        nullable: true,
        help: 'The largest component.',
        of: ({ last }) => last?.maxStress,
      }),
    }),
  }),
  async run(reader) {
    const steps = await reader.steps();
    return { count: steps.length, first: steps.at(0), last: steps.at(-1) };
  },
});
