import { MD_QUANTITIES } from '../../domain/dynamics/quantities.js';
import type { StepTableRecord } from '../../domain/dynamics/step-table.js';
import { FLUX_COLUMNS } from '../../domain/dynamics/trajectory.js';
import { fromUnit } from '../../domain/units.js';
import { fluxRows, statsHeader, statsRows } from '../../formats/dynamics/md-rows.js';
import type { RunReading } from '../subject.js';
import { readGrowingFile } from './growing-file.js';

function singleColumns(names: readonly string[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [name, 1]));
}

export async function readStats(
  reading: RunReading,
  previous?: StepTableRecord | null,
): Promise<StepTableRecord | null> {
  const file = reading.folder.file('md.stats');
  if (!file) return null;
  const widths = singleColumns(MD_QUANTITIES);
  return readGrowingFile(reading, file, previous, function* (scanner, report) {
    const header = statsHeader(file);
    if (header?.includes(null)) {
      const message = `The heading of column ${header.indexOf(null) + 2} is none that CONQUEST writes, so it is left out.`;
      reading.diagnostics.warning('UNKNOWN_COLUMN', message, { file: file.name });
    }
    for (const { step, layout, values } of statsRows(scanner, report, header)) {
      const ordered = MD_QUANTITIES.map((quantity) => {
        const value = values[layout.indexOf(quantity)] ?? NaN;
        return quantity === 'PRESSURE' ? fromUnit(value, 'GPA') : value;
      });
      yield { step, widths, values: ordered };
    }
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
