import { badInput, UserError } from '../errors.js';
import type { Band, BandSet } from './band-set.js';
import { edgePoints } from './edge-points.js';
import type { KPoint, Segment } from './k-points.js';
import type { Spin } from './spin.js';

export type EdgeKind = 'VALENCE' | 'CONDUCTION';

/** The curvature of one band at one k-point, along the segment that runs from there `towards` a point. */
export interface EffectiveMass {
  readonly band: number;
  readonly spin: Spin;
  readonly kPoint: KPoint;
  readonly towards: KPoint;
  readonly edge: EdgeKind | null;
  /** In electron masses, negative at a maximum. Null where the band is straight or flat within its noise. */
  readonly mass: number | null;
  /** dE/dk in Ha·bohr. */
  readonly slope: number;
}

/** With no `band` and `kPoint`, each band at an edge of the gap, at the one k-point of each valley. */
export interface MassRequest {
  readonly band?: number | null;
  readonly kPoint?: number | null;
  readonly spin?: Spin | null;
  /** How many k-points on each side of the state are fitted. */
  readonly points?: number | null;
}

/** In Ha: states this near an edge belong to it. */
const AT_EDGE = 2e-5;
/** In Ha: a bend over the fitted points that is smaller than this is noise. */
const MIN_BEND = 1e-7;
/** The share of a segment that a fit may grow to. */
const WIDEST_FIT = 0.1;

export function effectiveMasses(bands: BandSet, request: MassRequest = {}): EffectiveMass[] {
  const { band: index = null, kPoint = null, spin, points = null } = request;
  const { segments, all } = bands.kPoints;
  if ((index === null) !== (kPoint === null)) throw badInput('Give both `band` and `kPoint`, or neither.');
  if (points !== null && !(points >= 1)) throw badInput('`points` has to be at least 1.');
  if (!segments || all[0].distance === null)
    throw new UserError('NOT_AVAILABLE', 'Effective masses need a path of k-points whose lengths are known.');
  const along = (band: Band, k: number, edge: EdgeKind | null): EffectiveMass[] =>
    segments
      .filter(({ first, last }) => k >= first && k <= last && last - first >= 2)
      .map((segment) => ({ band: band.index, spin: band.spin, edge, ...fitAlong(band, all, segment, k, points ?? 1) }));
  if (index !== null && kPoint !== null)
    return bands
      .bands({ indices: [index], spin })
      .flatMap((band) => along(band, bands.kPoints.point(kPoint).index - 1, null));

  const gap = bands.gap(spin ?? 'TOTAL');
  return (['VALENCE', 'CONDUCTION'] as const).flatMap((kind) => {
    const edge = kind === 'VALENCE' ? gap?.valence : gap?.conduction;
    if (!edge) return [];
    const reach = Math.min(AT_EDGE, gap!.energy / 2);
    return bands.bands({ spin, min: edge.energy - reach, max: edge.energy + reach }).flatMap((band) => {
      const depths = band.energies.map((energy) => Math.abs(energy - edge.energy));
      return edgePoints(depths, bands.kPoints, reach).flatMap((k) => along(band, k, kind));
    });
  });
}

/** Where −k is k again, time reversal makes the bands even, unless two of them cross there. */
function isEvenAbout({ fractional, label }: KPoint): boolean {
  return label === 'Γ' || (fractional?.every((value) => Math.abs(2 * value - Math.round(2 * value)) < 1e-6) ?? false);
}

/** A parabola through the point itself, by least squares over its neighbours. */
function fitAlong(
  band: Band,
  all: readonly KPoint[],
  segment: Segment,
  k: number,
  points: number,
): Pick<EffectiveMass, 'kPoint' | 'towards' | 'mass' | 'slope'> {
  const [{ energies }, { first, last }] = [band, segment];
  const direction = k === last ? -1 : 1;
  const isEnd = k === first || k === last;
  const rise = (steps: number): number => energies[k + direction * steps] - energies[k];
  // Two steps rise four times as much as one on a parabola, and twice as much on the straight flank of a crossing.
  const isEven = isEnd && isEvenAbout(all[k]) && rise(2) / rise(1) > 2.8;
  const reach = isEnd && !isEven ? 2 * points : points;
  let [x2, x3, x4, xy, x2y] = [0, 0, 0, 0, 0];
  for (let at = Math.max(first, k - reach); at <= Math.min(last, k + reach); at++) {
    const x = direction * (at - k);
    [x2, x3, x4, xy, x2y] = [x2 + x ** 2, x3 + x ** 3, x4 + x ** 4, xy + x * rise(x), x2y + x ** 2 * rise(x)];
  }
  const bend = isEven ? x2y / x4 : (x2 * x2y - x3 * xy) / (x2 * x4 - x3 ** 2);
  const step = (all[last].distance! - all[first].distance!) / (last - first);
  const slope = isEven ? 0 : (xy - bend * x3) / x2;
  const isBent = Math.abs(bend) * reach ** 2 >= MIN_BEND;
  // On a fine path a heavy band does not rise above the noise within so few steps.
  if (!isBent && Math.abs(slope) * reach < MIN_BEND && 2 * reach <= WIDEST_FIT * (last - first))
    return fitAlong(band, all, segment, k, 2 * points);
  return {
    kPoint: all[k],
    towards: all[direction > 0 ? last : first],
    mass: step > 0 && isBent ? step ** 2 / (2 * bend) : null,
    slope: step === 0 ? 0 : slope / step,
  };
}
