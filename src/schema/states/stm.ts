import { toUnit } from '../../domain/units.js';
import { MOST_RESOLUTION } from '../../resolvers/grid/arguments.js';
import { StmHandle } from '../../resolvers/states/stm-handle.js';
import { MOST_REPEATS } from '../../resolvers/states/stm.js';
import { hasWavefunctions } from '../../resolvers/states/stored.js';
import { builder } from '../builder.js';
import { RangeInput } from '../common.js';
import { FigureType } from '../figure.js';
import { ChargeGridType } from '../grid/charge-grid.js';
import { colouringArgs } from '../grid/inputs.js';
import { SliceType } from '../grid/slice.js';
import { RunType } from '../run/run.js';

const { z, isovalue, resolution, ...pictureArgs } = builder.args((t) => ({
  z: t.float({ required: true, description: 'Cartesian, in Å.' }),
  isovalue: t.float({ required: true, description: 'In 1/bohr³, as `grid` has it.' }),
  resolution: t.int({ description: `Samples along the longer of a and b, up to ${MOST_RESOLUTION}.` }),
  repeats: t.intList({ description: `Cells along a and b, up to ${MOST_REPEATS} each.` }),
  showAtoms: t.boolean({ description: 'Marks and labels the atoms within 0.5 Å of the highest.' }),
}));

const StmType = builder.objectRef<StmHandle>('Stm').implement({
  description: 'The Tersoff-Hamann model of a scanning tunnelling microscope at one bias.',
  fields: (t) => ({
    stateCount: t.int({ description: 'The states in the sum.', resolve: ({ model }) => model.terms.length }),
    surfaceZ: t.float({
      description: 'The z of the highest atom under the vacuum, in Å.',
      resolve: ({ model }) => toUnit(model.surface.top, 'ANGSTROM'),
    }),
    notes: t.stringList({ description: 'What may make the images mislead.', resolve: ({ model }) => model.notes }),
    grid: t.field({
      type: ChargeGridType,
      description:
        "On the run's whole grid, or its planes in `zRange`; both spins summed, and no factor 2 without spin polarisation.",
      resolve: (stm) => stm.grid(),
    }),
    constantHeight: t.field({
      type: SliceType,
      description: 'The density at one z, from the orbitals and not by interpolation.',
      args: { z, resolution },
      resolve: (stm, args) => stm.constantHeight(args.z, args.resolution),
    }),
    constantCurrent: t.field({
      type: SliceType,
      description:
        'The height (z in Å) at which the density, coming down from the vacuum, first reaches `isovalue`. Where it never does, ' +
        "`valuesOrNull` has null, and `values` has the end of the tip's travel: the start of `zRange`, or else the vacuum under the slab.",
      args: {
        isovalue,
        resolution,
        unreached: t.arg.float({ description: 'Another number for `values` to have where it never does.' }),
      },
      resolve: (stm, args) => stm.constantCurrent(args),
    }),
    constantHeightFigure: t.field({
      type: FigureType,
      description: 'An image of `constantHeight`.',
      args: { z, resolution, ...pictureArgs, log: colouringArgs.log, cap: colouringArgs.cap },
      resolve: (stm, args) => stm.constantHeightFigure(args),
    }),
    constantCurrentFigure: t.field({
      type: FigureType,
      description: 'An image of `constantCurrent`, blank where the isovalue is never reached.',
      args: { isovalue, resolution, ...pictureArgs },
      resolve: (stm, args) => stm.constantCurrentFigure(args),
    }),
  }),
});

builder.objectField(RunType, 'stm', (t) =>
  t.field({
    type: StmType,
    nullable: true,
    description:
      'Tersoff-Hamann: Σ w_k |ψ|² over the states between E_F + fermiOffset and that plus bias (V). An error where one of them was not written.',
    args: {
      bias: t.arg.float({ required: true, description: 'Of the sample: below 0 for full states.' }),
      fermiOffset: t.arg.float({ required: true, defaultValue: 0, description: 'In eV.' }),
      zRange: t.arg({ type: RangeInput, description: 'In Å: what the grid covers, and where the tip moves.' }),
    },
    resolve: async ({ id }, request, { conquest }) =>
      (await hasWavefunctions(await conquest.reader(id))) ? StmHandle.of(id, request, conquest) : null,
  }),
);
