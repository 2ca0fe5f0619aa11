import { lostValues } from '../../domain/grid/charge-grid.js';
import type { Mesh } from '../../domain/grid/mesh.js';
import { ANGSTROM_PER_BOHR, fromUnit, listToUnit } from '../../domain/units.js';
import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { vectorOfArgument } from '../../resolvers/grid/arguments.js';
import { PROFILE_FIGURES } from '../../resolvers/grid/profiles.js';
import {
  ATOM_PLANE_PARAMETERS,
  isosurfaceOf,
  LATTICE_PLANE_PARAMETERS,
  POINT_PARAMETERS,
  sliceOf,
  valueOf,
} from '../../resolvers/grid/readings.js';
import { vectorOf } from '../../domain/math/vector.js';
import { argsOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';
import { FigureType } from '../figure.js';
import { ChargeGridType } from './charge-grid.js';
import { SliceType } from './slice.js';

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
    args: argsOf(POINT_PARAMETERS),
    resolve: async ({ recipe }, args, { conquest }) => {
      const value = await conquest.compute(valueOf([recipe], argsFromValues(POINT_PARAMETERS, args)));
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
    args: argsOf(LATTICE_PLANE_PARAMETERS),
    resolve: ({ recipe }, args, { conquest }) =>
      conquest.compute(sliceOf([recipe], argsFromValues(LATTICE_PLANE_PARAMETERS, args))),
  }),
  sliceThrough: t.field({
    type: SliceType,
    description:
      'A square around three atoms, the second and third at their images nearest the first. u runs from the first to the second.',
    args: argsOf(ATOM_PLANE_PARAMETERS),
    resolve: ({ recipe }, args, { conquest }) =>
      conquest.compute(sliceOf([recipe], argsFromValues(ATOM_PLANE_PARAMETERS, args))),
  }),
  isosurface: t.field({
    type: MeshType,
    description: 'Where the values cross a level, in one cell.',
    args: { level: t.arg.float({ required: true }) },
    resolve: ({ recipe }, { level }, { conquest }) => conquest.compute(isosurfaceOf([recipe], level)),
  }),
}));

for (const { field, parameters, figure } of PROFILE_FIGURES) {
  builder.objectField(ChargeGridType, `${field}Figure`, (t) =>
    t.field({
      type: FigureType,
      description: `A plot of \`${field}\`.`,
      args: argsOf(parameters),
      resolve: (grid, args) => figure(grid, argsFromValues(parameters, args)),
    }),
  );
}
