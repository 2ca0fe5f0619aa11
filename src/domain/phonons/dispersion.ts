import { BrillouinZone, describePath } from '../brillouin-zone/brillouin-zone.js';
import { badInput, UserError } from '../errors.js';
import { add, norm, scale, subtract, type Vector } from '../math/vector.js';
import { instabilityNotes } from './mesh.js';
import type { Phonons } from './phonons.js';
import { FREQUENCY_UNITS, type FrequencyUnit } from './units.js';

export interface DispersionPoint {
  /** Along the path, in 1/bohr. It stands still at a break. */
  readonly distance: number;
  readonly q: Vector;
  readonly label: string | null;
  /** In the dispersion's unit. */
  readonly frequencies: Float64Array;
}

export interface Dispersion {
  readonly unit: FrequencyUnit;
  readonly path: string;
  /** Each straight line has both its ends, since a polar crystal's frequencies jump at Γ. */
  readonly lines: readonly (readonly DispersionPoint[])[];
  readonly notes: readonly string[];
}

const USUAL_POINTS = 400;
/** Points times the cube of the modes, which takes a few seconds. */
const USUAL_WORK = 1e9;

export function dispersionOf(
  phonons: Phonons,
  { unit, path, points }: { unit: FrequencyUnit; path?: string | null; points?: number | null },
): Dispersion {
  if (phonons.isMolecule) throw new UserError('NOT_AVAILABLE', 'A molecule has modes, but no dispersion.');
  const zone = new BrillouinZone(phonons.primitive.cell!.vectors);
  const corners = path ? zone.path(path) : zone.standardPath(phonons.vacuum);
  if (corners.length === 0) throw badInput('No line of the standard path lies along the atoms. Give a `path`.');
  const spans = corners.map(([from, to]) => subtract(to.cartesian, from.cartesian));
  const count = points ?? Math.min(USUAL_POINTS, USUAL_WORK / phonons.modeCount ** 3);
  const spacing = spans.reduce((sum, span) => sum + norm(span), 0) / count;
  const { factor } = FREQUENCY_UNITS[unit];
  let start = 0;
  const lines = corners.map(([from, to], line) => {
    const span = spans[line];
    const steps = Math.max(1, Math.round(norm(span) / spacing));
    const along = Array.from({ length: steps + 1 }, (_, step) => {
      const q = add(from.cartesian, scale(span, step / steps));
      const label = step === 0 ? from.label : step === steps ? to.label : null;
      const frequencies = phonons.frequencies(q, span).map((frequency) => frequency * factor);
      return { distance: start + norm(span) * (step / steps), q, label, frequencies };
    });
    start += norm(span);
    return along;
  });
  const notes = instabilityNotes(lines.flat().map(({ frequencies }) => frequencies[0] / factor));
  return { unit, path: describePath(corners), lines, notes };
}
