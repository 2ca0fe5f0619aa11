import type { GridQuantity } from '../../domain/grid/charge-grid.js';
import { badInput } from '../../domain/errors.js';
import { norm } from '../../domain/math/vector.js';
import { runningMean } from '../../domain/potential/macroscopic-average.js';
import { listToUnit } from '../../domain/units.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { AXIS_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM } from '../analysis/measures.js';
import { choice, number } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { plainUnit } from '../grid/profiles.js';
import { DENSITIES_GROUP } from '../grid/subject.js';

interface MacroscopicAverage {
  readonly title: string;
  readonly axis: number;
  readonly quantity: GridQuantity;
  readonly positions: Float64Array;
  readonly planarAverage: Float64Array;
  readonly values: Float64Array;
}

const PERIOD = { unit: ANGSTROM, min: 0.01, max: 1000 };

defineAnalysis({
  ...DENSITIES_GROUP,
  name: 'macroscopic-average',
  page: 'Macroscopic average',
  title: 'Macroscopic average',
  help: "A grid's planar average, smoothed over the period of the crystal's layers.",
  parameters: {
    axis: choice(AXIS_ENUM, { required: true, optionDefault: 'c', help: 'The cell vector across the layers.' }),
    period: number({
      ...PERIOD,
      required: true,
      start: () => '2',
      help: 'The distance after which the layers repeat.',
    }),
    secondPeriod: number({ ...PERIOD, help: 'The period of the second material, at an interface.' }),
  },
  isOffered: async (grid) => !(await grid.geometry()).cell.periodic.includes(false) && grid.isComplete(),
  result: defineResult<MacroscopicAverage>({
    name: 'MacroscopicAverage',
    help: 'After Baldereschi, Baroni and Resta, Phys. Rev. Lett. 61, 734 (1988).',
    hasNotes: true,
    figure: { help: 'Both averages against the positions.' },
    fields: (f) => ({
      positions: f.column({ unit: ANGSTROM, label: 'Distance', help: "Along the axis, from the grid's origin." }),
      planarAverage: f.column({ unit: plainUnit, help: 'The mean over each plane.' }),
      values: f.column({ unit: plainUnit, label: 'Macroscopic average', help: 'Its mean over each period in turn.' }),
    }),
  }),
  async run(grid, { axis, period, secondPeriod }) {
    if (!grid.cell.periodic[axis]) throw badInput('A macroscopic average needs a grid that repeats along `axis`.');
    await grid.requireComplete('A macroscopic average');
    const { positions, values: planarAverage } = await grid.planarAverage(axis);
    const step = norm(grid.steps[axis]);
    const once = runningMean(planarAverage, period / step);
    const values = secondPeriod == null ? once : runningMean(once, secondPeriod / step);
    return { title: grid.title, axis, quantity: grid.quantity, positions, planarAverage, values };
  },
  draw({ title, axis, quantity, positions, planarAverage, values }) {
    const x = listToUnit(positions, 'ANGSTROM');
    const series = [
      { label: 'Planar average', x, y: planarAverage },
      { label: 'Macroscopic average', x, y: values },
    ];
    const distance = { label: `Distance along ${'abc'[axis]}`, unit: 'Å' };
    return { title, panels: [{ type: 'lines', x: distance, y: quantity, series }] };
  },
});
