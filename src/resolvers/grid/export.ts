import * as v from 'valibot';
import { GRID_FORMATS } from '../../formats/grid/formats.js';
import { notesOnWriting, writeGrid } from '../../formats/grid/write.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import type { Limits } from '../limits.js';
import { defineOperation, parseArgs } from '../recipes/operation.js';
import { SHAPE } from './arguments.js';
import type { GridHandle } from './handle.js';
import { checkLayout, laidOut, type Layout } from './layout.js';
import { GRID } from './stored.js';

const EXPORT = v.object({
  format: v.picklist(GRID_FORMATS),
  repeats: v.nullish(SHAPE, [1, 1, 1]),
  stride: v.nullish(SHAPE, [1, 1, 1]),
});

export type GridExport = v.InferInput<typeof EXPORT>;

const gridContent = defineOperation({
  name: 'grid.export',
  inputs: [GRID],
  args: EXPORT,
  output: CONTENT,
  run([grid], layout, { limits }) {
    const written = laidOut(grid, layout, limits);
    return () => writeGrid(written, layout.format);
  },
});

export async function downloadOfGrid(grid: GridHandle, choice: GridExport, limits: Limits): Promise<Download> {
  const content = gridContent([grid.recipe], choice);
  const outline = await grid.outline();
  checkLayout(outline, parseArgs(EXPORT, choice) as Layout, limits);
  const name = `${await grid.stem()}.${choice.format.toLowerCase()}`;
  return new Download(name, content, notesOnWriting(outline, choice.format));
}
