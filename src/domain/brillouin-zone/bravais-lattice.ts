// The Bravais lattice of a cell, and its standard vectors as Setyawan and Curtarolo chose them:
// Comput. Mater. Sci. 49, 299 (2010).

import { latticeSteps, reduceBasis } from '../geometry/lattice-reduction.js';
import { determinant, IDENTITY, matrixOf, multiply, type Matrix } from '../math/matrix.js';
import { dot, norm, scale, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';

export type LatticeType = keyof typeof SETTINGS | 'TRI';

/** The lengths of three vectors, and the cosines of the angles α, β and γ between them. */
export interface Shape {
  readonly lengths: Vector;
  readonly cosines: Vector;
}

export interface BravaisLattice {
  readonly type: LatticeType;
  /** The standard primitive vectors, in the Cartesian frame of the cell that was given. */
  readonly vectors: Matrix;
  /** Of the conventional cell; for TRI, of the reciprocal cell. */
  readonly shape: Shape;
  /** `vectors` under each proper rotation of the lattice. */
  readonly rotated: readonly Matrix[];
}

interface Setting {
  /** Gives the conventional vectors from the primitive ones. */
  readonly centring: Matrix;
  /** What is 0 in such a cell. */
  deviations(shape: Shape): readonly number[];
  isOrdered?(shape: Shape): boolean;
}

/** As a share of a length, or in a cosine. */
export const LATTICE_TOLERANCE = 2e-4;

// prettier-ignore
const CENTRING = {
  face: [[-1, 1, 1], [1, -1, 1], [1, 1, -1]],
  body: [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
  orthorhombicBase: [[1, 1, 0], [-1, 1, 0], [0, 0, 1]],
  monoclinicBase: [[1, -1, 0], [1, 1, 0], [0, 0, 1]],
} as const;

const cubic = ({ lengths: [a, b, c], cosines }: Shape): number[] => [b / a - 1, c / a - 1, ...cosines];
const tetragonal = ({ lengths: [a, b], cosines }: Shape): number[] => [b / a - 1, ...cosines];
const orthorhombic = ({ cosines }: Shape): Vector => cosines;
const monoclinic = ({ cosines }: Shape): number[] => cosines.slice(1);
const isRising = ({ lengths: [a, b, c] }: Shape): boolean => a <= b && b <= c;

/** From the highest symmetry down, as each lattice also fits some that follow it. */
const SETTINGS = {
  CUB: { centring: IDENTITY, deviations: cubic },
  FCC: { centring: CENTRING.face, deviations: cubic },
  BCC: { centring: CENTRING.body, deviations: cubic },
  HEX: { centring: IDENTITY, deviations: ({ lengths: [a, b], cosines: [x, y, z] }) => [b / a - 1, x, y, z + 0.5] },
  TET: { centring: IDENTITY, deviations: tetragonal },
  BCT: { centring: CENTRING.body, deviations: tetragonal },
  RHL: {
    centring: IDENTITY,
    deviations: ({ lengths: [a, b, c], cosines: [x, y, z] }) => [b / a - 1, c / a - 1, y - x, z - x],
  },
  ORC: { centring: IDENTITY, deviations: orthorhombic, isOrdered: isRising },
  ORCF: { centring: CENTRING.face, deviations: orthorhombic, isOrdered: isRising },
  ORCI: { centring: CENTRING.body, deviations: orthorhombic, isOrdered: isRising },
  ORCC: { centring: CENTRING.orthorhombicBase, deviations: orthorhombic, isOrdered: ({ lengths: [a, b] }) => a <= b },
  MCL: {
    centring: IDENTITY,
    deviations: monoclinic,
    isOrdered: ({ lengths: [, b, c], cosines }) => b <= c && cosines[0] > 0,
  },
  MCLC: { centring: CENTRING.monoclinicBase, deviations: monoclinic, isOrdered: ({ cosines }) => cosines[0] > 0 },
} satisfies Record<string, Setting>;

function shapeOf(vectors: Matrix): Shape {
  const lengths = vectorOf((axis) => norm(vectors[axis]));
  const cosine = (i: number, j: number): number => dot(vectors[i], vectors[j]) / (lengths[i] * lengths[j]);
  return { lengths, cosines: [cosine(1, 2), cosine(2, 0), cosine(0, 1)] };
}

/** Every right-handed basis of the lattice whose vectors are sums of the shortest ones. */
function shortBases(vectors: Matrix): Matrix[] {
  const steps = latticeSteps(reduceBasis(vectors)).flatMap((step) => [step, scale(step, -1)]);
  const volume = Math.abs(determinant(vectors));
  const triples = steps.flatMap((a) => steps.flatMap((b) => steps.map((c): Matrix => [a, b, c])));
  return triples.filter((basis) => Math.abs(determinant(basis) / volume - 1) < 0.5);
}

/** Of several equal settings, the one that lies most nearly along x, y and z is taken. */
function alignment(vectors: Matrix): number {
  return vectors.reduce((sum, vector, axis) => sum + ((1 + axis / 100) * vector[axis]) / norm(vector), 0);
}

function fit(type: keyof typeof SETTINGS, bases: readonly Matrix[], tolerance: number): BravaisLattice | null {
  const setting: Setting = SETTINGS[type];
  const fitting = bases.flatMap((vectors) => {
    const conventional = multiply(setting.centring, vectors);
    const shape = shapeOf(conventional);
    const fits = setting.deviations(shape).every((deviation) => Math.abs(deviation) <= tolerance);
    if (!fits || setting.isOrdered?.(shape) === false) return [];
    return { vectors, shape, size: norm(shape.lengths), alignment: alignment(conventional) };
  });
  if (fitting.length === 0) return null;
  const least = Math.min(...fitting.map(({ size }) => size));
  // Only a monoclinic lattice has settings of several sizes.
  const smallest = fitting.filter(({ size }) => !type.startsWith('MCL') || size <= least * (1 + 1e-9));
  const { vectors, shape } = smallest.reduce((best, each) => (each.alignment > best.alignment + 1e-9 ? each : best));
  const isLike = ({ lengths, cosines }: Shape): boolean =>
    Math.abs(cosines[0] - shape.cosines[0]) <= 2 * tolerance &&
    lengths.every((length, axis) => Math.abs(length / shape.lengths[axis] - 1) <= 2 * tolerance);
  return { type, vectors, shape, rotated: fitting.filter((each) => isLike(each.shape)).map((each) => each.vectors) };
}

/** The shortest reciprocal vectors, with their angles all acute or all obtuse, and γ the nearest to a right angle. */
function triclinic(vectors: Matrix, tolerance: number): BravaisLattice {
  const [a, b, c] = reduceBasis(new Cell(vectors).reciprocal);
  const { cosines } = shapeOf([a, b, c]);
  const [first, second, third] = [0, 1, 2]
    .sort((i, j) => Math.abs(cosines[j]) - Math.abs(cosines[i]))
    .map((axis) => [a, b, c][axis]);
  const isAcute = cosines.every((each) => Math.abs(each) > tolerance) && cosines[0] * cosines[1] * cosines[2] > 0;
  const turned = (vector: Vector): Vector => scale(vector, dot(vector, third) > 0 === isAcute ? 1 : -1);
  const either: Matrix = [turned(first), turned(second), third];
  const reciprocal = matrixOf((axis) => scale(either[axis], Math.sign(determinant(either))));
  const standard = new Cell(reciprocal).reciprocal;
  return { type: 'TRI', vectors: standard, shape: shapeOf(reciprocal), rotated: [standard] };
}

/** `vectors` are any primitive vectors, turned any way. */
export function bravaisLatticeOf(vectors: Matrix, tolerance = LATTICE_TOLERANCE): BravaisLattice {
  const bases = shortBases(vectors);
  for (const type of Object.keys(SETTINGS) as (keyof typeof SETTINGS)[]) {
    const lattice = fit(type, bases, tolerance);
    if (lattice) return lattice;
  }
  return triclinic(vectors, tolerance);
}
