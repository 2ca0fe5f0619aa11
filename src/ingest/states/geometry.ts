import type { Shape } from '../../domain/grid/geometry.js';
import { vectorOf } from '../../domain/math/vector.js';
import type { Cell } from '../../domain/structure/cell.js';
import type { Structure } from '../../domain/structure/structure.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { Scanner } from '../../formats/text/scanner.js';
import { LOG_TOLERANCE, samePlacement } from '../calculation/compare-geometry.js';
import { readRestartFile } from '../calculation/frames.js';
import { readIfPresent } from '../calculation/run-files.js';
import { flagOf } from '../calculation/settings.js';
import type { RunReading } from '../subject.js';

const AXES = ['X', 'Y', 'Z'];
const BLOCK_FILES = ['hilbert_make_blk.dat', 'raster_make_blk.dat', 'make_blk.dat'];
const MAX_POINTS = 8192;

/** Why the coefficients may be of other positions than the final structure's; null if they are of those. */
export function geometryProblemOf({ folder, calculation }: RunReading, structure: Structure): string | null {
  const { run, log, settings } = calculation;
  if (run.kind !== 'STATIC') {
    if (log?.finished && structure.energy !== null) return null;
    return 'The atoms moved, and no finished log shows that the coefficients belong to the final structure.';
  }
  if (log) {
    const isOrderN = /^ordern/i.test(run.parameters.text('DM.SolutionMethod') ?? '');
    if (!isOrderN && (log.finished || log.lastResult)) return null;
    return `The run in ${log.file} wrote no states, so the coefficients are from an earlier run, perhaps with another geometry.`;
  }
  const fractional = flagOf(settings, 'IO.FractionalAtomicCoords', true);
  const quiet = { folder, settings, fractional, initial: null, diagnostics: new Diagnostics() };
  const written = readRestartFile(quiet, 'coord_next.dat');
  if (!written || samePlacement(written, { cell: structure.cell!, positions: structure.positions }, LOG_TOLERANCE))
    return null;
  return 'The coordinates are not those that CONQUEST wrote to coord_next.dat, so the coefficients belong to another geometry.';
}

/** CONQUEST takes the next multiple of 4 that has no prime factor above 5. */
function pointsAbove(least: number): number {
  for (let points = 4 * Math.floor(least / 4) + 4; points < MAX_POINTS; points += 4) {
    let rest = points;
    for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return points;
  }
  return MAX_POINTS;
}

/** The run's integration grid: from its file of blocks, else as CONQUEST works it out from the input. */
export function gridShapeOf({ folder, calculation: { run } }: RunReading, cell: Cell): Shape {
  const { parameters } = run;
  const isValid = (shape: Shape): boolean => shape.every((count) => Number.isInteger(count) && count > 0);
  for (const name of BLOCK_FILES) {
    const shape = readIfPresent({ folder, diagnostics: new Diagnostics() }, name, (file) => {
      const scanner = new Scanner(file);
      scanner.nextContentLine();
      return vectorOf((axis) => scanner.integer() * (parameters.number(`Grid.InBlock${AXES[axis]}`) ?? 4));
    });
    if (shape && isValid(shape)) return shape;
  }
  const given = vectorOf((axis) => parameters.number(`Grid.PointsAlong${AXES[axis]}`) ?? 0);
  if (isValid(given)) return given;
  const cutoff = Math.abs(parameters.number('Grid.GridCutoff') ?? 50);
  const spacing = Math.max(parameters.number('Grid.GridSpacing') ?? 0, 0) || Math.PI / Math.sqrt(2 * cutoff);
  const { lengths } = run.initial?.cell ?? cell;
  return vectorOf((axis) => pointsAbove(lengths[axis] / spacing));
}
