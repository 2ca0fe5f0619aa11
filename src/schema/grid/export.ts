import { GRID_FORMATS } from '../../formats/grid/formats.js';
import { downloadOfGrid } from '../../resolvers/grid/export.js';
import { builder } from '../builder.js';
import { FileType } from '../file.js';
import { ChargeGridType } from './charge-grid.js';

export const GridFormat = builder.enumType('GridFormat', {
  values: GRID_FORMATS,
  description: 'CUBE and XSF hold six digits of each value, and NPY all. No format changes the unit of the values.',
});

builder.objectField(ChargeGridType, 'export', (t) =>
  t.field({
    type: FileType,
    description: 'As a file of any size. A lost value is NaN.',
    args: {
      format: t.arg({ type: GridFormat, required: true }),
      repeats: t.arg.intList({ description: 'Totals along a, b and c: [2, 1, 1] doubles the cell.' }),
      stride: t.arg.intList({ description: 'Keeps every n-th point along a, b and c. Each has to divide `shape`.' }),
    },
    resolve: (handle, choice, { conquest }) => downloadOfGrid(handle, choice, conquest.limits),
  }),
);
