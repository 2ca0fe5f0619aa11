import { BrillouinZone } from '../brillouin-zone/brillouin-zone.js';
import { badInput } from '../errors.js';
import { dot, norm, vectorOf, type Vector } from '../math/vector.js';
import { instabilityNotes } from './mesh.js';
import { GAMMA, type Phonons } from './phonons.js';
import { FREQUENCY_UNITS, type FrequencyUnit } from './units.js';

/** x, y and z of each atom of the primitive cell. */
export interface ComplexVector {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export interface Mode {
  readonly number: number;
  readonly unit: FrequencyUnit;
  readonly frequency: number;
  readonly isRigid: boolean;
  /** Like `H 93%, O 7%`: the species' shares of the kinetic energy. */
  readonly character: string;
  readonly eigenvector: ComplexVector;
  /** The eigenvector over the root of each atom's mass. */
  readonly displacements: ComplexVector;
}

export interface Modes {
  readonly q: Vector;
  readonly fractionalQ: Vector;
  readonly modes: readonly Mode[];
  readonly notes: readonly string[];
}

export interface ModeOptions {
  readonly unit: FrequencyUnit;
  readonly q?: readonly number[] | null;
  /** The name of a special point, in place of `q`. */
  readonly point?: string | null;
  readonly direction?: readonly number[] | null;
}

export function requireVector(values: readonly number[], name: string): Vector {
  if (values.length !== 3) throw badInput(`\`${name}\` takes three numbers.`);
  return vectorOf((axis) => values[axis]);
}

/** With the phase that makes its largest component real and positive. */
function withUsualPhase(re: Float64Array, im: Float64Array): ComplexVector {
  const sizes = re.map((value, at) => Math.hypot(value, im[at]));
  const largest = sizes.reduce((best, size, at) => (size > sizes[best] + 1e-9 ? at : best), 0);
  const [cos, sin] = [re[largest] / sizes[largest], im[largest] / sizes[largest]];
  return {
    real: re.map((value, at) => value * cos + im[at] * sin),
    imaginary: im.map((value, at) => value * cos - re[at] * sin),
  };
}

function characterOf({ primitive }: Phonons, { real, imaginary }: ComplexVector): string {
  const shares = primitive.species.map(({ label }) => ({ label, share: 0 }));
  for (const [at, value] of real.entries())
    shares[primitive.speciesIndices[Math.floor(at / 3)]].share += value ** 2 + imaginary[at] ** 2;
  return shares
    .filter(({ share }) => share >= 0.005)
    .sort((a, b) => b.share - a.share)
    .map(({ label, share }) => `${label} ${Math.round(100 * share)}%`)
    .join(', ');
}

export function modesAt(phonons: Phonons, { unit, q: given, point, direction }: ModeOptions): Modes {
  if (given && point) throw badInput('Give `q` or `point`, not both.');
  const { vectors: lattice } = phonons.primitive.cell!;
  const asked = point ? new BrillouinZone(lattice).point(point).cartesian : requireVector(given ?? GAMMA, 'q');
  const q = phonons.isMolecule ? GAMMA : asked;
  const fractionalQ = vectorOf((axis) => dot(q, lattice[axis]) / (2 * Math.PI));
  const isGamma = norm(vectorOf((axis) => fractionalQ[axis] - Math.round(fractionalQ[axis]))) < 1e-7;
  const { frequencies, vectors } = phonons.modes(q, direction && requireVector(direction, 'direction'));
  const rigid = isGamma ? phonons.rigidAmong(frequencies) : [];
  const unweighted = (part: Float64Array): Float64Array =>
    part.map((value, at) => value / Math.sqrt(phonons.masses[Math.floor(at / 3)]));
  const modes = Array.from(frequencies, (frequency, at): Mode => {
    const [re, im] = [vectors.re, vectors.im].map((part) => part.subarray(at * vectors.size, (at + 1) * vectors.size));
    const eigenvector = withUsualPhase(re, im);
    return {
      number: at + 1,
      unit,
      frequency: frequency * FREQUENCY_UNITS[unit].factor,
      isRigid: rigid.includes(at),
      character: characterOf(phonons, eigenvector),
      eigenvector,
      displacements: { real: unweighted(eigenvector.real), imaginary: unweighted(eigenvector.imaginary) },
    };
  });
  const notes = instabilityNotes(frequencies.filter((_, at) => !rigid.includes(at)));
  if (phonons.isPolar && isGamma && !direction)
    notes.push('The modes at Γ are listed without the LO-TO splitting, which depends on the direction of q.');
  return { q, fractionalQ, modes, notes };
}
