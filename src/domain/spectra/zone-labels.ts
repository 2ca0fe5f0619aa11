import { apply, transpose, type Matrix } from '../math/matrix.js';
import { add, dot, norm, subtract, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';

/** The name of a point, given in fractions of the reciprocal vectors; null if it has none. */
export type Labeller = (fractional: Vector) => string | null;

/** Special points by the sizes of their phases along some lattice vectors, in turns and rising. */
type SpecialPoints = readonly (readonly [phases: Vector, name: string])[];

const SAME = 1e-6;
/** Vectors that are not along the axes are written with few digits, and so are thirds. */
const SAME_SHAPE = 1e-4;
const SAME_THIRD = 1e-3;

/** By the axes along which the point is at ½: a counts 1, b 2 and c 4. */
const ORTHORHOMBIC = ['Γ', 'X', 'Y', 'S', 'Z', 'U', 'T', 'R'];
/** By how many axes are at ½. */
const CUBIC = ['Γ', 'X', 'M', 'R'];
/** By whether the unique axis is at ½, and then by how many of the others are. */
const TETRAGONAL = [
  ['Γ', 'X', 'M'],
  ['Z', 'R', 'A'],
];

/** Along the edges of the cube. A path from Γ through K ends at the X of the next zone. */
const FACE_CENTRED: SpecialPoints = [
  [[0, 0, 1], 'X'],
  [[0, 1, 1], 'X'],
  [[0.5, 0.5, 0.5], 'L'],
  [[0, 0.5, 1], 'W'],
  [[0, 0.75, 0.75], 'K'],
  [[0.25, 0.25, 1], 'U'],
];
const BODY_CENTRED: SpecialPoints = [
  [[0, 0, 1], 'H'],
  [[0, 0.5, 0.5], 'N'],
  [[0.5, 0.5, 0.5], 'P'],
];
/** Along the three shortest vectors of the plane. The second letter is for ½ along the unique axis. */
const HEXAGONAL: SpecialPoints = [
  [[0, 0, 0], 'ΓA'],
  [[0, 0.5, 0.5], 'ML'],
  [[1 / 3, 1 / 3, 2 / 3], 'KH'],
];

/** Names in the zone of the cell as it was calculated, which for a supercell is not the zone of the crystal. */
export function zoneLabeller(lattice: Matrix | null): Labeller {
  const cell = lattice && new Cell(lattice);
  const special = cell && (rightAngled(cell) ?? hexagonal(cell) ?? centredCubic(cell));
  return (fractional) => (norm(fractional) < SAME ? 'Γ' : (special?.(fractional) ?? null));
}

function othersOf({ vectors }: Cell, axis: number): [Vector, Vector] {
  return [vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]];
}

function cosine(u: Vector, v: Vector): number {
  return dot(u, v) / (norm(u) * norm(v));
}

/** 0 or 1 for a fraction of 0 or ±½, and else −1. */
function halvesIn(fraction: number): number {
  return [0, 0.5].findIndex((value) => Math.abs(Math.abs(fraction) - value) <= SAME);
}

function rightAngled(cell: Cell): Labeller | null {
  const others = [0, 1, 2].map((axis) => othersOf(cell, axis));
  if (others.some(([u, v]) => Math.abs(cosine(u, v)) > SAME)) return null;
  const isSquare = others.map(([u, v]) => Math.abs(norm(u) - norm(v)) <= SAME * norm(u));
  const unique = isSquare.indexOf(true);
  return (fractional) => {
    const halves = fractional.map(halvesIn);
    if (halves.includes(-1)) return null;
    const count = halves[0] + halves[1] + halves[2];
    if (isSquare.every(Boolean)) return CUBIC[count];
    if (unique >= 0) return TETRAGONAL[halves[unique]][count - halves[unique]];
    return ORTHORHOMBIC[halves[0] + 2 * halves[1] + 4 * halves[2]];
  };
}

function byPhases(cell: Cell, [u, v, w]: readonly Vector[], points: SpecialPoints, tolerance: number): Labeller {
  const steps = transpose([cell.toFractional(u), cell.toFractional(v), cell.toFractional(w)]);
  return (fractional) => {
    const phases = apply(fractional, steps)
      .map(Math.abs)
      .sort((a, b) => a - b);
    const isAt = (point: Vector): boolean => point.every((phase, at) => Math.abs(phase - phases[at]) <= tolerance);
    return points.find(([point]) => isAt(point))?.[1] ?? null;
  };
}

function hexagonal(cell: Cell): Labeller | null {
  const unique = cell.vectors.findIndex((normal, axis) => {
    const [u, v] = othersOf(cell, axis);
    const faults = [norm(u) / norm(v) - 1, Math.abs(cosine(u, v)) - 0.5, cosine(u, normal), cosine(v, normal)];
    return faults.every((fault) => Math.abs(fault) <= SAME_SHAPE);
  });
  if (unique < 0) return null;
  const [u, v] = othersOf(cell, unique);
  const inPlane = byPhases(cell, [u, v, dot(u, v) > 0 ? subtract(u, v) : add(u, v)], HEXAGONAL, SAME_THIRD);
  return (fractional) => inPlane(fractional)?.[halvesIn(fractional[unique])] ?? null;
}

/** A lattice is centred cubic if it holds a cube of two or four cells whose other points are at the centres. */
function centredCubic(cell: Cell): Labeller | null {
  const [a, b, c] = cell.reducedBasis;
  const near = Array.from({ length: 62 }, (_, at) =>
    apply([(at % 5) - 2, (Math.floor(at / 5) % 5) - 2, Math.floor(at / 25) - 2], [a, b, c]),
  );
  const shell = (radius: number): Vector[] => near.filter((each) => Math.abs(norm(each) / radius - 1) <= SAME_SHAPE);
  for (const [points, cells, nearest, count] of [
    [FACE_CENTRED, 4, Math.SQRT1_2, 6],
    [BODY_CENTRED, 2, Math.sqrt(0.75), 4],
  ] as const) {
    const side = Math.cbrt(cells * cell.volume);
    const edges = shell(side);
    if (edges.length === 3 && shell(nearest * side).length === count) return byPhases(cell, edges, points, 4 * SAME);
  }
  return null;
}
