import type { ArraySink } from '../../domain/arrays/array-source.js';
import { BrickWriter, type Bricks } from '../../domain/grid/bricks.js';
import { ELECTRON_DENSITY, type GridQuantity } from '../../domain/grid/charge-grid.js';
import { countOf } from '../../domain/grid/geometry.js';
import { Seams } from '../../domain/grid/seams.js';
import { StoredGrid } from '../../domain/grid/stored-grid.js';
import { slabsOf } from '../../domain/grid/values.js';
import type { Cell } from '../../domain/structure/cell.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import { parseCube, seriesNames, seriesOf, type CubeFile } from '../../formats/grid/cube.js';
import { withPlaneStore } from '../../formats/grid/plane-store.js';
import { gridFormatOf, stemOf } from '../../formats/grid/recognise.js';
import { parseXsfGrids } from '../../formats/grid/xsf.js';
import type { FileReading } from '../subject.js';
import { isPostProcessed, placeInRun } from './post-processed.js';

export interface GridReading extends Omit<FileReading, 'folder'> {
  /** The run's final one. */
  readonly structure: Structure | null;
  /** Whether its name is that of a charge density. */
  readonly isDensity: boolean;
  /** The names that the run's grids already have. It adds its own. */
  readonly names: Set<string>;
}

export interface GridFile {
  readonly grids: readonly StoredGrid[];
  /** Whether its grid can stand as the run's density. */
  readonly isDensity: boolean;
}

const BAND_CUBE = /Band\d+den_/;
const BAND_DENSITY: GridQuantity = { label: '|ψ|²', unit: '1/bohr³' };

/** A slab at a time, so that the memory taken does not grow with the first axis. */
async function storeValues(
  { shape, series, values }: CubeFile,
  sink: ArraySink,
  diagnostics: Diagnostics,
  seams: Seams,
): Promise<Bricks[]> {
  const writers = series.map(() => new BrickWriter(shape, sink));
  let buffer: Float64Array | undefined;
  for (const slab of slabsOf(shape)) {
    const length = series.length * countOf(slab.shape);
    const interleaved = values.read((buffer ??= new Float64Array(length)).subarray(0, length));
    for (const [at, writer] of writers.entries()) {
      const own = seriesOf(interleaved, at, series.length);
      if (at === 0) seams.append(own);
      await writer.append(own);
    }
  }
  values.finish(diagnostics);
  return Promise.all(writers.map((writer) => writer.close()));
}

/** Where the name is taken, as by the raw files that a cube was made from, the file's own is used. */
function claimName(wanted: string, { names, file }: GridReading): string {
  let name = names.has(wanted) && wanted === stemOf(file) ? file.name : wanted;
  for (let use = 2; names.has(name); use++) name = `${wanted}-${use}`;
  names.add(name);
  return name;
}

/** A cube does not say whether it repeats, so it is taken to, and the user is told where that looks wrong. */
function reportSeams(seams: Seams, { summary }: Bricks, cell: Cell, { file, diagnostics }: GridReading): void {
  const axes = seams.brokenAxes(Math.max(-(summary.min ?? 0), summary.max ?? 0)).filter((axis) => cell.periodic[axis]);
  if (axes.length === 0) return;
  const message = `Its values jump from the last plane to the first along ${axes.map((axis) => 'abc'[axis]).join(', ')}. Was it cropped? It is taken to repeat, which is then wrong at and past its faces: use \`bounded\`, or --bounded.`;
  diagnostics.info('GRID_NOT_PERIODIC', message, { file: file.name });
}

async function readCube(reading: GridReading): Promise<GridFile> {
  const { file, diagnostics, isDensity } = reading;
  const cube = parseCube(file, diagnostics, reading.species);
  const seams = new Seams(cube.shape);
  const bricks = await storeValues(cube, reading.sink, diagnostics, seams);
  const { cell, structure, coversCell } =
    isDensity || isPostProcessed(cube)
      ? placeInRun(cube, reading.structure, isDensity, file.name, diagnostics)
      : { ...cube, coversCell: false };
  if (!coversCell) reportSeams(seams, bricks[0], cell, reading);
  const isBand = isPostProcessed(cube) && BAND_CUBE.test(file.name);
  const quantity = isDensity ? ELECTRON_DENSITY : isBand ? BAND_DENSITY : undefined;
  if (isBand || (isPostProcessed(cube) && file.name.startsWith('STM'))) {
    const message =
      'The band densities and STM grids of PostProcessCQ 1.4 can be wrong by tens of percent. Prefer `bandDensity` and `stm`, which are made from the wavefunctions.';
    diagnostics.info('DOUBTFUL_GRID', message, { file: file.name });
  }
  const grids = seriesNames(stemOf(file), cube).map(
    (name, at) =>
      new StoredGrid(
        { name: claimName(name, reading), quantity, shape: cube.shape, cell, origin: cube.origin, structure },
        bricks[at],
      ),
  );
  return { grids, isDensity: isDensity && coversCell && grids.length === 1 };
}

/** Null for a file that holds no grid. */
export async function readGridFile(reading: GridReading): Promise<GridFile | null> {
  const { file, diagnostics, species, sink } = reading;
  const format = gridFormatOf(file);
  if (format !== 'XSF') return format && readCube(reading);
  const grids: StoredGrid[] = [];
  await withPlaneStore(file.name, async (store) => {
    for (const grid of parseXsfGrids(file, stemOf(file), diagnostics, species, store))
      grids.push(await StoredGrid.of(grid.with({ name: claimName(grid.name, reading) }), sink));
  });
  return grids.length > 0 ? { grids, isDensity: false } : null;
}
