import fc from 'fast-check';
import { marchingCubes } from 'isosurface';
import { describe, expect, test } from 'vitest';
import { facesOf } from '../../web/src/structure/geometry/hull.js';
import { sceneOf } from '../../web/src/structure/geometry/scene.js';
import { aroundAtoms } from '../../web/src/structure/geometry/surface.js';
import { cross, dot, meanOf, norm, plus, vectorAt } from '../../web/src/structure/geometry/vector.js';
import { displacementAt } from '../../web/src/structure/geometry/wave.js';
import { box, crystal, CRYSTALS, distance, fcc } from './crystals.js';

const lengthsIn = ({ sites, bonds }) => bonds.map(([from, to]) => distance(sites[from].position, sites[to].position));
const fraction = fc.double({ min: -0.4, max: 1.4, noNaN: true });

describe('the atoms that are drawn', () => {
  test.each([
    ['bcc', 9, 8, (2.87 * Math.sqrt(3)) / 2],
    ['fcc', 14, 0, 0],
    ['diamond', 18, 16, (5.43 * Math.sqrt(3)) / 4],
    ['rockSalt', 27, 54, 2.82],
    ['perovskite', 15, 6, 3.905 / 2],
  ])('%s has the %i atoms and %i bonds of a textbook', (name, atoms, bonds, length) => {
    const scene = sceneOf(CRYSTALS[name]);
    expect(scene.sites.length).toBe(atoms);
    expect(lengthsIn(scene)).toEqual(Array.from({ length: bonds }, () => expect.closeTo(length, 9)));
    expect(sceneOf(CRYSTALS[name], { extent: 'once' }).sites.length).toBe(CRYSTALS[name].atoms.length);
  });

  test('wherever the origin is, no atom is drawn twice, and each in the cell can have all its bonds', () => {
    const primitive = [
      [0, 2.7, 2.7],
      [2.7, 0, 2.7],
      [2.7, 2.7, 0],
    ];
    const property = fc.property(fc.tuple(fraction, fraction, fraction), (shift) => {
      const model = crystal(primitive, { Si: [shift, shift.map((x) => x + 0.25)] });
      const scene = sceneOf(model, { extent: 'bonded' });
      expect(new Set(scene.sites.map(({ row, image }) => `${row} ${image.join()}`)).size).toBe(scene.sites.length);
      for (const length of lengthsIn(scene)) expect(length).toBeCloseTo(1.35 * Math.sqrt(3), 9);
      const inside = [...scene.sites.keys()].filter((at) =>
        scene.boundary.fractional(scene.sites[at].position).every((x) => x > -0.01 && x < 1.01),
      );
      expect(inside.length).toBeGreaterThan(1);
      for (const at of inside) expect(scene.bonds.filter((ends) => ends.includes(at)).length).toBe(4);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('a molecule in a box is drawn once and whole, wherever it lies', () => {
    const property = fc.property(fc.tuple(fraction, fraction, fraction), (origin) => {
      const wrapped = (offset) => origin.map((x, axis) => (x + offset[axis] + 1) % 1);
      const scene = sceneOf(
        crystal(box(10), { O: [wrapped([0, 0, 0])], H: [wrapped([0.08, 0.06, 0]), wrapped([-0.08, 0.06, 0])] }),
      );
      expect([scene.sites.length, scene.boundary.isIsolated]).toEqual([3, true]);
      expect(lengthsIn(scene)).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 9)]);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('a slab that the cell cuts is in one piece, and is repeated only in its plane', () => {
    const { sites } = sceneOf(
      crystal(box(2.86, 2.86, 20), {
        Al: [
          [0, 0, 0],
          [0.5, 0.5, 0.1],
          [0.5, 0.5, 0.9],
        ],
      }),
    );
    expect(sites.map(({ position }) => Math.round(position[2]) + 0).sort((a, b) => a - b)).toEqual([-2, 0, 0, 0, 0, 2]);
  });

  test('a warm crystal keeps the atoms on its faces', () => {
    const warm = fcc().map((site, at) => site.map((x, axis) => x + 0.03 * Math.sin(1 + 3 * at + axis)));
    expect(sceneOf(crystal(box(4.05), { Al: warm })).sites.length).toBe(14);
  });
});

describe('polyhedra', () => {
  test.each([
    ['perovskite', 'Ti', 1, '33333333'],
    ['perovskite', 'Sr', 8, '33333333444444'],
    ['rockSalt', 'Na', 14, '33333333'],
    ['diamond', 'Si', 18, '3333'],
    ['bcc', 'Fe', 9, '444444'],
  ])('%s has whole ones around %s', (name, element, count, sides) => {
    const { polyhedra } = sceneOf(CRYSTALS[name], { centres: [element] });
    const sidesOf = ({ faces }) =>
      faces
        .map(({ length }) => length)
        .sort((a, b) => a - b)
        .join('');
    expect(polyhedra.map(sidesOf)).toEqual(Array.from({ length: count }, () => sides));
  });

  test('a square is one face, with its corners in order', () => {
    const square = [
      [1, 0, 0],
      [-1, 0, 0],
      [0, 1, 0],
      [0, -1, 0],
    ];
    const [face, ...others] = facesOf(square);
    expect(others).toEqual([]);
    for (const [at, corner] of face.entries())
      expect(distance(square[corner], square[face.at(at - 1)!])).toBeCloseTo(Math.SQRT2);
  });
});

describe('isosurfaces', () => {
  /** Where `field`, a function of the offset from the nearest corner of a cubic cell, is 0. */
  function meshOf(side, field) {
    const n = 20;
    const offset = (index) => side * (index / n - Math.round(index / n));
    const { positions, cells } = marchingCubes([n + 1, n + 1, n + 1], (i, j, k) => field([i, j, k].map(offset)));
    const keys = positions.map((each) => each.map((x) => x.toFixed(7)).join());
    const firsts = new Map(keys.map((key, at) => [key, at]));
    return {
      vertices: positions.flat().map((x) => (x * side) / n),
      triangles: cells.flat().map((at) => firsts.get(keys[at])!),
    };
  }
  const cornersOf = ({ vertices, triangles }, at) => vectorAt(triangles, at).map((each) => vectorAt(vertices, each));
  const trianglesOf = (mesh) => Array.from({ length: mesh.triangles.length / 3 }, (_, at) => cornersOf(mesh, at));
  const areaOf = (triangles) =>
    triangles.reduce((sum, [a, b, c]) => sum + norm(cross(plus(b, a, -1), plus(c, a, -1))) / 2, 0);

  test.each([
    [3, 8],
    [10, 1],
  ])('in a cell of %i Å, a sphere at the corner is whole around each of the %i drawn atoms', (side, count) => {
    const radius = 0.31 * side;
    const scene = sceneOf(crystal(box(side), { Fe: [[0, 0, 0]] }));
    const placed = trianglesOf(
      aroundAtoms(
        meshOf(side, (offset) => norm(offset) - radius),
        scene,
      ),
    );
    expect(scene.sites.length).toBe(count);
    for (const { position } of scene.sites) {
      const own = placed.filter((corners) => distance(meanOf(corners), position) < 1.01 * radius);
      expect(areaOf(own) / (4 * Math.PI * radius ** 2)).toBeCloseTo(1, 1);
      expect(own.length).toBe(placed.length / count);
    }
  });

  test('sheets with no end follow their slab across the face of the cell', () => {
    const model = crystal(box(10), { Al: [0, 0.25, 0.5, 0.75].map((x) => [x, x, 0]) });
    const placed = trianglesOf(
      aroundAtoms(
        meshOf(10, ([, , z]) => Math.abs(z) - 1.2),
        sceneOf(model),
      ),
    );
    expect(areaOf(placed)).toBeCloseTo(200, 6);
    for (const corners of placed) expect(Math.abs(dot(meanOf(corners), [0, 0, 1]))).toBeCloseTo(1.2, 6);
  });
});

test('a wave reaches the next cell a quarter of a period later, for q = 1/4', () => {
  const wave = { displacements: [1, 0, 0], imaginary: [0, 1, 0], wavevector: [0.25, 0, 0] };
  const at = (cell, phase) => displacementAt(wave, { row: 0, image: [cell, 0, 0] } as any, phase);
  expect(distance(at(0, Math.PI / 2), [0, 1, 0])).toBeCloseTo(0, 12);
  expect(distance(at(1, Math.PI / 2), [1, 0, 0])).toBeCloseTo(0, 12);
});
