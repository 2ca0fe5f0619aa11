import { badInput } from '../errors.js';
import { apply, transpose, type Matrix } from '../math/matrix.js';
import { dot, norm, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { bravaisLatticeOf, type BravaisLattice } from './bravais-lattice.js';
import { ZONE_TABLES } from './special-points.js';

export interface SpecialPoint {
  /** Like Γ, X or Z₁. */
  readonly label: string;
  /** Of the standard reciprocal vectors. */
  readonly fractional: Vector;
  /** In 1/bohr with the 2π, in the frame of the cell that was given. */
  readonly cartesian: Vector;
}

/** A straight stretch of a path. The path has a break where one does not start at the end of the one before. */
export type PathLine = readonly [from: SpecialPoint, to: SpecialPoint];

/** In fractions of the reciprocal vectors: people write a third as 0.333. */
const SAME_POINT = 1e-3;

const withSubscript = (name: string): string => name.replace(/\d/, (digit) => '₀₁₂₃'[Number(digit)]);

/** The special points and the standard path of a lattice, after Setyawan and Curtarolo. */
export class BrillouinZone {
  readonly lattice: BravaisLattice;
  /** Like FCC, HEX or BCT2. */
  readonly variant: string;
  /** Γ first. */
  readonly points: readonly SpecialPoint[];
  readonly #path: string;

  /** `vectors` are any primitive vectors, in bohr. */
  constructor(vectors: Matrix) {
    this.lattice = bravaisLatticeOf(vectors);
    const { variant, path, points } = ZONE_TABLES[this.lattice.type](this.lattice.shape);
    const { reciprocal } = new Cell(this.lattice.vectors);
    this.variant = variant;
    this.#path = path;
    this.points = Object.entries<Vector>({ Γ: [0, 0, 0], ...points }).map(([name, fractional]) => ({
      label: withSubscript(name),
      fractional,
      cartesian: apply(fractional, reciprocal),
    }));
  }

  /** Lines that leave the plane of a slab, or the axis of a wire, are left out: `vacuum` has the directions across it. */
  standardPath(vacuum: readonly Vector[] = []): PathLine[] {
    const isFlat = ({ cartesian }: SpecialPoint): boolean =>
      vacuum.every((across) => Math.abs(dot(cartesian, across)) <= 1e-3 * norm(cartesian) * norm(across));
    return this.path(this.#path).filter((line) => line.every(isFlat));
  }

  /** From names like `L-G-X|K-G`, between spaces, commas or dashes. G stands for Γ, and | for a break. */
  path(text: string): PathLine[] {
    return text.split('|').flatMap((part) => {
      const corners = (part.match(/[^\s,–-]+/g) ?? []).map((name) => this.point(name));
      if (corners.length < 2 || corners.some((corner, at) => corner === corners[at - 1]))
        throw badInput('Each part of a path needs two or more points, each unlike the one before, as in L-G-X|K-G.');
      return corners.slice(1).map((corner, at): PathLine => [corners[at], corner]);
    });
  }

  point(name: string): SpecialPoint {
    const label = withSubscript(
      name
        .toUpperCase()
        .replace(/^G(AMMA)?$/, 'Γ')
        .replace('SIGMA', 'Σ'),
    );
    const found = this.points.find((point) => point.label === label);
    if (found) return found;
    const known = this.points.map((point) => point.label).join(', ');
    throw badInput(`The zone of this lattice (${this.variant}) has no point "${name}". Choose from ${known}.`);
  }

  /** The name of the special point that a Cartesian k is, by a symmetry of the lattice and in any zone; else null. */
  labelAt(k: Vector): string | null {
    const images = this.lattice.rotated.flatMap((vectors) =>
      [1, -1].map((sign) => scale(apply(k, transpose(vectors)), sign / (2 * Math.PI))),
    );
    const find = (candidates: readonly Vector[], reduce: (gap: Vector) => Vector): SpecialPoint | undefined =>
      this.points.find(({ fractional }) =>
        candidates.some((image) => norm(reduce(subtract(image, fractional))) <= SAME_POINT),
      );
    // Some points with two names are images of each other, as K and U of fcc are, so the nearest likeness decides.
    const own = scale(apply(k, transpose(this.lattice.vectors)), 1 / (2 * Math.PI));
    const found =
      find([own], (gap) => gap) ??
      find(images, (gap) => gap) ??
      find(images, (gap) => vectorOf((axis) => gap[axis] - Math.round(gap[axis])));
    return found?.label ?? null;
  }
}

/** Like `Γ–X–W–K|U–X`. */
export function describePath(lines: readonly PathLine[]): string {
  return lines
    .map(([from, to], at) => `${at === 0 ? from.label : from === lines[at - 1][1] ? '' : `|${from.label}`}–${to.label}`)
    .join('');
}
