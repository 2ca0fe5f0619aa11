import { TRAJECTORY_KIND } from '../../domain/dynamics/trajectory.js';
import { polarisationHistory, type PolarisationHistory } from '../../domain/polarisation/history.js';
import { liesAlongAxes, polarisationNotes } from '../../domain/polarisation/notes.js';
import type { Polarisation } from '../../domain/run/log-details.js';
import { historyFigure } from '../../figures/polarisation/polarisation.js';
import { logResultsOf } from '../../store/runs/log-results.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { COULOMB_PER_SQUARE_METRE } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import type { RequestContext } from '../context.js';
import { storedTrajectory } from '../dynamics/stored.js';
import { window } from '../dynamics/subject.js';
import { logResults, needsDetail } from '../energies/stored.js';
import { runRecipe } from '../recipes/operation.js';

const unit = COULOMB_PER_SQUARE_METRE;

async function notes(run: StoredRun, _: object, context: RequestContext): Promise<string[]> {
  const reader = await context.reader(run.id);
  const cell = run.structureKeys.FINAL ? (await reader.outline('FINAL')).cell : null;
  const isTurned = cell !== null && !liesAlongAxes(cell);
  return [
    ...polarisationNotes(run, await reader.parameters()),
    ...(isTurned ? ['The components lie along the cell vectors, which here are not x, y and z.'] : []),
  ];
}

const POLARISATION = { of: RUN_SUBJECT, group: 'Energies', page: 'Polarisation', notes } as const;

defineAnalysis({
  ...POLARISATION,
  name: 'polarisation',
  aliases: ['polarization'],
  title: 'Polarisation',
  help: 'The polarisation of the last state, and its quantum.',
  requires: needsDetail('polarisation', 'The log has no polarisation. Set General.CalcPol T.'),
  result: defineResult<Polarisation>({
    name: 'Polarisation',
    help: 'Along x, y and z, in C/m². Null along an axis that was not computed.',
    hasNotes: true,
    fields: (f) => ({
      total: f.vector({ unit, hasGaps: true, decimals: 6, help: 'As CONQUEST gives it, not reduced by the quantum.' }),
      quantum: f.vector({ unit, hasGaps: true, decimals: 6, help: 'The total is known only up to multiples of it.' }),
    }),
  }),
  compute: async (run, _, context) => (await logResults(run, context)).details.polarisation!,
});

defineAnalysis({
  ...POLARISATION,
  name: 'polarisation-history',
  aliases: ['polarisation', 'polarization'],
  title: 'Polarisation at each step',
  help: 'The polarisation at each step of molecular dynamics or a relaxation, on one branch.',
  parameters: { window },
  requires: needsDetail(
    'polarisationSteps',
    'The log has no steps with a polarisation. They come from MD or a relaxation with General.CalcPol T.',
  ),
  result: defineResult<PolarisationHistory>({
    name: 'PolarisationHistory',
    help: 'The first step is as CONQUEST gives it, and each later one is on the branch nearest to the one before.',
    hasNotes: true,
    figure: { help: 'A panel for each component.' },
    fields: (f) => ({
      steps: f.integerColumn({ label: 'Step', help: 'MD steps, or those of a relaxation from 0.' }),
      times: f.column({ label: 'Time', unit: 'fs', nullable: true, help: 'Null without the times of a trajectory.' }),
      ...Object.fromEntries(
        ['x', 'y', 'z'].map((name, axis) => [
          name,
          f.column({
            label: name,
            unit,
            nullable: true,
            hasGaps: true,
            decimals: 6,
            help: 'Null if it was not computed.',
            of: ({ components }) => components[axis],
          }),
        ]),
      ),
    }),
  }),
  async run(reader, args, context) {
    const all = (await logResultsOf(reader)).details.polarisationSteps!;
    const history = polarisationHistory(all, args.window);
    const { id, kind } = reader.run;
    const hasTimes = kind === 'MD' && (await reader.datasetNames(TRAJECTORY_KIND)).length > 0;
    const trajectory = hasTimes ? await context.evaluate(storedTrajectory([runRecipe(id)], null)) : null;
    const restart = `The log starts at step ${all.steps[0]}: a restart overwrites the earlier polarisations.`;
    return {
      ...history,
      times: trajectory?.clock.timesOf(history.steps) ?? null,
      notes: kind === 'MD' && all.steps[0] > 1 ? [...history.notes, restart] : history.notes,
    };
  },
  draw: historyFigure,
});
