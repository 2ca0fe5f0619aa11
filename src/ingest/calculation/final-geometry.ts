import type { Geometry } from '../../formats/conquest/coordinates.js';
import type { LogStep } from '../../formats/conquest/log/record.js';
import { lastXsfFrames, type XsfFrame } from '../../formats/conquest/trajectory.js';
import { LOG_TOLERANCE, samePlacement, type Placement } from './compare-geometry.js';
import { forEachFrame, placementOf, readRestartFile, readUpdatedAtoms, type FrameReading } from './frames.js';
import { geometryOfTable, readPdb, type GeometryReading } from './initial-geometry.js';
import { readIfPresent } from './run-files.js';
import { flagOf } from './settings.js';

type FinalReading = FrameReading & GeometryReading;

export interface Located<T extends Placement = Placement> {
  readonly placement: T;
  readonly file: string;
}

/** The last positions that CONQUEST wrote to restart from. It writes them before it computes their energy. */
export function readRestartGeometry(reading: FinalReading, isMd: boolean): Located<Geometry> | null {
  if (flagOf(reading.settings, 'IO.PdbOut', false)) {
    const placement = readIfPresent(reading, 'output.pdb', (file) => readPdb(file, reading));
    const atomCount = reading.initial?.geometry.speciesIndices.length;
    const fits = placement && placement.speciesIndices.length === (atomCount ?? placement.speciesIndices.length);
    return fits ? { placement, file: 'output.pdb' } : null;
  }
  for (const file of isMd ? ['coord_next.dat', 'md.position'] : ['coord_next.dat']) {
    const placement = readRestartFile(reading, file);
    if (placement) return { placement, file };
  }
  return null;
}

/** For a folder without a restart file: the last frame of a trajectory, with its step where it is numbered. */
export function readLastFrame(
  reading: FinalReading,
  isMd: boolean,
  atomCount: number,
): (Located & { step: number | null }) | null {
  const updated = isMd ? undefined : readUpdatedAtoms(reading, 1).frames.at(-1);
  if (updated) return { placement: updated, file: 'UpdatedAtoms.dat', step: null };
  const last: XsfFrame[] = [];
  forEachFrame(
    reading,
    'trajectory.xsf',
    (file) => lastXsfFrames(file, 1, atomCount),
    (frame) => (last[0] = frame),
  );
  if (last[0]?.positions.length !== 3 * atomCount) return null;
  const placement = reading.diagnostics.attempt('trajectory.xsf', () => placementOf(last[0]));
  return placement && { placement, file: 'trajectory.xsf', step: last[0].step };
}

/**
 * The positions of the last step of a run that finished. The restart file has them unless it was copied in or left
 * by another run, which the step's own frame or the log's table shows.
 */
export function placeLastStep(
  reading: FinalReading,
  step: LogStep,
  frame: Placement | undefined,
  restart: Located | null,
  atomCount: number,
): Placement | null {
  const { log, diagnostics } = reading;
  const table = log?.laterAtoms?.step === step ? log.laterAtoms.table : null;
  const fits = log && table?.speciesIndices.length === atomCount;
  const logged = fits ? diagnostics.attempt(log.file, () => geometryOfTable(table)) : null;
  const canCompare = restart && restart.file !== 'output.pdb';
  const isStale = frame
    ? canCompare && !samePlacement(restart.placement, frame)
    : canCompare &&
      logged &&
      restart.placement.cell.isOrthorhombic &&
      !samePlacement(logged, restart.placement, LOG_TOLERANCE);
  if (restart && isStale) {
    const message =
      "This file does not have the positions of the log's last step, so it is left out. Is it from another run?";
    diagnostics.warning('STALE_FILE', message, { file: restart.file });
  }
  if (restart && !isStale && (canCompare || !frame)) return restart.placement;
  if (frame) return frame;
  const last = step.move === 'MD' ? readLastFrame(reading, true, atomCount) : null;
  if (last && last.step === step.iteration) return last.placement;
  if (logged) {
    const message = 'The final structure comes from the log, which gives four decimals of a bohr.';
    diagnostics.warning('STRUCTURE_FROM_LOG', message, { file: log?.file });
  }
  return logged;
}
