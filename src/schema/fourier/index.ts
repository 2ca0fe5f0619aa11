import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { reflectionsAt, STRUCTURE_FACTOR } from '../../resolvers/fourier/reflections.js';
import { FourierHandle, TRANSFORM_PARAMETERS } from '../../resolvers/fourier/subject.js';
import { resultRefOf } from '../analysis/fields.js';
import { argsOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { ChargeGridType } from '../grid/charge-grid.js';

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
      type: [resultRefOf(STRUCTURE_FACTOR)],
      description: 'Structure factors, in the order asked.',
      args: { hkl: t.arg({ type: t.arg.listRef(t.arg.listRef('Int')), required: true }) },
      resolve: async (fourier, { hkl }, { conquest }) =>
        (await reflectionsAt(fourier, hkl, conquest)).map((value) => ({ value })),
    }),
  }),
});

builder.objectField(ChargeGridType, 'fourier', (t) =>
  t.field({
    type: FourierType,
    description: 'The grid in reciprocal space.',
    args: argsOf(TRANSFORM_PARAMETERS),
    resolve: (grid, values, { conquest }) =>
      new FourierHandle(grid, argsFromValues(TRANSFORM_PARAMETERS, values), conquest),
  }),
);
