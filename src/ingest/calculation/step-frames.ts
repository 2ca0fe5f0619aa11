import type { Cell } from '../../domain/structure/cell.js';
import type { ConquestLog, LogStep } from '../../formats/conquest/log/record.js';
import { xsfFrames } from '../../formats/conquest/trajectory.js';
import { sameCell, samePlacement, type Placement } from './compare-geometry.js';
import { forEachFrame, framesThatFit, placementOf, readUpdatedAtoms, type FrameReading } from './frames.js';
import { flagOf } from './settings.js';

// CONQUEST appends to its trajectory files, so they may open with the frames of earlier runs. And it flushes them
// sooner than its log, so after a kill they may end with frames that the log does not have. Where it cannot be told
// which frame is which step's, the step gets none.

export type StepFrames = Map<LogStep, Placement>;

interface NumberedFrame extends Placement {
  readonly step: number;
}

function readXsf(reading: FrameReading, atomCount: number): { frames: NumberedFrame[]; isWhole: boolean } {
  const most = framesThatFit(atomCount);
  let frames: NumberedFrame[] = [];
  const isWhole = forEachFrame(reading, 'trajectory.xsf', xsfFrames, (frame) => {
    if (frame.positions.length !== 3 * atomCount) frames = [];
    else if (frames.length <= most) frames.push({ ...placementOf(frame), step: frame.step });
  });
  return { frames: frames.length > most ? [] : frames, isWhole };
}

/** Where in `frames` the log's ionic steps begin, going by their numbers; null unless that is certain. */
function xsfOffset(
  frames: readonly NumberedFrame[],
  ionic: readonly LogStep[],
  log: ConquestLog,
  startCell: Cell | undefined,
): number | null {
  const fits = (offset: number): boolean => ionic.every((step, at) => frames[offset + at]?.step === step.iteration);
  if (log.finished) return fits(frames.length - ionic.length) ? frames.length - ionic.length : null;
  const offsets = [...frames.keys()].filter(fits);
  if (log.steps.some(({ move, enthalpy }) => move === 'CELL' || enthalpy !== null)) {
    const cell = log.steps[1] === ionic[0] && ionic[0]?.enthalpy === null ? startCell : undefined;
    const starts = offsets.filter((offset) => !cell || sameCell(cell, frames[offset].cell));
    return starts.length === 1 ? starts[0] : null;
  }
  const lastStart = frames.findLastIndex(({ step }) => step === 1);
  return offsets.includes(lastStart) ? lastStart : null;
}

/** Where in `UpdatedAtoms.dat` the steps of a run that did not finish begin. */
function offsetAfterKill(frames: readonly Placement[], moves: readonly LogStep[], known: StepFrames): number | null {
  if (frames.length === moves.length) return 0;
  const anchors = moves.flatMap((step, at) => (known.has(step) ? [{ at, placement: known.get(step)! }] : []));
  if (anchors.length === 0) return null;
  const offset = frames.findLastIndex(
    (_, start) =>
      start + moves.length <= frames.length &&
      anchors.every(({ at, placement }) => samePlacement(frames[start + at], placement)),
  );
  return offset < 0 ? null : offset;
}

/**
 * The frame of each step after the start, from `UpdatedAtoms.dat` (all steps) and `trajectory.xsf` (ionic steps).
 * Null where the files end with the frames of a later run than the log's.
 */
export function matchFrames(reading: FrameReading, log: ConquestLog, atomCount: number): StepFrames | null {
  const matched: StepFrames = new Map();
  const moves = log.steps.filter(({ move }) => move === 'IONS' || move === 'CELL');
  if (moves.length === 0 || log.steps.length > framesThatFit(atomCount)) return matched;
  const updated = readUpdatedAtoms(reading, framesThatFit(atomCount));
  const spare = updated.frames.length - moves.length;
  const assign = (offset: number): StepFrames => new Map(moves.map((step, at) => [step, updated.frames[offset + at]]));
  const endsWithThisRun = log.finished && updated.isWhole && spare >= 0;
  if (endsWithThisRun && spare === 0) return assign(0);

  const ionic = moves.filter(({ move }) => move === 'IONS');
  const xsf = readXsf(reading, atomCount);
  const start = log.finished && !xsf.isWhole ? null : xsfOffset(xsf.frames, ionic, log, reading.initial?.geometry.cell);
  if (endsWithThisRun) {
    const wroteXsf = flagOf(reading.settings, 'AtomMove.WriteXSF', true) !== false && xsf.isWhole;
    return wroteXsf && start === null && xsf.frames.length > ionic.length ? null : assign(spare);
  }
  if (start !== null) ionic.forEach((step, at) => matched.set(step, xsf.frames[start + at]));
  const isAppended = flagOf(reading.settings, 'AtomMove.AppendCoords', true) !== false;
  const offset = log.finished || spare < 0 || !isAppended ? null : offsetAfterKill(updated.frames, moves, matched);
  return offset === null ? matched : assign(offset);
}
