import { MD_QUANTITIES } from '../../domain/dynamics/quantities.js';
import { StepTable, type StepTableRecord } from '../../domain/dynamics/step-table.js';
import { FLUX_COLUMNS } from '../../domain/dynamics/trajectory.js';
import { fromUnit } from '../../domain/units.js';
import { warningAt, type Report } from '../../formats/dynamics/faults.js';
import { fluxRows, statsHeader, statsRows, type StatsLayout } from '../../formats/dynamics/md-rows.js';
import type { Scanner } from '../../formats/text/scanner.js';
import type { RunReading } from '../subject.js';
import { ensembleWith, lastEnsembleOf } from './ensemble.js';
import { readGrowingFile } from './growing-file.js';
import type { TableRow } from './table-writer.js';

function singleColumns(names: readonly string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [name, 1]));
}

/** `before` is the ensemble of what precedes the scanner's place. */
function* tableRows(
  scanner: Scanner,
  report: Report,
  header: StatsLayout | null,
  before: string | null,
): Generator<TableRow> {
  const widths = singleColumns(MD_QUANTITIES);
  for (const { step, layout, values } of statsRows(scanner, report, header)) {
    const ensemble = ensembleWith(layout);
    if (before && before !== ensemble) {
      const message = `The columns change from those of ${before} to those of ${ensemble} at step ${step}. If a restart changed the ensemble, take means and the drift on one side of it; if not, the row is damaged.`;
      report(warningAt(scanner, 'ENSEMBLE_CHANGED', message));
    }
    before = ensemble;
    const ordered = MD_QUANTITIES.map((quantity) => {
      const value = values[layout.indexOf(quantity)] ?? NaN;
      return quantity === 'PRESSURE' ? fromUnit(value, 'GPA') : value;
    });
    yield { step, widths, values: ordered };
  }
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
      const message = `The heading of column ${header.indexOf(null) + 2} is none that CONQUEST writes, so it is left out.`;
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
