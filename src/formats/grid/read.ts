import { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { parseCube, seriesNames, seriesOf } from './cube.js';
import { planesInMemory } from './plane-store.js';
import { gridFormatOf, stemOf } from './recognise.js';
import { parseXsfGrids } from './xsf.js';

/** The grids of a cube or XSF file, in memory unless another `store` is given. */
export function readGrids(
  file: InputFile,
  diagnostics = new Diagnostics(),
  species?: ReadonlyMap<number, string>,
  store = planesInMemory,
): ChargeGrid[] {
  const format = gridFormatOf(file);
  if (!format)
    throw new FormatError(file.name, null, 'is no cube, and no XSF file with a data grid.', 'UNKNOWN_FORMAT');
  if (format === 'XSF') return parseXsfGrids(file, stemOf(file), diagnostics, species, store);
  const cube = parseCube(file, diagnostics, species);
  const { shape, cell, origin, structure, series } = cube;
  const writers = series.map(() => store(shape, 2));
  const plane = new Float64Array(series.length * shape[1] * shape[2]);
  for (let i = 0; i < shape[0]; i++) {
    cube.values.read(plane);
    for (const [at, writer] of writers.entries()) writer.append(seriesOf(plane, at, series.length));
  }
  cube.values.finish(diagnostics);
  return seriesNames(stemOf(file), cube).map(
    (name, at) => new ChargeGrid({ name, shape, cell, origin, structure, real: writers[at].values }),
  );
}
