import type { Slice, SliceAtom } from '../../domain/grid/slice.js';
import { summarise } from '../../domain/grid/summary.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import { completeList } from '../../resolvers/grid/readings.js';
import { builder } from '../builder.js';
import { requireListable } from '../common.js';

const ASK_FOR_NULLS = 'Ask for `valuesOrNull`.';
const LOWER_RESOLUTION = 'Ask for a lower resolution.';

const listWithNulls = (values: Float64Array): (number | null)[] =>
  Array.from(values, (value) => (Number.isNaN(value) ? null : value));

const SliceAtomType = builder.objectRef<SliceAtom>('SliceAtom').implement({
  description: 'An atom near a slice. Each periodic image is listed by itself.',
  fields: (t) => ({
    number: t.exposeInt('number', { description: "In the grid's structure." }),
    symbol: t.exposeString('symbol', { description: "Its element, or its species' label where that is not known." }),
    at: t.exposeFloatList('at', { description: 'The (i, j) of its foot on the plane, as a rule between samples.' }),
    height: t.float({
      description: 'From the plane along u × v, in Å.',
      resolve: ({ height }) => toUnit(height, 'ANGSTROM'),
    }),
  }),
});

export const SliceType = builder.objectRef<Slice>('Slice').implement({
  description: 'Sample (i, j) lies at origin + i·u + j·v (Cartesian); `values` runs over j fastest.',
  fields: (t) => ({
    shape: t.exposeIntList('shape', { description: 'Samples along u and along v.' }),
    origin: t.floatList({ description: 'In Å.', resolve: ({ origin }) => listToUnit(origin, 'ANGSTROM') }),
    u: t.floatList({ description: 'The step with i, in Å.', resolve: ({ u }) => listToUnit(u, 'ANGSTROM') }),
    v: t.floatList({ description: 'The step with j, in Å.', resolve: ({ v }) => listToUnit(v, 'ANGSTROM') }),
    values: t.floatList({
      description: 'An error where any is lost, but for `Stm.constantCurrent`.',
      resolve: ({ values, standIn }, _, { conquest }) => {
        requireListable(values.length, conquest.limits, LOWER_RESOLUTION);
        if (standIn === undefined) return completeList(values, 'This slice', ASK_FOR_NULLS);
        return listWithNulls(values).map((value) => value ?? standIn);
      },
    }),
    valuesOrNull: t.floatList({
      nullable: { list: false, items: true },
      description: 'Null where a value is lost, or lies past the end of a grid that does not repeat.',
      resolve: ({ values }, _, { conquest }) => {
        requireListable(values.length, conquest.limits, LOWER_RESOLUTION);
        return listWithNulls(values);
      },
    }),
    lostCount: t.int({
      description: 'The nulls in `valuesOrNull`.',
      resolve: ({ values }) => summarise(values).lostCount,
    }),
    atoms: t.field({
      type: [SliceAtomType],
      description: 'The atoms near the plane, placed on it.',
      resolve: ({ atoms }) => atoms ?? [],
    }),
  }),
});
