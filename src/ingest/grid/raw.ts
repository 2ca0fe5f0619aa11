import type { ArraySink } from '../../domain/arrays/array-source.js';
import { brickRunsOf, BrickWriter, type Bricks } from '../../domain/grid/bricks.js';
import { ELECTRON_DENSITY, type GridQuantity } from '../../domain/grid/charge-grid.js';
import { StoredGrid } from '../../domain/grid/stored-grid.js';
import { vectorOf } from '../../domain/math/vector.js';
import { reportProgress } from '../../domain/progress.js';
import type { Parameters } from '../../domain/run/parameters.js';
import { FormatError } from '../../formats/format-error.js';
import { parseBlockMap, type BlockMap } from '../../formats/grid/block-map.js';
import { DENSITY_LAYOUT, type ValueLayout } from '../../formats/grid/process-file.js';
import { RawDensity } from '../../formats/grid/raw-density.js';
import type { InputFile } from '../../formats/input-file.js';
import type { RunReading } from '../subject.js';

/** What the raw files of a grid hold. */
export interface RawContent {
  /** For messages. */
  readonly noun: string;
  readonly quantity: GridQuantity;
  readonly layout: ValueLayout;
  /** From the unit of the files to that of `quantity`. */
  readonly factor: number;
}

const DENSITY: RawContent = { noun: 'density', quantity: ELECTRON_DENSITY, layout: DENSITY_LAYOUT, factor: 1 };

const LISTED = 5;
/** 80 MB. Each part of a grid takes one visit to the files that have its blocks. */
const MAX_POINTS_HELD = 1e7;

/** The one that the settings name comes first, since a folder may keep another from an earlier job. */
function blockFileNames(parameters: Parameters): string[] {
  const names = ['hilbert_make_blk.dat', 'raster_make_blk.dat', 'make_blk.dat'];
  if (parameters.logical('Grid.ReadBlocks')) return [parameters.text('IO.Blocks') ?? names[2], ...names.toReversed()];
  return /^raster/i.test(parameters.text('General.BlockAssign') ?? '') ? [names[1], ...names] : names;
}

function someOf(names: readonly string[]): string {
  return names.slice(0, LISTED).join(', ') + (names.length > LISTED ? ` and ${names.length - LISTED} more` : '');
}

/** One for each process. Their numbers have three digits, or as many as the count of processes needs. */
function processFiles(
  { folder, diagnostics }: RunReading,
  stem: string,
  present: readonly string[],
  map: BlockMap,
): InputFile[] {
  const count = map.processes.length;
  const usual = Math.max(3, String(count).length);
  const widths = present.map((name) => name.length - stem.length - 1);
  const width = widths.includes(usual) ? usual : widths[0];
  const names = map.processes.map((_, at) => `${stem}.${String(at + 1).padStart(width, '0')}`);
  const files = names.map((name) => folder.file(name));
  const missing = names.filter((_, at) => !files[at]);
  if (missing.length > 0) {
    const reason = `${someOf(missing)} ${missing.length > 1 ? 'are' : 'is'} missing: ${map.file} lists ${count} processes, and the grid needs the file of each.`;
    throw new FormatError(missing[0], null, reason, 'MISSING_FILE');
  }
  const wanted = new Set(names);
  const extra = present.filter((name) => !wanted.has(name));
  if (extra.length > 0) {
    const message = `Not read, as ${map.file} lists ${count} processes: ${someOf(extra)}. Are they left from an earlier job?`;
    diagnostics.warning('STALE_FILE', message, { file: extra[0] });
  }
  return files as InputFile[];
}

export async function bricksOf(
  density: RawDensity,
  sink: ArraySink,
  mostHeld = MAX_POINTS_HELD,
  factor = 1,
): Promise<Bricks> {
  const writer = new BrickWriter(density.shape, sink);
  for (const box of brickRunsOf(density.shape, mostHeld)) {
    reportProgress('Reading the grid', box.start[0] / density.shape[0]);
    const fill = await density.load(box);
    await writer.appendFrom(box, (part, target) => {
      fill(part, target);
      if (factor !== 1) for (let at = 0; at < target.length; at++) target[at] *= factor;
    });
  }
  density.release();
  return writer.close();
}

async function assemble(
  reading: RunReading,
  stem: string,
  present: readonly string[],
  { quantity, layout, factor }: RawContent,
): Promise<StoredGrid> {
  const { folder, calculation, diagnostics, sink } = reading;
  const { parameters, final } = calculation.run;
  const refusal = (reason: string, code?: string): FormatError => new FormatError(present[0], null, reason, code);
  const [blockFile] = blockFileNames(parameters).flatMap((name) => folder.file(name) ?? []);
  if (!blockFile)
    throw refusal(
      'its values cannot be placed, as hilbert_make_blk.dat (or raster_make_blk.dat) is missing.',
      'MISSING_FILE',
    );
  if (!final?.cell)
    throw refusal(
      "its values cannot be placed, as the run's coordinates, which give the cell, are missing.",
      'MISSING_FILE',
    );
  const inBlock = vectorOf((axis) => parameters.number(`Grid.InBlock${'XYZ'[axis]}`) ?? 4);
  if (!inBlock.every((count) => Number.isInteger(count) && count > 0))
    throw refusal(`its values cannot be placed in blocks of ${inBlock.join('×')} points (Grid.InBlockX, Y, Z).`);
  const map = parseBlockMap(blockFile);
  const density = new RawDensity(processFiles(reading, stem, present, map), map, inBlock, diagnostics, layout);
  const header = { name: stem, quantity, shape: density.shape, cell: final.cell, structure: final };
  return new StoredGrid(header, await bricksOf(density, sink, undefined, factor));
}

/** The grid of the files `stem.001`, `stem.002` and so on; null if there are none, or they cannot be read. */
export async function readRawGrid(reading: RunReading, stem: string, content = DENSITY): Promise<StoredGrid | null> {
  const { folder, diagnostics } = reading;
  const present = folder.fileNames.filter(
    (name) => name.startsWith(stem) && /^\.\d{3,}$/.test(name.slice(stem.length)),
  );
  const grid =
    present.length > 0
      ? await diagnostics.attemptAsync(present[0], () => assemble(reading, stem, present, content))
      : null;
  const { kind, status } = reading.calculation.run;
  if (grid && kind !== 'STATIC' && status !== 'COMPLETED' && status !== 'NOT_CONVERGED') {
    const message = `No finished log shows which step this ${content.noun} belongs to. It is given the last known atoms and cell.`;
    diagnostics.warning('UNMATCHED_RESULT', message, { file: present[0] });
  }
  return grid;
}
