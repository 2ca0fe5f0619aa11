import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitted, parseCamera, projectionOf, textOf } from '../../web/src/structure/drawing/camera.js';
import { turned, VIEWPOINTS } from '../../web/src/structure/drawing/orientation.js';
import { Raster } from '../../web/src/structure/drawing/raster.js';
import { shapesOf } from '../../web/src/structure/drawing/shapes.js';
import { sceneOf } from '../../web/src/structure/geometry/scene.js';
import { withNormals } from '../../web/src/structure/geometry/surface.js';
import { CRYSTALS, distance } from './crystals.js';

const [RED, BLUE] = [0xff0000, 0x0000ff];
const CAMERA = { ...VIEWPOINTS.z, centre: [0, 0, 0], span: 10 };
const angle = fc.integer({ min: -180, max: 180 });

/** The areas in Å² that are mostly red and mostly blue. */
function areasOf(parts, camera = CAMERA) {
  const raster = new Raster(300, 300);
  raster.draw({ balls: [], sticks: [], cellEdges: [], surfaces: [], ...parts }, camera, 0);
  const areas = { red: 0, blue: 0 };
  for (let at = 0; at < raster.pixels.length; at += 4)
    if (raster.pixels[at] !== raster.pixels[at + 2])
      areas[raster.pixels[at] > raster.pixels[at + 2] ? 'red' : 'blue'] += 1 / 900;
  return areas;
}

test('a ball hides what is behind it, in whatever order they come', () => {
  const balls = [
    { centre: [0, 0, 3], radius: 1, colour: RED },
    { centre: [0, 0, -3], radius: 2, colour: BLUE },
  ];
  for (const order of [balls, balls.toReversed()])
    expect(areasOf({ balls: order })).toEqual({
      red: expect.closeTo(Math.PI, 1),
      blue: expect.closeTo(3 * Math.PI, 1),
    });
});

test('a cone covers the area of its shadow from any side', () => {
  const cone = { from: [0, 0, -1], to: [0, 0, 2], radius: 1, endRadius: 0, colour: RED, endColour: RED };
  const property = fc.property(angle, angle, (right, down) => {
    const camera = turned(CAMERA, right, down);
    const sine = Math.hypot(camera.right[2], camera.up[2]);
    const cosine = Math.sqrt(Math.max(0, 1 - sine ** 2));
    // The hull of the base's ellipse and the tip is that of a unit circle and a point this far away, squashed.
    const far = (3 * sine) / cosine;
    const area =
      far <= 1 ? Math.PI * cosine : (Math.PI - Math.acos(1 / far)) * cosine + Math.sqrt(9 * sine ** 2 - cosine ** 2);
    expect(areasOf({ sticks: [cone] }, camera).red).toBeCloseTo(area, 1);
  });
  fc.assert(property, { seed: 3, numRuns: 25 });
});

test('a surface tints what is behind it, and not what is before it', () => {
  const triangle = withNormals({ vertices: [-4, -4, 0, 4, -4, 0, 0, 4, 0], triangles: [0, 1, 2] });
  const withBallAt = (z) =>
    areasOf({
      surfaces: [{ ...triangle, colour: BLUE, opacity: 0.9 }],
      balls: [{ centre: [0, 0, z], radius: 1, colour: RED }],
    });
  expect(withBallAt(-2)).toEqual({ red: 0, blue: expect.closeTo(32, 0) });
  expect(withBallAt(2).red).toBeCloseTo(Math.PI, 1);
});

test('an arrow shows outside its atom in proportion to its vector', () => {
  const scene = sceneOf(CRYSTALS.perovskite, { extent: 'once' });
  const vectorOf = ({ row }) =>
    [
      [0, 0, 2],
      [1, 0, 0],
    ][row] ?? null;
  const { balls, sticks } = shapesOf(scene, { arrows: { label: '', max: 2, vectorOf } });
  const [long, short] = sticks
    .filter(({ endRadius }) => endRadius === 0)
    .map(({ to }, row) => {
      const { centre, radius } = balls[scene.sites.findIndex((site) => site.row === row)];
      return distance(to, centre) - radius;
    });
  expect(long / short).toBeCloseTo(2, 9);
});

test('a fitted camera shows every atom, and comes back from its text', () => {
  const shapes = shapesOf(sceneOf(CRYSTALS.rockSalt));
  const size = { width: 400, height: 250 };
  const property = fc.property(angle, angle, (right, down) => {
    const camera = fitted(shapes, turned(VIEWPOINTS.z, right, down), size);
    for (const { centre } of shapes.balls) {
      const [x, y] = projectionOf(camera, size)(centre);
      expect(Math.min(x, y, size.width - x, size.height - y)).toBeGreaterThan(10);
      expect(
        distance(projectionOf(parseCamera(textOf(camera))!, size)(centre), projectionOf(camera, size)(centre)),
      ).toBeLessThan(0.5);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 20 });
  for (const text of ['', 'a,b', '1,0,0,1,0,0,0,0,0,5', '1,0,0,0,1,0,0,0,NaN,5'])
    expect(parseCamera(text)).toBeUndefined();
});
