import { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { boundedCell, countOf, describeShape, type Shape } from '../../domain/grid/geometry.js';
import { EMPTY_SUMMARY, summarise } from '../../domain/grid/summary.js';
import type { GridValues } from '../../domain/grid/values.js';
import { matrixOf, type Matrix } from '../../domain/math/matrix.js';
import { norm, scale, subtract, vectorOf, type Vector } from '../../domain/math/vector.js';
import type { Cell } from '../../domain/structure/cell.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import { BOHR_PER_ANGSTROM, cutShort, readVector } from '../structure/reading.js';
import { xsfFrames } from '../structure/xsf/read.js';
import { Scanner } from '../text/scanner.js';
import { cellAt } from './cube.js';
import { planesInMemory, type PlaneStore, type PlaneWriter } from './plane-store.js';
import { XSF_GRID_START } from './recognise.js';
import { ValueReader } from './value-reader.js';

/** A data grid as the file has it: from one end of each span to the other. */
interface DataGrid {
  readonly counts: Shape;
  readonly origin: Vector;
  readonly spans: Matrix;
  readonly values: GridValues;
  /** For each axis, whether the last plane has the values of the first. */
  readonly repeats: readonly boolean[];
}

/** Of the largest value: by how much two planes may differ through rounding. */
const SAME_VALUE = 1e-4;
/** In bohr. */
const SAME_SPAN = 2e-3;

/** Hands the planes to `writer`, and gives `repeats`. */
function readPlanes(reader: ValueReader, [nx, ny, nz]: Shape, writer: PlaneWriter): boolean[] {
  const [first, later] = [new Float64Array(nx * ny), new Float64Array(nx * ny)];
  const differences = [0, 0, 0];
  const compare = (axis: number, a: number, b: number): void => {
    if (Math.abs(a - b) > differences[axis]) differences[axis] = Math.abs(a - b);
  };
  let summary = EMPTY_SUMMARY;
  for (let k = 0; k < nz; k++) {
    const plane = reader.read(k === 0 ? first : later);
    writer.append(plane);
    summary = summarise(plane, summary);
    for (let j = 0; j < ny; j++) compare(0, plane[j * nx], plane[j * nx + nx - 1]);
    for (let i = 0; i < nx; i++) compare(1, plane[i], plane[(ny - 1) * nx + i]);
  }
  first.forEach((value, at) => compare(2, value, later[at]));
  const tolerance = SAME_VALUE * Math.max(-(summary.min ?? 0), summary.max ?? 0);
  return differences.map((difference) => difference <= tolerance);
}

function readDataGrid(scanner: Scanner, diagnostics: Diagnostics, store: PlaneStore): DataGrid {
  const nextHeaderRow = (): void => {
    if (!scanner.nextRow()) cutShort(scanner, "the file ends inside a data grid's header");
  };
  const readLengths = (what: string): Vector => {
    nextHeaderRow();
    return scale(readVector(scanner, what), BOHR_PER_ANGSTROM);
  };
  nextHeaderRow();
  const counts = vectorOf(() => scanner.integer('a count of points'));
  if (counts.some((count) => count < 2)) scanner.fail('a data grid needs at least 2 points along each axis.');
  const origin = readLengths('a coordinate of the origin');
  const spans = cellAt(
    scanner,
    matrixOf(() => readLengths('a component of a spanning vector')),
  ).vectors;
  const count = countOf(counts);
  const reader = new ValueReader(scanner, count, `the data grid promises ${describeShape(counts)} = ${count} values`);
  const writer = store(counts, 0);
  const repeats = readPlanes(reader, counts, writer);
  reader.finish(diagnostics);
  return { counts, origin, spans, values: writer.values, repeats };
}

function isLatticeVector(cell: Cell, span: Vector): boolean {
  const fractional = cell.toFractional(span);
  return norm(subtract(span, cell.toCartesian(vectorOf((axis) => Math.round(fractional[axis]))))) < SAME_SPAN;
}

/**
 * Along a lattice vector the last plane repeats the first, and is dropped. A box around a molecule keeps every point,
 * does not repeat, and has a cell one step longer than its span.
 */
function gridOf(
  name: string,
  data: DataGrid,
  structure: Structure | null,
  scanner: Scanner,
  diagnostics: Diagnostics,
): ChargeGrid {
  const { counts, origin, spans, values, repeats } = data;
  const lattice = structure?.cell;
  const isClosed = spans.map((span) =>
    lattice ? isLatticeVector(lattice, span) : !structure && repeats.every(Boolean),
  );
  if (isClosed.some((closed, axis) => closed && !repeats[axis])) {
    const message = `The grid ${name} spans the cell, but its last planes do not repeat its first, as XSF requires. They are dropped; if its writer left the repeats out, the points are slightly misplaced.`;
    diagnostics.warning('GRID_ENDS_DIFFER', message, { file: scanner.file });
  }
  const shape = vectorOf((axis) => counts[axis] - (isClosed[axis] ? 1 : 0));
  const vectors = matrixOf((axis) => scale(spans[axis], shape[axis] / (counts[axis] - 1)));
  const cell = boundedCell(cellAt(scanner, vectors), (axis) => isClosed[axis]);
  return new ChargeGrid({ name, shape, cell, origin, structure, real: values });
}

/** The three-dimensional data grids of an XSF file. One is named `stem`; several add their own names to that. */
export function parseXsfGrids(
  file: InputFile,
  stem: string,
  diagnostics: Diagnostics,
  species?: ReadonlyMap<number, string>,
  store = planesInMemory,
): ChargeGrid[] {
  const scanner = new Scanner(file);
  let structure: Structure | null = null;
  for (const frame of xsfFrames(scanner, diagnostics, { species })) structure = frame;
  const grids: ChargeGrid[] = [];
  for (let isBlockName = false; scanner.nextRow();) {
    const line = scanner.text();
    const start = isBlockName && !/^\s*BEGIN_/i.test(line) ? null : XSF_GRID_START.exec(line);
    isBlockName = /^\s*BEGIN_BLOCK/i.test(line);
    if (/^\s*(?:BEGIN_)?DATAGRID_?2D/i.test(line))
      diagnostics.warning('GRID_SKIPPED', 'A two-dimensional data grid is not read.', scanner);
    if (!start) continue;
    const name = `${stem}-${start[1].trim().slice(0, 80) || grids.length + 1}`;
    grids.push(gridOf(name, readDataGrid(scanner, diagnostics, store), structure, scanner, diagnostics));
  }
  return grids.length === 1 ? [grids[0].with({ name: stem })] : grids;
}
