import { badInput, requirePositive } from '../errors.js';
import { harmonicIndex, solidHarmonics } from '../math/harmonics.js';
import type { Matrix } from '../math/matrix.js';
import { HYBRIDS, PURE_ORBITALS, SHELLS, type Orbital, type OrbitalTerm } from './orbital.js';
import { axesOf } from './orientation.js';
import { gaussian, hydrogenLike, reachOf, type Radial } from './radial.js';

const HIGHEST_N = 7;
/** In bohr. No grid resolves less, and far less would overflow. */
const MIN_SIZE = 1e-6;

interface Term {
  readonly radial: Radial;
  readonly harmonic: number;
  readonly re: number;
  readonly im: number;
}

function termsOf({ shape, mix }: Orbital): readonly OrbitalTerm[] {
  if (shape && mix) throw badInput('Give `shape` or `mix`, not both.');
  if (mix) {
    if (new Set(mix.map((term) => term.shape)).size < mix.length) throw badInput('`mix` names a shape twice.');
    if (mix.every(({ coefficient }) => coefficient === 0)) throw badInput('`mix` needs a coefficient that is not 0.');
    return mix;
  }
  const name = shape ?? 'S';
  if (isIn(SHELLS, name)) return SHELLS[name].map((each) => ({ shape: each, coefficient: 1 }));
  if (!isIn(HYBRIDS, name)) return [{ shape: name, coefficient: 1 }];
  return [
    { shape: 'S', coefficient: 1 },
    { shape: 'PZ', coefficient: Math.sqrt(HYBRIDS[name]) },
  ];
}

function isIn<T extends object>(table: T, name: PropertyKey): name is keyof T {
  return name in table;
}

function radialOf({ effectiveCharge, width }: Orbital, l: number, n: number): Radial {
  if (width != null) return gaussian(l, requirePositive(width, '`width`'));
  if (!Number.isInteger(n) || n <= l || n > HIGHEST_N)
    throw badInput(`\`n\` has to be from ${l + 1} to ${HIGHEST_N} for ${['an s', 'a p', 'a d'][l]} orbital, not ${n}.`);
  return hydrogenLike(n, l, requirePositive(effectiveCharge!, '`effectiveCharge`'));
}

/** A normalised orbital, as a function of the Cartesian displacement from its centre. */
export class OrbitalFunction {
  /** A shell has a density, but no wavefunction. */
  readonly isShell: boolean;
  readonly #terms: readonly Term[];
  readonly #axes: Matrix;
  readonly #highestL: number;
  readonly #harmonics = new Float64Array(9);
  #re = 0;
  #im = 0;
  #squares = 0;

  constructor(orbital: Orbital) {
    const terms = termsOf(orbital);
    if ((orbital.width == null) === (orbital.effectiveCharge == null))
      throw badInput('Give `effectiveCharge` for a hydrogen-like orbital or `width` for a Gaussian, and not both.');
    if (orbital.width != null && [orbital, ...terms].some(({ n }) => n != null))
      throw badInput('A Gaussian has no `n`.');
    this.isShell = isIn(SHELLS, orbital.shape ?? 'S');
    this.#axes = axesOf(orbital);
    this.#highestL = Math.max(...terms.map(({ shape }) => PURE_ORBITALS[shape][0]));
    const length = Math.hypot(...terms.map(({ coefficient }) => coefficient));
    const radials = new Map<string, Radial>();
    this.#terms = terms.map(({ shape, coefficient, phase, n: ownN }) => {
      const [l, m] = PURE_ORBITALS[shape];
      const n = ownN ?? orbital.n ?? this.#highestL + 1;
      const radial = radials.get(`${n} ${l}`) ?? radialOf(orbital, l, n);
      radials.set(`${n} ${l}`, radial);
      const [re, im] = [Math.cos, Math.sin].map((part) => (coefficient / length) * part(phase ?? 0));
      return { radial, harmonic: harmonicIndex(l, m), re, im: Math.abs(im) < 1e-15 ? 0 : im };
    });
    if (this.size < MIN_SIZE)
      throw badInput('The orbital is too small for any grid. Check its `effectiveCharge` or `width`.');
  }

  get isComplex(): boolean {
    return this.#terms.some(({ im }) => im !== 0);
  }

  get size(): number {
    return Math.max(...this.#terms.map(({ radial }) => radial.size));
  }

  /** Of the wavefunction for the power 1, and of the density for 2. */
  reach(power: number): number {
    return Math.max(...this.#terms.map(({ radial }) => reachOf(radial, power)));
  }

  density(x: number, y: number, z: number): number {
    this.#evaluate(x, y, z);
    return this.isShell ? this.#squares : this.#re * this.#re + this.#im * this.#im;
  }

  real(x: number, y: number, z: number): number {
    this.#evaluate(x, y, z);
    return this.#re;
  }

  imaginary(x: number, y: number, z: number): number {
    this.#evaluate(x, y, z);
    return this.#im;
  }

  #evaluate(x: number, y: number, z: number): void {
    const axes = this.#axes;
    const harmonics = solidHarmonics(
      this.#highestL,
      x * axes[0][0] + y * axes[0][1] + z * axes[0][2],
      x * axes[1][0] + y * axes[1][1] + z * axes[1][2],
      x * axes[2][0] + y * axes[2][1] + z * axes[2][2],
      this.#harmonics,
    );
    const r = Math.sqrt(x * x + y * y + z * z);
    const terms = this.#terms;
    this.#re = this.#im = this.#squares = 0;
    for (let at = 0, radial = 0; at < terms.length; at++) {
      const term = terms[at];
      if (at === 0 || term.radial !== terms[at - 1].radial) radial = term.radial.at(r);
      const value = radial * harmonics[term.harmonic];
      this.#re += term.re * value;
      this.#im += term.im * value;
      this.#squares += (term.re * value) ** 2;
    }
  }
}
