import { densityOfRun, densityRecordOf, gridsOfRun } from '../../resolvers/grid/density.js';
import { builder } from '../builder.js';
import { Spin } from '../common.js';
import { RunType } from '../run/run.js';
import { ChargeGridType } from './charge-grid.js';

const ElectronCountType = builder.objectRef<{ integral: number; expected: number | null }>('ElectronCount').implement({
  description: "The electrons in a run's density, against those that the run has.",
  fields: (t) => ({
    integral: t.exposeFloat('integral', { description: 'Of the density over the cell, both spins summed.' }),
    expected: t.exposeFloat('expected', {
      nullable: true,
      description: "The atoms' valence charges plus General.NetCharge; null where those are not known.",
    }),
    difference: t.float({
      nullable: true,
      description: '`integral` minus `expected`.',
      resolve: ({ integral, expected }) => (expected === null ? null : integral - expected),
    }),
  }),
});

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
  electronCount: t.field({
    type: ElectronCountType,
    nullable: true,
    description: 'Null without a whole density.',
    resolve: async ({ id }, _, { conquest }) => {
      const record = await densityRecordOf(id, conquest);
      return record?.electrons == null ? null : { integral: record.electrons, expected: record.expectedElectrons };
    },
  }),
}));
