import { cross, dot, norm, plus, times, ZERO, type Vector } from '../geometry/vector.js';
import { upright, type Orientation } from './orientation.js';
import type { Shapes } from './shapes.js';

/** An orthographic view. */
export interface Camera extends Orientation {
  readonly centre: Vector;
  /** In Å, across the shorter side of the picture. */
  readonly span: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The share of the view that the shapes fill at first. */
const FILL = 0.9;

/** Pixels to the Å. */
export function scaleOf({ span }: Camera, { width, height }: Size): number {
  return Math.min(width, height) / span;
}

/** Gives x and y in the picture, from its top left, and the height above it. All are in pixels. */
export function projectionOf(camera: Camera, size: Size): (point: Vector) => Vector {
  const scale = scaleOf(camera, size);
  const [x, y, z] = [camera.right, times(camera.up, -1), cross(camera.right, camera.up)].map((each) =>
    times(each, scale),
  );
  const [left, top, back] = [x, y, z].map(
    (axis, at) => [size.width, size.height, 0][at] / 2 - dot(axis, camera.centre),
  );
  return (point) => [left + dot(point, x), top + dot(point, y), back + dot(point, z)];
}

/** The least and the greatest coordinate of the shapes along a direction. */
export function extentOf({ balls, sticks, cellEdges, surfaces }: Shapes, along: Vector): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  const take = (place: number, radius: number) => {
    least = Math.min(least, place - radius);
    most = Math.max(most, place + radius);
  };
  for (const { centre, radius } of balls) take(dot(centre, along), radius);
  for (const { from, to, radius, endRadius } of sticks.concat(cellEdges)) {
    take(dot(from, along), radius);
    take(dot(to, along), endRadius);
  }
  for (const { vertices } of surfaces)
    for (let at = 0; at < vertices.length; at += 3)
      take(vertices[at] * along[0] + vertices[at + 1] * along[1] + vertices[at + 2] * along[2], 0);
  return least < most ? [least, most] : [-1, 1];
}

export function fitted(shapes: Shapes, { right, up }: Orientation, { width, height }: Size): Camera {
  const axes = [right, up, cross(right, up)];
  const extents = axes.map((axis) => extentOf(shapes, axis));
  const centre = axes.reduce((sum, axis, at) => plus(sum, axis, (extents[at][0] + extents[at][1]) / 2), ZERO);
  const [across, upwards] = extents.map(([least, most]) => most - least);
  return { right, up, centre, span: (Math.min(width, height) * Math.max(across / width, upwards / height)) / FILL };
}

/** In Å, as if dragged to the right and down. */
export function moved(camera: Camera, rightwards: number, down: number): Camera {
  return { ...camera, centre: plus(plus(camera.centre, camera.right, -rightwards), camera.up, down) };
}

export function zoomed(camera: Camera, factor: number): Camera {
  return { ...camera, span: Math.min(1e5, Math.max(0.5, camera.span / factor)) };
}

export function textOf({ right, up, centre, span }: Camera): string {
  return [...right, ...up, ...centre, span].map((value) => Number(value.toFixed(3))).join();
}

/** Undefined for a text that is no camera. */
export function parseCamera(text = ''): Camera | undefined {
  const numbers = text.split(',').map(Number);
  if (numbers.length !== 10 || !numbers.every((value) => Math.abs(value) < 1e7)) return undefined;
  const [right, up, centre] = [0, 3, 6].map((at) => numbers.slice(at, at + 3));
  return norm(cross(right, up)) > 0.1 ? zoomed({ ...upright(right, up), centre, span: numbers[9] }, 1) : undefined;
}
