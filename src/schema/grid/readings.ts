import { lostValues } from '../../domain/grid/charge-grid.js';
import type { Mesh } from '../../domain/grid/mesh.js';
import { ANGSTROM_PER_BOHR, fromUnit, listToUnit } from '../../domain/units.js';
import { lengthsInBohr, vectorOfArgument } from '../../resolvers/grid/arguments.js';
import { isosurfaceOf, profileOf, sliceOf, valueOf } from '../../resolvers/grid/readings.js';
import { vectorOf } from '../../domain/math/vector.js';
import { builder } from '../builder.js';
import { Axis, lengthUnit } from '../common.js';
import { ChargeGridType } from './charge-grid.js';
import { interpolationArg, lineArgs, samplingArgs, sphereArgs } from './inputs.js';
import { ProfileType, SliceType } from './slice.js';

const MeshType = builder.objectRef<Mesh>('Mesh').implement({
  description: "Triangles that share their vertices. The surface is open where it meets the cell's faces.",
  fields: (t) => ({
    vertexCount: t.int({
      description: '0 where no value reaches the level.',
      resolve: ({ vertices }) => vertices.length / 3,
    }),
    vertices: t.floatList({
      description: 'Cartesian x, y, z of every vertex in one flat list, in Å.',
      resolve: ({ vertices }) => listToUnit(vertices, 'ANGSTROM'),
    }),
    triangles: t.intList({
      description:
        'Three vertices each, counted from 0; anticlockwise as seen from the side where values are nearer 0.',
      resolve: ({ triangles }) => Array.from(triangles),
    }),
    area: t.float({ description: 'In Å².', resolve: ({ area }) => area * ANGSTROM_PER_BOHR ** 2 }),
  }),
});

builder.objectFields(ChargeGridType, (t) => ({
  valueAt: t.float({
    description: "Interpolated. Fractional coordinates count from the grid's origin.",
    args: { fractional: t.arg.floatList({ required: true }), ...interpolationArg },
    resolve: async ({ recipe }, args, { conquest }) => {
      const value = await conquest.compute(valueOf([recipe], args));
      if (Number.isNaN(value)) throw lostValues('`valueAt`', 1, 'Ask for another point.');
      return value;
    },
  }),
  indicesAt: t.floatList({
    description: 'The grid indices (from 0) of a Cartesian position. They are neither rounded nor wrapped.',
    args: { position: t.arg.floatList({ required: true }), ...lengthUnit },
    resolve: async (handle, { position, unit }) => {
      const given = vectorOfArgument('position', position);
      return (await handle.geometry()).indicesAt(vectorOf((axis) => fromUnit(given[axis], unit)));
    },
  }),
  positionAt: t.floatList({
    description: 'The Cartesian position of grid indices (from 0).',
    args: { indices: t.arg.floatList({ required: true }), ...lengthUnit },
    resolve: async (handle, { indices, unit }) =>
      listToUnit((await handle.geometry()).positionAt(vectorOfArgument('indices', indices)), unit),
  }),
  slice: t.field({
    type: SliceType,
    description:
      'The plane h·x + k·y + l·z = offset in fractional coordinates: one repeat of it, or a square where `size` is ' +
      "given or it has no small repeat. With no `resolution`, a plane of two cell vectors has the grid's own points.",
    args: {
      hkl: t.arg.floatList({ required: true }),
      offset: t.arg.float({ required: true, defaultValue: 0 }),
      ...samplingArgs,
    },
    resolve: ({ recipe }, args, { conquest }) => conquest.compute(sliceOf([recipe], lengthsInBohr(args))),
  }),
  sliceThrough: t.field({
    type: SliceType,
    description:
      'A square around three atoms, the second and third at their images nearest the first. u runs from the first to the second.',
    args: { atoms: t.arg.intList({ required: true }), ...samplingArgs },
    resolve: ({ recipe }, args, { conquest }) => conquest.compute(sliceOf([recipe], lengthsInBohr(args))),
  }),
  planarAverage: t.field({
    type: ProfileType,
    description:
      "The mean over each plane of the other two axes, against the distance along this one from the grid's origin.",
    args: { axis: t.arg({ type: Axis, required: true }) },
    resolve: ({ recipe }, { axis }, { conquest }) => conquest.compute(profileOf([recipe], { kind: 'planar', axis })),
  }),
  lineProfile: t.field({
    type: ProfileType,
    description: 'Values along a straight line, against the distance from its start.',
    args: lineArgs,
    resolve: ({ recipe }, line, { conquest }) =>
      conquest.compute(profileOf([recipe], { kind: 'line', ...lengthsInBohr(line) })),
  }),
  sphereIntegral: t.field({
    type: ProfileType,
    description:
      'The charge or moment inside a sphere against its radius, from cubic interpolation. A sphere wider than the cell counts repeats again.',
    args: sphereArgs,
    resolve: ({ recipe }, { sphere, points }, { conquest }) =>
      conquest.compute(profileOf([recipe], { kind: 'sphere', ...lengthsInBohr(sphere), points })),
  }),
  isosurface: t.field({
    type: MeshType,
    description: 'Where the values cross a level, in one cell.',
    args: { level: t.arg.float({ required: true }) },
    resolve: ({ recipe }, { level }, { conquest }) => conquest.compute(isosurfaceOf([recipe], level)),
  }),
}));
