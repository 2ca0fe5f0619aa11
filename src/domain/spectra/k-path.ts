import { apply, type Matrix } from '../math/matrix.js';
import { cross, norm, subtract, vectorAt, type Vector } from '../math/vector.js';
import { fractionalOn, K_ROUNDING, type Segment } from './k-points.js';

export type Line = readonly [Vector, Vector];

const SAME_STEP = 8 * K_ROUNDING;
const FEWEST_STEPS = 3;

/**
 * The segments that CONQUEST makes of `Diag.KpointLines`; null if they do not come to `kPointCount`. Lines that meet
 * share their point, except in early versions, which repeat it.
 */
export function segmentsOfLines(lines: readonly Line[], pointsInLine: number, kPointCount: number): Segment[] | null {
  if (lines.length === 0 || !(Number.isInteger(pointsInLine) && pointsInLine >= 2)) return null;
  const repeats = lines.length * pointsInLine === kPointCount;
  const segments: Segment[] = [];
  for (const [at, ends] of lines.entries()) {
    const meets = at > 0 && norm(subtract(ends[0], lines[at - 1][1])) < 1e-10;
    const first = at === 0 ? 0 : segments[at - 1].last + (meets && !repeats ? 0 : 1);
    segments.push({ first, last: first + pointsInLine - 1, ends, startsAtBreak: at > 0 && !meets });
  }
  return segments.at(-1)!.last === kPointCount - 1 ? segments : null;
}

/** The Cartesian k-vectors of segments with known ends. */
export function vectorsOfSegments(segments: readonly Segment[], reciprocal: Matrix): Float64Array {
  const vectors = new Float64Array(3 * (segments.at(-1)!.last + 1));
  for (const segment of segments)
    for (let k = segment.first; k <= segment.last; k++)
      vectors.set(apply(fractionalOn(segment, segment.ends!, k), reciprocal), 3 * k);
  return vectors;
}

/**
 * Finds a path in bare k-vectors: stretches of equal steps, joined or one jump apart. A mesh has such stretches too,
 * but all are parallel; so one direction counts as a path only if it is a single line that ends at Γ.
 */
export function inferSegments(vectors: Float64Array): Segment[] | null {
  const count = vectors.length / 3;
  const step = (k: number): Vector => subtract(vectorAt(vectors, k + 1), vectorAt(vectors, k));
  const endOfStretch = (first: number): number => {
    let last = first + 1;
    while (last + 1 < count && norm(subtract(step(last), step(first))) < SAME_STEP) last++;
    return last - first >= FEWEST_STEPS && norm(step(first)) > SAME_STEP ? last : -1;
  };
  const segments: Segment[] = [];
  for (let from = 0; from + 1 < count; from = segments.at(-1)!.last) {
    const first = from === 0 || endOfStretch(from) >= 0 ? from : from + 1;
    const last = first + 1 < count ? endOfStretch(first) : -1;
    if (last < 0) return null;
    segments.push({ first, last, ends: null, startsAtBreak: first > from && norm(step(from)) > SAME_STEP });
  }
  if (segments.length === 1) return [0, count - 1].some((k) => norm(vectorAt(vectors, k)) === 0) ? segments : null;
  const turns = segments.some(
    ({ first }) => norm(cross(step(first), step(0))) > 0.05 * norm(step(first)) * norm(step(0)),
  );
  const isJoined = segments.every(({ startsAtBreak }) => !startsAtBreak);
  return segments.length > 1 && (turns || isJoined) ? segments : null;
}
