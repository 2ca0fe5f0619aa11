import { heatFluxOfRuns } from '../../resolvers/dynamics/heat-flux.js';
import { statisticsOverlay } from '../../resolvers/dynamics/overlay.js';
import { builder } from '../builder.js';
import { ComparisonType } from '../comparison/comparison.js';
import { FigureType } from '../figure.js';
import { MdQuantityType, windowArg } from './common.js';
import { heatFluxArgs, HeatFluxType } from './heat-flux.js';

builder.objectFields(ComparisonType, (t) => ({
  statisticsFigure: t.field({
    type: FigureType,
    description: 'The statistics of MD runs against time, with a panel for each quantity and a line for each run.',
    args: {
      labels: t.arg.stringList({ description: 'One for each run; their names if left out.' }),
      quantities: t.arg({
        type: [MdQuantityType],
        description: 'If left out: potential energy, conserved quantity, temperature, pressure and volume.',
      }),
      ...windowArg,
    },
    resolve: ({ runs }, options, { conquest }) => statisticsOverlay(conquest, runs, options),
  }),
  heatFlux: t.field({
    type: HeatFluxType,
    description: 'The Green-Kubo conductivity averaged over the runs, each with its own temperature and volume.',
    args: heatFluxArgs,
    resolve: ({ runs }, options, { conquest }) => heatFluxOfRuns(conquest, runs, options),
  }),
}));
