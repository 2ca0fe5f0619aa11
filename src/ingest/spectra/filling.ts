import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import { canFill, reservoirsOf } from '../../domain/spectra/filling.js';
import type { RunReading } from '../subject.js';
import { electronsOf, stateOfRun, type FilePlace } from './fit.js';

/** A moment that the log gives is summed on the grid, and so is off by up to this. */
const MOMENT_ERROR = 0.02;

/** Up minus down electrons where Spin.FixSpin holds them; null where nothing tells. */
function fixedMomentOf({ calculation }: RunReading, electrons: number): number | null {
  const { parameters, totalMoment } = calculation.run;
  const up = parameters.number('Spin.NeUP');
  const given = up ? 2 * up - electrons : parameters.number('Spin.Magn') || null;
  // The spins of the species' blocks override those keys, which only the result shows.
  if (totalMoment === null || (given !== null && Math.abs(given - totalMoment) < 0.5)) return given;
  const whole = Math.round(totalMoment);
  return Math.abs(totalMoment - whole) < MOMENT_ERROR ? whole : totalMoment;
}

function electronsToFill(reading: RunReading, spinCount: number): number[] | null {
  const electrons = electronsOf(reading);
  if (electrons === null) return null;
  const isFixed = spinCount === 2 && reading.calculation.run.parameters.logical('Spin.FixSpin');
  const moment = isFixed ? fixedMomentOf(reading, electrons) : null;
  return moment === null ? [electrons] : [(electrons + moment) / 2, (electrons - moment) / 2];
}

/** The bands of a file, with what the run filled them with. A count that their Fermi level rules out is not used. */
export function filledBandSet(
  reading: RunReading,
  written: Omit<BandSetRecord, 'smearing' | 'electrons' | 'state'>,
  place: FilePlace,
): BandSet {
  const { parameters } = reading.calculation.run;
  const electrons = electronsToFill(reading, written.spins.length);
  const record = {
    ...written,
    smearing: parameters.number('Diag.kT'),
    electrons,
    state: stateOfRun(reading),
  };
  const bands = new BandSet(record);
  const fits = reservoirsOf(bands.channels, electrons, false).every(
    (each) => each.bands === null || canFill(each.channels, each.bands, bands.filling),
  );
  if (fits) return bands;
  const message = `Its Fermi level does not fill the bands with the run's ${electrons!.join(' + ')} electrons, so the gap is taken at that level. Is it left from another run, or was the input changed?`;
  reading.diagnostics.warning('SPECTRUM_MISMATCH', message, place);
  return new BandSet({ ...record, electrons: null, notes: [...record.notes, `${place.file}: ${message}`] });
}
