// The types that stand for wavefunctions and an STM model, and their fields that give grids and slices. Their other
// fields are declared analyses.

import { GridHandle } from '../../resolvers/grid/handle.js';
import { argsFromValues, type Args, type Parameters } from '../../resolvers/analysis/parameter.js';
import type { RequestContext } from '../../resolvers/context.js';
import * as densities from '../../resolvers/states/densities.js';
import * as stm from '../../resolvers/states/stm.js';
import { hasWavefunctions } from '../../resolvers/states/stored.js';
import { openWavefunctions, WRITTEN_BANDS, type WavefunctionsHandle } from '../../resolvers/states/subject.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { resultRefOf } from '../analysis/fields.js';
import { argsOf } from '../analysis/inputs.js';
import { builder, type SchemaTypes } from '../builder.js';
import { ChargeGridType } from '../grid/charge-grid.js';
import { SliceType } from '../grid/slice.js';
import { RunType } from '../run/run.js';
import './unfolding.js';

/** The arguments and the resolver of a field. */
function taking<Parent, P extends Parameters, R>(
  parameters: P,
  resolve: (parent: Parent, args: Args<P>, context: RequestContext) => R,
): {
  args: ReturnType<typeof argsOf>;
  resolve: (parent: Parent, values: object, context: SchemaTypes['Context']) => R;
} {
  return {
    args: argsOf(parameters),
    resolve: (parent, values, { conquest }) => resolve(parent, argsFromValues(parameters, values), conquest),
  };
}

async function ifWritten<T>(run: StoredRun, context: RequestContext, make: () => Promise<T>): Promise<T | null> {
  return (await hasWavefunctions(await context.reader(run.id))) ? make() : null;
}

builder.objectField(resultRefOf(WRITTEN_BANDS), 'bandsAtKPoints', (t) =>
  t.field({
    type: t.listRef(t.listRef('Int')),
    description: 'For each k-point in turn, the bands written there; perhaps none.',
    resolve: ({ value }) => value.bandsAtKPoints,
  }),
);

const WavefunctionsType = builder.objectRef<WavefunctionsHandle>('Wavefunctions').implement({
  description: 'The coefficients that a run wrote, and what can be made of them.',
  fields: (t) => ({
    bandDensities: t.field({
      type: [ChargeGridType],
      description: '`Run.bandDensity` for each of several bands, with the orbitals evaluated once for all.',
      ...taking(densities.BANDS_PARAMETERS, ({ run }: WavefunctionsHandle, args, context) =>
        densities.densitiesOfBands(run.id, args, context),
      ),
    }),
    density: t.field({
      type: ChargeGridType,
      description:
        'Σ w_k |ψ|² over the states that meet every condition: the electrons that they hold when full. An error where one was not written.',
      ...taking(densities.STATES_PARAMETERS, ({ run }: WavefunctionsHandle, { within, ...args }, context) =>
        densities.densityOfChoice(run.id, { ...args, ...within }, context),
      ),
    }),
  }),
});

const StmType = builder.objectRef<stm.StmHandle>('Stm').implement({
  description: 'The Tersoff-Hamann model of a scanning tunnelling microscope at one bias.',
  fields: (t) => ({
    grid: t.field({
      type: ChargeGridType,
      description:
        "On the run's whole grid, or its planes in `zRange`; both spins summed, and no factor 2 without spin polarisation.",
      resolve: ({ recipe }, _, { conquest }) => GridHandle.checked(stm.stmGrid([recipe], null), conquest),
    }),
    constantHeight: t.field({
      type: SliceType,
      description: 'The density at one z, from the orbitals and not by interpolation.',
      ...taking(stm.HEIGHT_PARAMETERS, ({ recipe }: stm.StmHandle, args, context) =>
        context.compute(stm.heightImage([recipe], args)),
      ),
    }),
    constantCurrent: t.field({
      type: SliceType,
      description:
        'The height (z in Å) at which the density, coming down from the vacuum, first reaches `isovalue`. Where it never does, ' +
        "`valuesOrNull` has null, and `values` has the end of the tip's travel: the start of `zRange`, or else the vacuum under the slab.",
      ...taking(stm.CURRENT_PARAMETERS, ({ recipe }: stm.StmHandle, args, context) =>
        context.compute(stm.currentImage([recipe], args)),
      ),
    }),
  }),
});

builder.objectFields(RunType, (t) => ({
  wavefunctions: t.field({
    type: WavefunctionsType,
    nullable: true,
    description: 'From the Process…WF.dat files.',
    resolve: (run, _, { conquest }) => ifWritten(run, conquest, () => openWavefunctions(run, conquest)),
  }),
  bandDensity: t.field({
    type: ChargeGridType,
    nullable: true,
    description: '|ψ|² of one band, at one k-point or weighted over all; it integrates to 1, or to 2 as TOTAL.',
    ...taking(densities.BAND_PARAMETERS, (run: StoredRun, { band, ...args }, context) =>
      ifWritten(
        run,
        context,
        async () => (await densities.densitiesOfBands(run.id, { bands: [band], ...args }, context))[0],
      ),
    ),
  }),
  stm: t.field({
    type: StmType,
    nullable: true,
    description:
      'Tersoff-Hamann: Σ w_k |ψ|² over the states between E_F + fermiOffset and that plus bias (V). An error where one of them was not written.',
    ...taking(stm.STM_SUBJECT.parameters, (run: StoredRun, args, context) =>
      ifWritten(run, context, async () => stm.STM_SUBJECT.open([run], args, context)),
    ),
  }),
}));
