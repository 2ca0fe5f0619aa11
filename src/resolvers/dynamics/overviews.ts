// Figures of several series against time.

import * as v from 'valibot';
import type { SeriesSource } from '../../figures/dynamics/measures.js';
import { groupsFigure, statisticsFigure } from '../../figures/dynamics/series.js';
import { defineFigure } from '../analysis/analysis.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation } from '../recipes/operation.js';
import { shownOf, statisticsOf } from './series.js';
import { required, TRAJECTORY } from './stored.js';
import { DYNAMICS, hasFrames, window, type TrajectoryHandle } from './subject.js';

const GROUPS: Readonly<Record<'stress' | 'cell', Readonly<Record<string, readonly SeriesSource[]>>>> = {
  stress: {
    'Normal stress': [{ stress: [1, 1] }, { stress: [2, 2] }, { stress: [3, 3] }],
    'Shear stress': [{ stress: [1, 2] }, { stress: [1, 3] }, { stress: [2, 3] }],
  },
  cell: { 'Cell length': [{ cell: 0 }, { cell: 1 }, { cell: 2 }], Volume: [{ cell: 'VOLUME' }] },
};

type Overview = 'stats' | keyof typeof GROUPS;

const drawOverview = defineOperation({
  name: 'trajectory.figure',
  inputs: [TRAJECTORY],
  args: v.object({ what: v.picklist(['stats', 'stress', 'cell']), window: window.schema }),
  output: FIGURE,
  async run([trajectory], { what, window: steps }, context) {
    if (what === 'stats') {
      const spec = statisticsFigure(await statisticsOf(context, trajectory, steps));
      required(spec.panels[0], 'statistics in the window');
      return spec;
    }
    const groups = Object.entries(GROUPS[what]).map(async ([label, sources]) => {
      const members = await Promise.all(sources.map((source) => shownOf(context, trajectory, source, steps)));
      return { label, members: members.filter((shown) => shown !== null) };
    });
    const spec = groupsFigure(await Promise.all(groups));
    required(spec.panels[0], `${what} in the window`);
    return spec;
  },
});

function defineOverview(
  name: Overview,
  declared: {
    field: string;
    title: string;
    page?: string;
    help: string;
    requires: (handle: TrajectoryHandle) => true | string;
  },
): void {
  defineFigure({
    ...DYNAMICS,
    ...declared,
    name,
    parameters: { window },
    notes: ({ trajectory }) => trajectory.clock.notes,
    figure(outcome) {
      const { recipe, trajectory } = outcome.handle;
      (name === 'stats' ? trajectory.stats! : trajectory.frames!.table).requireRowsIn(outcome.args.window);
      return outcome.figureOf(drawOverview([recipe], { what: name, window: outcome.args.window }));
    },
  });
}

defineOverview('stats', {
  field: 'statisticsFigure',
  page: 'Statistics',
  title: 'Energies and temperature',
  help: 'Energies, conserved quantity, temperature, and pressure with volume, against time.',
  requires: ({ trajectory }) => trajectory.stats !== null || 'md.stats',
});

defineOverview('stress', {
  field: 'stressFigure',
  title: 'Stress',
  help: 'The components of the virial stress against time.',
  requires: ({ trajectory }) => trajectory.hasStress || 'stress in md.frames',
});

defineOverview('cell', {
  field: 'cellFigure',
  title: 'Cell',
  help: 'The lengths and volume of the cell against time.',
  requires: hasFrames,
});
