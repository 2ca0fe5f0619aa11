// The extremes and integrals of one grid, and of all grids of a run.

import { lostValues } from '../../domain/grid/charge-grid.js';
import { defineSummary } from '../analysis/analysis.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { densityOfRun, densityRecordOf, gridsOfRun } from './density.js';
import type { GridHandle } from './handle.js';
import { plainUnit } from './profiles.js';
import { DENSITIES_GROUP } from './subject.js';

/** A number that needs lost values is null where `nullable`, and else an error. */
function fieldsOfGrid(f: FieldMakers<GridHandle>, nullable: boolean): ResultFields<GridHandle> {
  const lost = (purpose: string, count: number): null => {
    if (nullable) return null;
    throw lostValues(purpose, count);
  };
  const extreme = (end: 'min' | 'max') => async (grid: GridHandle) => {
    const summary = await grid.summary();
    return summary[end] ?? lost(`\`${end}\``, summary.lostCount);
  };
  const integral = (sum: 'sum' | 'absoluteSum') => async (grid: GridHandle) => {
    const [summary, { voxelVolume }] = await Promise.all([grid.summary(), grid.geometry()]);
    return summary.lostCount > 0 ? lost('An integral', summary.lostCount) : summary[sum] * voxelVolume;
  };
  return {
    name: f.text({
      help: 'The name of its file, or a description of how the grid was made.',
      of: async (grid) => (await grid.outline()).name,
    }),
    shape: f.of(
      'Int',
      'vector',
    )({
      label: 'Points',
      help: 'Points along a, b and c.',
      of: async (grid) => (await grid.outline()).shape,
    }),
    integral: f.number({ nullable, help: 'The integral over the cell. It needs every value.', of: integral('sum') }),
    absoluteIntegral: f.number({ nullable, help: 'The integral of the absolute values.', of: integral('absoluteSum') }),
    min: f.number({
      nullable,
      label: 'Lowest',
      help: 'The lowest value. Lost values are ignored.',
      of: extreme('min'),
    }),
    max: f.number({
      nullable,
      label: 'Highest',
      help: 'The highest value. Lost values are ignored.',
      of: extreme('max'),
    }),
    unit: f.text({
      nullable: true,
      label: 'Unit of values',
      help: 'The unit of the values, if it is known.',
      of: async (grid) => plainUnit(await grid.outline()) || null,
    }),
    lostCount: f.integer({
      label: 'Lost values',
      help: 'Points with no value: Inf, NaN or asterisks in the file, or a division by 0.',
      of: async (grid) => (await grid.summary()).lostCount,
    }),
  };
}

defineSummary({
  ...DENSITIES_GROUP,
  name: 'density',
  aliases: ['grid'],
  page: 'Density',
  title: 'Integral and range',
  help: 'The integral and the extremes of a density or another grid.',
  isOffered: (grid) => grid.isComplete(),
  fields: (f) => fieldsOfGrid(f, false),
});

const GRID_ROW = defineResult<GridHandle>({
  name: 'GridSummary',
  help: 'The integrals and extremes of a grid. Integrals are over bohr³.',
  fields: (f) => fieldsOfGrid(f, true),
});

const ELECTRON_COUNT = defineResult<{ integral: number; expected: number | null }>({
  name: 'ElectronCount',
  help: "The number of electrons in a run's density, and the number that the run should have.",
  fields: (f) => ({
    integral: f.number({ help: 'The integral of the density over the cell, summed over both spins.' }),
    expected: f.number({
      nullable: true,
      help: "The atoms' valence charges plus General.NetCharge; null where those are not known.",
    }),
    difference: f.number({
      nullable: true,
      help: '`integral` minus `expected`.',
      of: ({ integral, expected }) => (expected === null ? null : integral - expected),
    }),
  }),
});

defineSummary({
  of: RUN_SUBJECT,
  group: DENSITIES_GROUP.group,
  name: 'grids',
  page: 'Density',
  title: 'Grids of the run',
  help: "The run's densities and other grids, with their integrals.",
  requires: async ({ id }, context) => (await gridsOfRun(id, context)).length > 0 || 'density or other grid',
  notes: async ({ id }, _, context) =>
    (await Promise.all((await gridsOfRun(id, context)).map((grid) => grid.valueNotes()))).flat(),
  fields: (f) => ({
    electronCount: f.of(ELECTRON_COUNT)({
      nullable: true,
      help: 'Null without a whole density.',
      async of({ id }, _, context) {
        const record = await densityRecordOf(id, context);
        return record?.electrons == null ? null : { integral: record.electrons, expected: record.expectedElectrons };
      },
    }),
    gridSummaries: f.of(
      GRID_ROW,
      'column',
    )({
      help: 'Each stored grid, and then the sum and the difference of two spins.',
      async of({ id }, _, context) {
        const record = await densityRecordOf(id, context);
        const spins = record?.up && record.down ? (['TOTAL', 'DIFFERENCE'] as const) : [];
        const derived = await Promise.all(spins.map((spin) => densityOfRun(id, spin, context)));
        return [...(await gridsOfRun(id, context)), ...derived];
      },
    }),
  }),
});
