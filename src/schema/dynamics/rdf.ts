import type { Rdf } from '../../domain/dynamics/rdf.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import { fromUnit, listToUnit } from '../../domain/units.js';
import type { RequestContext } from '../../resolvers/context.js';
import { RdfRequest } from '../../resolvers/dynamics/rdf.js';
import { builder } from '../builder.js';
import { FigureType } from '../figure.js';
import { AtomFilterInput, atomFilterOf } from '../structure/inputs.js';
import { StructureType } from '../structure/structure.js';
import { NOTES_FIELD, windowArg } from './common.js';
import { TrajectoryType } from './trajectory.js';

type RdfResult = Rdf & { readonly request: RdfRequest };

const RdfType = builder.objectRef<RdfResult>('Rdf').implement({
  description:
    'Equal bins on [0, cutoff). Each frame is normalised by its own N_a·N_b / V; all periodic images count, and no ghost.',
  fields: (t) => ({
    radii: t.floatList({
      description: 'The centres of the bins, in Å.',
      resolve: ({ radii }) => listToUnit(radii, 'ANGSTROM'),
    }),
    values: t.floatList({ description: 'g(r).', resolve: ({ values }) => Array.from(values) }),
    coordination: t.floatList({
      description: "The mean number of b within each bin's upper edge of an a.",
      resolve: ({ coordination }) => Array.from(coordination),
    }),
    frameCount: t.exposeInt('frameCount', { description: 'How many frames it averages.' }),
    notes: t.stringList({ ...NOTES_FIELD, resolve: ({ request }) => request.notes }),
    figure: t.field({
      type: FigureType,
      description: 'g(r) above the running coordination.',
      args: {
        partials: t.arg.boolean({
          required: true,
          defaultValue: false,
          description: 'Adds a curve for each pair of elements to the RDF of all atoms.',
        }),
      },
      resolve: ({ request }, { partials }) => request.figure(partials),
    }),
  }),
});

const rdfArgs = builder.args((t) => ({
  cutoff: t.float({ required: true, defaultValue: 8, description: 'In Å. It may be past half the cell.' }),
  bins: t.int({ required: true, defaultValue: 160 }),
  pair: t.stringList({ description: 'The a and the b, each an element or the label of a species.' }),
  atoms: t.field({ type: AtomFilterInput, description: 'Narrows the a: the atoms at the centre.' }),
  neighbours: t.field({ type: AtomFilterInput, description: 'Narrows the b: the atoms counted around them.' }),
}));

function inBohr<
  T extends { cutoff: number } & Partial<Record<'atoms' | 'neighbours', typeof AtomFilterInput.$inferInput | null>>,
>(args: T): Omit<T, 'atoms' | 'neighbours'> & Record<'atoms' | 'neighbours', AtomFilter> {
  const [atoms, neighbours] = [atomFilterOf(args.atoms), atomFilterOf(args.neighbours)];
  return { ...args, cutoff: fromUnit(args.cutoff, 'ANGSTROM'), atoms, neighbours };
}

async function resultOf(request: RdfRequest, context: RequestContext): Promise<RdfResult> {
  return { ...(await context.compute(request.recipe)), request };
}

builder.objectField(TrajectoryType, 'rdf', (t) =>
  t.field({
    type: RdfType,
    description: 'The radial distribution, averaged over the frames of a window.',
    args: { ...rdfArgs, ...windowArg },
    resolve: async (handle, { window, ...args }, { conquest }) =>
      resultOf(await RdfRequest.ofTrajectory(handle, inBohr(args), window), conquest),
  }),
);

builder.objectField(StructureType, 'rdf', (t) =>
  t.field({
    type: RdfType,
    nullable: true,
    description: 'The radial distribution. Null without a cell, which gives the density.',
    args: rdfArgs,
    resolve: async (handle, args, { conquest }) =>
      (await handle.outline()).cell && resultOf(await RdfRequest.ofStructure(conquest, handle, inBohr(args)), conquest),
  }),
);
