import { relaxationHistory, scfHistory } from '../../resolvers/comparison/history.js';
import { continuedRelaxation } from '../../resolvers/comparison/continued-relaxation.js';
import { builder } from '../builder.js';
import { FigureType } from '../figure.js';
import { RunType } from '../run/run.js';

builder.objectFields(RunType, (t) => ({
  relaxationFigure: t.field({
    type: FigureType,
    nullable: true,
    description: 'Energy, largest force and largest stress at each of its `steps`. Null if it has none.',
    args: {
      allVersions: t.arg.boolean({ description: 'Starts with the steps of the earlier versions that it continues.' }),
    },
    resolve: (run, { allVersions }, { conquest }) =>
      allVersions ? continuedRelaxation(conquest, run) : relaxationHistory(run),
  }),
  scfFigure: t.field({
    type: FigureType,
    nullable: true,
    description:
      'Residual and energy at each SCF iteration or, where the log has only that, the outcome of each cycle. ' +
      'Null if it has no `scfCycles`.',
    args: { cycle: t.arg.int({ description: 'Only this one, from 1.' }) },
    resolve: (run, { cycle }) => scfHistory(run, cycle ?? null),
  }),
}));
