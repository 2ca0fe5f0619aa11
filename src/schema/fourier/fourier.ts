import { FourierHandle } from '../../resolvers/fourier/handle.js';
import { USUAL_POINTS } from '../../resolvers/fourier/transform.js';
import { downloadOfGrid, gridFormat } from '../../resolvers/grid/export.js';
import { builder } from '../builder.js';
import { Axis, requireListable } from '../common.js';
import { FileType } from '../file.js';
import { ChargeGridType } from '../grid/charge-grid.js';
import { argsOf } from '../analysis/inputs.js';
import {
  coordinatesArg,
  FourierCurveType,
  FourierNormalisation,
  FourierPlaneType,
  readingArgs,
  StructureFactorType,
} from './readings.js';

const Q_MAX = 'Keeps only as many samples as a sphere of this radius needs, in 1/Å.';

const FourierType = builder.objectRef<FourierHandle>('Fourier').implement({
  description:
    'F(q) = ∫ ρ exp(-iq·r) dV over one cell, with r in the frame of the atoms. Wavenumbers are in 1/Å, with the ' +
    'factor 2π. An axis of n points resolves indices under n/2, and any other is refused.',
  fields: (t) => ({
    padding: t.exposeInt('padding', { description: 'Samples for each whole step in h, k and l.' }),
    maxHkl: t.intList({
      description: 'The largest |h|, |k| and |l| that `at` takes.',
      resolve: (fourier) => fourier.maxHkl(),
    }),
    edgeRatio: t.float({
      description:
        "The largest size of a value on the cell's faces, over the largest of all. Between whole indices, the " +
        'transform is that of an isolated object only if this is near 0.',
      resolve: (fourier) => fourier.edgeRatio(),
    }),
    at: t.field({
      type: [StructureFactorType],
      description: 'Structure factors, in the order asked.',
      args: { hkl: t.arg({ type: t.arg.listRef(t.arg.listRef('Int')), required: true }) },
      resolve: (fourier, { hkl }, { conquest }) => {
        requireListable(3 * hkl.length, conquest.limits, 'Download the whole transform through `export`.');
        return fourier.at(hkl);
      },
    }),
    plane: t.field({
      type: FourierPlaneType,
      description:
        'The plane normal to a cell vector: of constant k_z, where c lies along z. By default through q = 0.',
      args: {
        axis: t.arg({ type: Axis, required: true, defaultValue: 2 }),
        index: t.arg.int({ description: 'In samples from q = 0, of either sign: the Miller index times `padding`.' }),
        k: t.arg.float({ description: 'In 1/Å along the axis, in place of `index`. It is not rounded to a sample.' }),
        qMax: t.arg.float({ description: Q_MAX }),
        ...readingArgs,
      },
      resolve: (fourier, request) => fourier.plane(request),
    }),
    cut: t.field({
      type: FourierCurveType,
      description: 'Along any line, both ends included. Each point is summed exactly, whatever the padding.',
      args: {
        from: t.arg.floatList({ required: true, defaultValue: [0, 0, 0] }),
        to: t.arg.floatList({ required: true }),
        ...coordinatesArg,
        points: t.arg.int({ required: true, defaultValue: USUAL_POINTS }),
        ...readingArgs,
      },
      resolve: (fourier, request) => fourier.cut(request),
    }),
    formFactor: t.field({
      type: FourierCurveType,
      description:
        'F averaged over all directions about `atom` or `centre`: ⟨j₀⟩, for the masked spin density of one ion.',
      args: {
        qMax: t.arg.float({ description: 'In 1/Å. If left out, as far as the grid resolves in every direction.' }),
        points: t.arg.int({ required: true, defaultValue: USUAL_POINTS }),
        normalisation: t.arg({ type: FourierNormalisation, required: true, defaultValue: 'ORIGIN' }),
      },
      resolve: (fourier, request) => fourier.formFactor(request),
    }),
    export: t.field({
      type: FileType,
      description: 'The whole transform, with q = 0 at its middle point. What a viewer shows as Å is 1/Å.',
      args: {
        ...(argsOf({ format: gridFormat }) as Record<never, never>),
        qMax: t.arg.float({ description: Q_MAX }),
        ...readingArgs,
      },
      resolve: (fourier, request, { conquest }) =>
        fourier.download(request, (grid) => downloadOfGrid(grid, request as never, conquest.limits)),
    }),
  }),
});

builder.objectField(ChargeGridType, 'fourier', (t) =>
  t.field({
    type: FourierType,
    description: 'The grid in reciprocal space.',
    args: {
      padding: t.arg.int({
        required: true,
        defaultValue: 1,
        description: 'Zeros make each axis this many times as long, for that much finer planes and exports.',
      }),
      atom: t.arg.int({ description: 'The cell is cut out around this atom, and phases count from it.' }),
      centre: t.arg.floatList({ description: 'Cartesian, in place of `atom`.' }),
    },
    resolve: (grid, request, { conquest }) => new FourierHandle(grid, request, conquest),
  }),
);
