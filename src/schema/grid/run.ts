import { densityOfRun, gridsOfRun } from '../../resolvers/grid/density.js';
import { builder } from '../builder.js';
import { Spin } from '../common.js';
import { RunType } from '../run/run.js';
import { ChargeGridType } from './charge-grid.js';

builder.objectFields(RunType, (t) => ({
  density: t.field({
    type: ChargeGridType,
    nullable: true,
    description:
      'From the raw chden files, else from their cubes. A cube that does not cover the cell is only in `grids`.',
    args: { spin: t.arg({ type: Spin, required: true, defaultValue: 'TOTAL' }) },
    resolve: ({ id }, { spin }, { conquest }) => densityOfRun(id, spin, conquest),
  }),
  grids: t.field({
    type: [ChargeGridType],
    description: 'Every grid stored with the run; a cube with several orbitals gives several.',
    resolve: ({ id }, _, { conquest }) => gridsOfRun(id, conquest),
  }),
}));
