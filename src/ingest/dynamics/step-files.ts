import { MD_QUANTITIES } from '../../domain/dynamics/quantities.js';
import { StepTable, type StepTableRecord } from '../../domain/dynamics/step-table.js';
import { FLUX_COLUMNS } from '../../domain/dynamics/trajectory.js';
import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { fromUnit } from '../../domain/units.js';
import { warningAt, type Report } from '../../formats/dynamics/faults.js';
import { fluxRows, statsHeader, statsRows, type StatsLayout, type StatsRow } from '../../formats/dynamics/md-rows.js';
import type { Scanner } from '../../formats/text/scanner.js';
import type { RunReading } from '../subject.js';
import { ensembleWith, lastEnsembleOf } from './ensemble.js';
import { readGrowingFile } from './growing-file.js';
import type { TableRow } from './table-writer.js';

function singleColumns(names: readonly string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [name, 1]));
}

const STATS_WIDTHS = singleColumns(MD_QUANTITIES);

function tableRowOf({ step, layout, values }: StatsRow): TableRow {
  const ordered = MD_QUANTITIES.map((quantity) => {
    const value = values[layout.indexOf(quantity)] ?? NaN;
    return quantity === 'PRESSURE' ? fromUnit(value, 'GPA') : value;
  });
  return { step, widths: STATS_WIDTHS, values: ordered };
}

/**
 * `before` is the ensemble of what precedes the scanner's place. A row that has lost a number can pass for one of
 * another ensemble, so the first row of a new ensemble waits for the next, and is left out if that does not follow it.
 */
function* tableRows(
  scanner: Scanner,
  report: Report,
  header: StatsLayout | null,
  before: string | null,
): Generator<TableRow> {
  let waiting: { row: StatsRow; ensemble: string; change: Diagnostic } | undefined;
  for (const row of statsRows(scanner, report, header)) {
    const ensemble = ensembleWith(row.layout);
    if (waiting?.ensemble === ensemble) {
      report(waiting.change);
      yield tableRowOf(waiting.row);
      before = ensemble;
    } else if (waiting) {
      const message = `The row has the columns of ${waiting.ensemble}, unlike those around it. It is left out.`;
      report({ ...waiting.change, severity: 'ERROR', code: 'MALFORMED_FILE', message });
    }
    waiting = undefined;
    if ((before ??= ensemble) === ensemble) yield tableRowOf(row);
    else {
      const message = `The columns change from those of ${before} to those of ${ensemble} at step ${row.step}. Take means and the drift on one side of it.`;
      waiting = { row, ensemble, change: warningAt(scanner, 'ENSEMBLE_CHANGED', message) };
    }
  }
  if (!waiting) return;
  report(waiting.change);
  yield tableRowOf(waiting.row);
}

export async function readStats(
  reading: RunReading,
  previous?: StepTableRecord | null,
): Promise<StepTableRecord | null> {
  const file = reading.folder.file('md.stats');
  if (!file) return null;
  return readGrowingFile(reading, file, previous, async (scanner, report, earlier) => {
    const header = statsHeader(file);
    if (header?.includes(null)) {
      const message = `The heading of column ${header.indexOf(null) + 2} is not one that CONQUEST writes, so the column is left out.`;
      reading.diagnostics.warning('UNKNOWN_COLUMN', message, { file: file.name });
    }
    const ensemble = earlier ? await lastEnsembleOf(new StepTable(earlier)) : header && ensembleWith(header);
    return tableRows(scanner, report, header, ensemble);
  });
}

/** A row with a lost component is left out whole, which leaves a gap in time. */
export async function readFlux(
  reading: RunReading,
  previous?: StepTableRecord | null,
): Promise<StepTableRecord | null> {
  const file = reading.folder.file('md.heatflux');
  if (!file) return null;
  const widths = singleColumns(FLUX_COLUMNS);
  return readGrowingFile(reading, file, previous, function* (scanner, report) {
    for (const { step, flux } of fluxRows(scanner, report)) {
      if (!flux.some(Number.isNaN)) yield { step, widths, values: flux };
    }
  });
}
