export type Vector = readonly [number, number, number];

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function normalise(a: Vector): Vector {
  return scale(a, 1 / norm(a));
}

/** In [0, π]. Unlike an arc cosine, this keeps its precision near 0 and π. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

export function vectorOf(component: (axis: number) => number): Vector {
  return [component(0), component(1), component(2)];
}

/** Row `row` of a flat x, y, z list. */
export function vectorAt(flat: ArrayLike<number>, row: number): Vector {
  return [flat[3 * row], flat[3 * row + 1], flat[3 * row + 2]];
}
