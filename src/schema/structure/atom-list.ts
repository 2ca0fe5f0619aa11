import { badInput } from '../../domain/errors.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import { Atom } from '../../domain/structure/atom.js';
import { builder } from '../builder.js';
import { PageInfoType, pageSize, type PageInfo } from '../common.js';
import { AtomType } from './atom.js';
import { atomFilterOf, AtomFilterInput } from './inputs.js';
import { StructureType } from './structure.js';

const USUAL_PAGE = 10_000;

interface AtomPage extends PageInfo {
  readonly totalCount: number;
  readonly nodes: Atom[];
}

const AtomConnection = builder.objectRef<AtomPage>('AtomConnection').implement({
  description: 'A page of atoms.',
  fields: (t) => ({
    totalCount: t.exposeInt('totalCount', { description: 'On all pages.' }),
    nodes: t.expose('nodes', { type: [AtomType], description: 'On this page.' }),
    pageInfo: t.field({ type: PageInfoType, description: 'How to go on.', resolve: (page) => page }),
  }),
});

function lastNumberOf(cursor: string | null | undefined): number {
  if (cursor == null) return 0;
  const match = /^atom-(\d+)$/.exec(cursor);
  if (!match) throw badInput('`after` has to be the endCursor of an earlier page of atoms.');
  return Number(match[1]);
}

builder.objectFields(StructureType, (t) => ({
  atom: t.field({
    type: AtomType,
    nullable: true,
    description: 'Null if there is no atom with that number.',
    args: { number: t.arg.int({ required: true }) },
    resolve: async (handle, { number }) => {
      const structure = await handle.load();
      return number >= 1 && number <= structure.atomCount ? structure.atom(number) : null;
    },
  }),
  atoms: t.field({
    type: AtomConnection,
    description: 'In the order of `where.numbers`, or else by rising number.',
    args: {
      where: t.arg({ type: AtomFilterInput }),
      first: t.arg.int({ description: `${USUAL_PAGE} if left out.` }),
      after: t.arg.string(),
    },
    resolve: async (handle, { where, first, after }, { conquest }) => {
      const size = pageSize(first, USUAL_PAGE, conquest.limits, 'pageAtoms');
      const lastNumber = lastNumberOf(after);
      const structure = await handle.load();
      const rows = listAtoms(structure, atomFilterOf(where));
      const start = rows.indexOf(lastNumber - 1) + 1 || rows.findIndex((row) => row >= lastNumber);
      const rest = rows.subarray(start < 0 ? rows.length : start);
      const nodes = Array.from(rest.subarray(0, size), (row) => new Atom(structure, row));
      const endCursor = nodes.length > 0 ? `atom-${nodes.at(-1)!.number}` : null;
      return { totalCount: rows.length, nodes, hasNextPage: rest.length > size, endCursor };
    },
  }),
}));
