import { badInput } from '../../domain/errors.js';
import type { BondRule } from '../../domain/geometry/bond-cutoffs.js';
import { bondedNeighbours, type Bond } from '../../domain/structure/bond-list.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import {
  bondPage,
  coordinationNumbers,
  statisticsOfBonds,
  type BondPage,
} from '../../resolvers/structure/bond-queries.js';
import type { StructureHandle } from '../../resolvers/structure/handle.js';
import { builder } from '../builder.js';
import { PageInfoType, pageSize, requireListable } from '../common.js';
import { AtomType } from './atom.js';
import { bondRuleArgs, bondRuleOf } from './inputs.js';
import { StructureType } from './structure.js';

const USUAL_PAGE = 10_000;

const BondType = builder.objectRef<Bond>('Bond').implement({
  description: 'A bond from an atom to an image of another, or of itself.',
  fields: (t) => ({
    from: t.expose('from', { type: AtomType, description: 'The atom with the lower number.' }),
    to: t.expose('atom', { type: AtomType, description: 'The other atom.' }),
    length: t.float({ description: 'In Å.', resolve: ({ distance }) => toUnit(distance, 'ANGSTROM') }),
    vector: t.floatList({
      description: 'Along the bond, in Å.',
      resolve: ({ vector }) => listToUnit(vector, 'ANGSTROM'),
    }),
    image: t.exposeIntList('image', { description: 'The cell vectors to add to the position of `to`.' }),
  }),
});

const BondConnection = builder
  .objectRef<BondPage & { handle: StructureHandle; rule: BondRule }>('BondConnection')
  .implement({
    description: 'A page of bonds.',
    fields: (t) => ({
      totalCount: t.int({
        description: 'On all pages.',
        resolve: async ({ handle, rule }, _, { conquest }) =>
          (await statisticsOfBonds(handle, rule, conquest)).reduce((sum, { count }) => sum + count, 0),
      }),
      nodes: t.expose('bonds', { type: [BondType], description: 'On this page.' }),
      pageInfo: t.field({
        type: PageInfoType,
        description: 'How to go on.',
        resolve: ({ hasNextPage, end }) => ({ hasNextPage, endCursor: end && `bond-${end.atom}-${end.taken}` }),
      }),
    }),
  });

builder.objectFields(StructureType, (t) => ({
  bondList: t.field({
    type: BondConnection,
    description: 'The bonds that `bonds` counts, by their first atom and then by length.',
    args: { ...bondRuleArgs, first: t.arg.int({ description: `${USUAL_PAGE} if left out.` }), after: t.arg.string() },
    resolve: async (handle, { first, after, ...given }, { conquest }) => {
      const place = /^bond-([1-9]\d*)-(\d+)$/.exec(after ?? 'bond-1-0');
      if (!place) throw badInput('`after` has to be the endCursor of an earlier page of bonds.');
      const rule = bondRuleOf(given);
      const size = pageSize(first, USUAL_PAGE, conquest.limits, 'pageAtoms');
      return {
        ...bondPage(await handle.load(), rule, size, { atom: Number(place[1]), taken: Number(place[2]) }),
        handle,
        rule,
      };
    },
  }),
  coordinationNumbers: t.intList({
    description: 'The bonds at each atom, in order of atom number.',
    args: bondRuleArgs,
    resolve: async (handle, rule, { conquest }) => {
      requireListable(
        (await handle.outline()).composition.atomCount,
        conquest.limits,
        'Page through `atoms { coordination }`.',
      );
      return Array.from(await coordinationNumbers(handle, bondRuleOf(rule), conquest));
    },
  }),
}));

builder.objectField(AtomType, 'coordination', (t) =>
  t.int({
    description: 'How many atoms it is bonded to, periodic images included.',
    args: bondRuleArgs,
    resolve: (atom, rule) => bondedNeighbours(atom, bondRuleOf(rule)).length,
  }),
);
