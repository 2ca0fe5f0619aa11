import { badInput } from '../errors.js';
import type { Matrix } from '../math/matrix.js';
import { dot, norm, subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import { zoneLabeller } from './zone-labels.js';

/** A straight stretch of a path, between two k-points counted from 0. */
export interface Segment {
  readonly first: number;
  readonly last: number;
  /** Its ends in fractions of the reciprocal vectors, where the input gives them. */
  readonly ends: readonly [Vector, Vector] | null;
  /** Whether it starts somewhere else than the one before ends. */
  readonly startsAtBreak: boolean;
}

export interface KPointsData {
  readonly kPointCount: number;
  readonly kVectors: Float64Array | null;
  readonly weights: Float64Array | null;
  readonly lattice: Matrix | null;
  readonly segments: readonly Segment[] | null;
}

export interface KPoint {
  /** From 1. */
  readonly index: number;
  readonly cartesian: Vector | null;
  readonly fractional: Vector | null;
  readonly weight: number | null;
  /** Along the path; a break adds nothing. */
  readonly distance: number | null;
  readonly label: string | null;
  /** For people: its label, like `Γ`, or its place on the path, like `0.85 of Γ→X`, or else its coordinates. */
  readonly place: string;
}

/** Half of the last decimal of a k-vector in CONQUEST's files, in 1/bohr. */
export const K_ROUNDING = 5e-6;

/** The point `k` of a segment whose ends are known, in fractions of the reciprocal vectors. */
export function fractionalOn({ first, last }: Segment, [from, to]: readonly [Vector, Vector], k: number): Vector {
  return vectorOf((axis) => (from[axis] * (last - k) + to[axis] * (k - first)) / (last - first));
}

export class KPoints {
  readonly count: number;
  /** Cartesian x, y, z of each, in 1/bohr. */
  readonly vectors: Float64Array | null;
  /** They sum to 1. */
  readonly weights: Float64Array | null;
  readonly lattice: Matrix | null;
  /** Null where the points are no path. */
  readonly segments: readonly Segment[] | null;
  #all: KPoint[] | undefined;

  /** `labelAt` names a Cartesian point, in place of the names in the zone of `lattice` as it lies. */
  constructor(
    { kPointCount, kVectors, weights, lattice, segments }: KPointsData,
    private readonly labelAt?: (k: Vector) => string | null,
  ) {
    this.count = kPointCount;
    this.vectors = kVectors;
    this.weights = weights;
    this.lattice = lattice;
    this.segments = segments;
  }

  get isPath(): boolean {
    return this.segments !== null;
  }

  /** With no vectors and no path, the points may be either. */
  get isMesh(): boolean {
    return !this.isPath && this.vectors !== null;
  }

  get hasUnnamedCorner(): boolean {
    return this.segments?.some(({ first, last }) => !this.all[first].label || !this.all[last].label) ?? false;
  }

  withLabels(labelAt: (k: Vector) => string | null): KPoints {
    const { count, vectors, weights, lattice, segments } = this;
    return new KPoints({ kPointCount: count, kVectors: vectors, weights, lattice, segments }, labelAt);
  }

  get all(): readonly KPoint[] {
    return (this.#all ??= this.#list());
  }

  /** Counted from 1. */
  point(index: number): KPoint {
    const point = this.all[index - 1];
    if (!point) throw badInput(`There is no k-point ${index}: they are numbered 1 to ${this.count}.`);
    return point;
  }

  #list(): KPoint[] {
    const points = Array.from({ length: this.count }, (_, k) => {
      const cartesian = this.vectors && vectorAt(this.vectors, k);
      const fractional = cartesian && this.#fractional(cartesian);
      return { cartesian, fractional, distance: null as number | null };
    });
    let start = 0;
    for (const segment of this.segments ?? []) {
      const { first, last, ends } = segment;
      const length = this.vectors && norm(subtract(vectorAt(this.vectors, last), vectorAt(this.vectors, first)));
      for (let k = first; k <= last; k++) {
        if (ends) points[k].fractional = fractionalOn(segment, ends, k);
        if (length !== null) points[k].distance = start + (length * (k - first)) / (last - first);
      }
      start = points[last].distance ?? 0;
    }
    const labelOf = zoneLabeller(this.lattice);
    const all = points.map((point, k) => {
      const isCentre = point.cartesian !== null && norm(point.cartesian) < K_ROUNDING;
      const named = this.labelAt
        ? point.cartesian && this.labelAt(point.cartesian)
        : point.fractional && labelOf(point.fractional);
      const label = isCentre ? 'Γ' : named;
      const coordinates = point.fractional?.map((value) => Number(value.toFixed(3))).join(', ');
      const place = label ?? (coordinates ? `(${coordinates})` : `k-point ${k + 1}`);
      return { index: k + 1, ...point, weight: this.weights?.[k] ?? null, label, place };
    });
    for (const { first, last } of this.segments ?? []) {
      for (let k = first + 1; k < last; k++) {
        const share = Number(((k - first) / (last - first)).toFixed(3));
        all[k].place = all[k].label ?? `${share} of ${all[first].place}→${all[last].place}`;
      }
    }
    return all;
  }

  /** A multiple of 1/48 that lies within the file's rounding is taken as meant. */
  #fractional(cartesian: Vector): Vector | null {
    const { lattice } = this;
    if (!lattice) return null;
    return vectorOf((axis) => {
      const value = dot(cartesian, lattice[axis]) / (2 * Math.PI);
      const simple = Math.round(48 * value) / 48 + 0;
      return Math.abs(value - simple) <= (K_ROUNDING * norm(lattice[axis])) / (2 * Math.PI) ? simple : value;
    });
  }
}
