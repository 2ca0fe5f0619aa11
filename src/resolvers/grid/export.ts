import { GRID_FORMATS } from '../../formats/grid/formats.js';
import { notesOnWriting, writeGrid } from '../../formats/grid/write.js';
import { defineFile } from '../analysis/analysis.js';
import { fileFormat } from '../analysis/common-parameters.js';
import { enumType } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import type { Limits } from '../limits.js';
import { defineOperation } from '../recipes/operation.js';
import type { GridHandle } from './handle.js';
import { checkLayout, laidOut, type Layout } from './layout.js';
import { counts } from './parameters.js';
import { GRID } from './stored.js';
import { DENSITIES_GROUP } from './subject.js';

const FORMAT = enumType(
  'GridFormat',
  'CUBE and XSF files keep six digits of each value, and NPY files keep all digits. No format changes the unit of the values.',
  GRID_FORMATS,
);
const WORDS = { cube: 'CUBE', cub: 'CUBE', xsf: 'XSF', npy: 'NPY' } as const;

export const gridFormat = fileFormat(FORMAT, WORDS, { default: 'CUBE', help: 'The format of the file.' });

export const EXPORT_PARAMETERS = {
  format: gridFormat,
  repeats: counts({ help: 'Cells along a, b and c: 2,1,1 doubles the cell.' }),
  stride: counts({
    help: 'Keeps every n-th point along a, b and c. Each n must divide the number of points along its axis.',
  }),
};

export type GridExport = Pick<Args<typeof EXPORT_PARAMETERS>, 'format'> & Partial<Args<typeof EXPORT_PARAMETERS>>;

const layoutOf = ({ repeats, stride }: GridExport): Layout => ({
  repeats: repeats ?? [1, 1, 1],
  stride: stride ?? [1, 1, 1],
});

export const gridContent = defineOperation({
  name: 'grid.export',
  inputs: [GRID],
  args: schemaOf(EXPORT_PARAMETERS),
  output: CONTENT,
  run([grid], args, { limits }) {
    const written = laidOut(grid, layoutOf(args), limits);
    return () => writeGrid(written, args.format);
  },
});

/** The file has `notes` beside those of the grid and of the format. */
export async function downloadOfGrid(
  grid: GridHandle,
  { format, repeats, stride }: GridExport,
  limits: Limits,
  notes: readonly string[] = [],
): Promise<Download> {
  const content = gridContent([grid.recipe], { format, repeats, stride });
  const outline = await grid.outline();
  checkLayout(outline, layoutOf({ format, repeats, stride }), limits);
  const all = new Set([...(await grid.runNotes()), ...notes, ...notesOnWriting(outline, format)]);
  return new Download(`${await grid.stem()}.${format.toLowerCase()}`, content, [...all]);
}

defineFile({
  ...DENSITIES_GROUP,
  name: 'density',
  aliases: ['grid'],
  field: 'export',
  page: 'Density',
  title: 'Grid file',
  help: 'The charge density, the spin density or another grid, as a file of any size. A lost value is NaN.',
  parameters: EXPORT_PARAMETERS,
  download: ({ handle, args }, { limits }) => downloadOfGrid(handle, args, limits),
});
