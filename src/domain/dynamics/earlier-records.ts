import type { Parameters } from '../run/parameters.js';
import { partitionsOf } from './partitions.js';
import { RELAXATION_CLOCK } from './relaxation.js';
import type { TrajectoryRecord } from './trajectory.js';

/** As conquestdb 0.1.0 stored it. */
export type EarlierRecord = Omit<TrajectoryRecord, 'velocities' | 'partitions' | 'isRelaxation'>;

const AS_WRITTEN =
  'An earlier conquestdb stored this run, so its velocities are as CONQUEST wrote them: from version 1.1 on, half a step old. Ingest it again to correct them.';
const MEASURED_BADLY =
  'An earlier conquestdb measured those time steps, and could see changes where there were none. Ingest the run again.';

/** Fills in what the run's own facts can tell, and notes what only its files could. */
export function fromEarlierRecord(
  record: EarlierRecord,
  parameters: Parameters,
  processes: number | null,
): TrajectoryRecord {
  const { clock, atomCount } = record;
  const isMd = parameters.text('AtomMove.TypeOfRun')?.toLowerCase() === 'md';
  const isRelaxation = isMd && ['AtomMove.FIRE', 'AtomMove.QuenchMD'].some((key) => parameters.logical(key));
  const notes = clock.stretches.length > 1 ? [...clock.notes, MEASURED_BADLY] : clock.notes;
  return {
    ...record,
    ensemble: isRelaxation ? null : record.ensemble,
    clock: isRelaxation ? RELAXATION_CLOCK : { ...clock, notes },
    velocities: { halfStep: null, notes: [AS_WRITTEN] },
    partitions: partitionsOf({ parameters, processes, atomCount }),
    isRelaxation,
  };
}
