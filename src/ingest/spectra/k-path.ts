import type { Vector } from '../../domain/math/vector.js';
import { numericValue } from '../../domain/run/parameters.js';
import { inferSegments, segmentsOfLines, vectorsOfSegments, type Line } from '../../domain/spectra/k-path.js';
import { K_ROUNDING, type KPointsData } from '../../domain/spectra/k-points.js';
import type { Place } from '../../formats/diagnostics.js';
import type { RunReading } from '../subject.js';

/** What a file says of its k-points. */
export interface WrittenKPoints {
  readonly kPointCount: number;
  readonly kVectors: Float64Array | null;
  readonly weights: Float64Array | null;
}

function linesOf({ calculation }: RunReading): Line[] {
  const { parameters } = calculation.run;
  const rows = (parameters.text('Diag.KpointLines') ?? '')
    .split('\n')
    .slice(0, 2 * (parameters.number('Diag.NumKptLines') ?? 1))
    .map((row) =>
      row
        .trim()
        .split(/[\s,]+/, 3)
        .map(numericValue),
    );
  if (rows.some((row) => row.length < 3 || row.includes(null))) return [];
  const points = rows.map(([x, y, z]): Vector => [x!, y!, z!]);
  return Array.from({ length: points.length >> 1 }, (_, at) => [points[2 * at], points[2 * at + 1]]);
}

/** Joins a file's k-points with the run's cell and path. The input's path counts only if it gives the file's points. */
export function placeKPoints(reading: RunReading, written: WrittenKPoints, place: Place): KPointsData {
  const { parameters, final, initial, kMesh } = reading.calculation.run;
  const { kPointCount, kVectors, weights } = written;
  const cell = (final ?? initial)?.cell ?? null;
  const placed = { kPointCount, kVectors, weights, lattice: cell?.vectors ?? null };
  if (!kMesh && parameters.logical('Diag.KspaceLines')) {
    const segments = segmentsOfLines(linesOf(reading), parameters.number('Diag.NumKpts') ?? 2, kPointCount);
    const exact = segments && cell && vectorsOfSegments(segments, cell.reciprocal);
    const agrees = !exact || !kVectors || exact.every((value, at) => Math.abs(value - kVectors[at]) < 4 * K_ROUNDING);
    if (segments && agrees) return { ...placed, kVectors: exact ?? kVectors, segments };
    const message = `Its ${kPointCount} k-points are not those of Diag.KpointLines in the run's cell, so that path is not used. Is the file left from another run?`;
    reading.diagnostics.warning('SPECTRUM_MISMATCH', message, place);
  }
  const mayBePath = kVectors && (weights?.every((weight) => weight === weights[0]) ?? true);
  return { ...placed, segments: mayBePath ? inferSegments(kVectors) : null };
}
