// `conquestdb convert` for grids. The readers and writers are loaded only when one is converted.

import type { Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import type { Shape } from '../../domain/grid/geometry.js';
import { describeDiagnostic } from '../../domain/run/diagnostic.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { diskFile } from '../../formats/disk-file.js';
import { gridFormatNamed } from '../../formats/grid/formats.js';
import { gridFormatOf } from '../../formats/grid/recognise.js';
import { DEFAULT_LIMITS } from '../../resolvers/limits.js';
import { perAxis, wholeNumber } from '../options.js';

interface GridExportFlags {
  readonly repeats?: Shape;
  readonly stride?: Shape;
}

function addGridExportOptions(command: Command): Command {
  return command
    .option('--repeats <a,b,c>', 'cells along each axis', perAxis)
    .option('--stride <a,b,c>', 'keep every n-th point along each axis', perAxis);
}

export interface GridConvertFlags extends GridExportFlags {
  readonly format?: string;
  readonly species?: ReadonlyMap<number, string>;
  readonly grid?: number;
}

/** The points that are in memory at once. */
const SLAB_POINTS = 1 << 20;

export function addGridConvertOptions(command: Command): Command {
  return addGridExportOptions(command).option(
    '--grid <number>',
    'this grid of a file with several, from 1',
    wholeNumber(1, 1e9),
  );
}

/** Whether OUT is to hold a grid. An XSF file is, where IN holds one. */
export function isGridConversion(input: string, output: string, { format }: GridConvertFlags = {}): boolean {
  const wanted = gridFormatNamed(format ?? output);
  return wanted === 'XSF' ? gridFormatOf(diskFile(input)) !== null : wanted !== null;
}

function chosenOf(grids: readonly ChargeGrid[], input: string, number?: number): ChargeGrid {
  const chosen = number === undefined && grids.length > 1 ? undefined : grids[(number ?? 1) - 1];
  if (chosen) return chosen;
  const list = grids.map(({ name }, at) => `\n  ${at + 1}  ${name}`).join('');
  throw badInput(`Choose a grid of ${input} with --grid NUMBER:${list}`);
}

export async function convertGrid(input: string, output: string, flags: GridConvertFlags = {}): Promise<void> {
  const [{ withPlaneStore }, { readGrids }, { notesOnWriting, writeGrid }, { laidOut }, { printNotes, writeOutput }] =
    await Promise.all([
      import('../../formats/grid/plane-store.js'),
      import('../../formats/grid/read.js'),
      import('../../formats/grid/write.js'),
      import('../../resolvers/grid/layout.js'),
      import('../write-output.js'),
    ]);
  const format = gridFormatNamed(flags.format ?? output);
  if (!format) throw badInput('A grid is written as cube, xsf or npy.');
  const diagnostics = new Diagnostics();
  await withPlaneStore(input, async (store) => {
    const whole = chosenOf(readGrids(diskFile(input), diagnostics, flags.species, store), input, flags.grid);
    const { repeats = [1, 1, 1], stride = [1, 1, 1] } = flags;
    const grid = laidOut(whole, { repeats, stride }, DEFAULT_LIMITS);
    await writeOutput(() => writeGrid(grid, format, SLAB_POINTS), output);
    printNotes([...diagnostics.all.map((each) => describeDiagnostic(each)), ...notesOnWriting(grid, format)]);
  });
}
