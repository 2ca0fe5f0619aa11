import { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { countOf } from '../../domain/grid/geometry.js';
import { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { parseCube, seriesNames, seriesOf } from './cube.js';
import { gridFormatOf, stemOf } from './recognise.js';
import { parseXsfGrids } from './xsf.js';

/** The grids of a cube or XSF file, in memory. */
export function readGrids(
  file: InputFile,
  diagnostics = new Diagnostics(),
  species?: ReadonlyMap<number, string>,
): ChargeGrid[] {
  const format = gridFormatOf(file);
  if (!format)
    throw new FormatError(file.name, null, 'is no cube, and no XSF file with a data grid.', 'UNKNOWN_FORMAT');
  if (format === 'XSF') return parseXsfGrids(file, stemOf(file), diagnostics, species);
  const cube = parseCube(file, diagnostics, species);
  const { shape, cell, origin, structure, series } = cube;
  const values = cube.values.read(new Float64Array(series.length * countOf(shape)));
  cube.values.finish(diagnostics);
  return seriesNames(stemOf(file), cube).map(
    (name, at) => new ChargeGrid({ name, shape, cell, origin, structure, real: seriesOf(values, at, series.length) }),
  );
}
