import type { Profile, Slice, SliceAtom } from '../../domain/grid/slice.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { requireListable } from '../common.js';
import { completeList } from './numbers.js';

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
      description: 'An error where any is lost.',
      resolve: ({ values }, _, { conquest }) => {
        requireListable(values.length, conquest.limits, 'Ask for a lower resolution.');
        return completeList(values, 'This slice');
      },
    }),
    atoms: t.field({
      type: [SliceAtomType],
      description: 'The atoms near the plane, placed on it.',
      resolve: ({ atoms }) => atoms ?? [],
    }),
  }),
});

export const ProfileType = builder.objectRef<Profile>('Profile').implement({
  description: 'Values against a distance.',
  fields: (t) => ({
    positions: t.floatList({ description: 'In Å.', resolve: ({ positions }) => listToUnit(positions, 'ANGSTROM') }),
    values: t.floatList({
      description: 'One for each position; an error where any is lost.',
      resolve: ({ values }) => completeList(values, 'This profile'),
    }),
  }),
});
