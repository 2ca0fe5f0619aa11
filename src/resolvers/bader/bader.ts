// Bader's partition of a run's density, or of any grid.

import * as v from 'valibot';
import { baderPartition } from '../../domain/bader/partition.js';
import type { ChargeGrid, GridQuantity } from '../../domain/grid/charge-grid.js';
import { atomValuesFigure } from '../../figures/bader/atoms.js';
import type { FigureSpec } from '../../figures/spec.js';
import { defineAnalysis, type Outcome } from '../analysis/analysis.js';
import { CUBIC_ANGSTROM } from '../analysis/measures.js';
import { text } from '../analysis/parameter-types.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import type { RequestContext } from '../context.js';
import { FIGURE, type Figure } from '../files/figure.js';
import { claimGrids } from '../grid/arguments.js';
import { densityOfRun, densityRecordOf } from '../grid/density.js';
import type { GridHandle } from '../grid/handle.js';
import { integralOf, plainUnit } from '../grid/profiles.js';
import { GRID } from '../grid/stored.js';
import { DENSITIES_GROUP, namedGrid } from '../grid/subject.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';

interface Basins {
  /** Null for a ghost. */
  readonly elements: readonly (string | null)[];
  readonly quantity: GridQuantity;
  readonly integrals: Float64Array;
  readonly volumes: Float64Array;
  /** Of a run's density alone. */
  readonly charges: Float64Array | null;
  readonly moments: Float64Array | null;
  readonly notes: readonly string[];
}

const BASINS: Kind<Basins> = { name: 'Bader basins', sizeOf: ({ volumes }) => 1000 + 50 * volumes.length };

const OPTIONS = v.object({ hasReference: v.boolean(), isDensity: v.boolean() });

/** Its inputs are the grid, then the spin density if there is one, and last the reference if there is one. */
const basinsOf = defineOperation<readonly ChargeGrid[], typeof OPTIONS, Basins>({
  name: 'grid.bader',
  inputs: { each: GRID },
  args: OPTIONS,
  output: BASINS,
  async run(inputs, { hasReference, isDensity }, context) {
    const grids = hasReference ? inputs.slice(0, -1) : inputs;
    const [grid] = grids;
    for (const { shape } of inputs) claimGrids(shape, context);
    const { integrals, volumes, notes } = await baderPartition(grids, hasReference ? inputs.at(-1) : grid);
    const { species, speciesIndices } = grid.structure!;
    const kinds = Array.from(speciesIndices, (kind) => species[kind]);
    const charges = integrals[0].map((own, row) => (kinds[row].isGhost ? 0 : (kinds[row].valenceCharge ?? NaN)) - own);
    return {
      elements: kinds.map(({ isGhost, element, label }) => (isGhost ? null : (element ?? label))),
      quantity: integralOf(grid.quantity),
      integrals: integrals[0],
      volumes,
      charges: isDensity && !charges.some(Number.isNaN) ? charges : null,
      moments: integrals.at(1) ?? null,
      notes,
    };
  },
});

function basinsFigure({ elements, quantity, integrals, charges, moments }: Basins): FigureSpec {
  return atomValuesFigure(charges ? 'Bader charges' : 'Integrals over Bader basins', elements, [
    charges ? { axis: { label: 'Charge', unit: 'e' }, values: charges } : { axis: quantity, values: integrals },
    ...(moments ? [{ axis: { label: 'Moment', unit: 'μ_B' }, values: moments }] : []),
  ]);
}

const pictureOf = defineOperation({
  name: 'grid.bader.figure',
  inputs: [BASINS],
  args: v.null(),
  output: FIGURE,
  run: ([basins]) => basinsFigure(basins),
});

type Result = Basins & { readonly recipe: Recipe<Basins> };

async function partition(
  grids: readonly GridHandle[],
  reference: string | null | undefined,
  isDensity: boolean,
  context: RequestContext,
): Promise<Result> {
  const { run } = await context.reader(grids[0].runId);
  const inputs = reference == null ? grids : [...grids, await namedGrid(run, reference, context)];
  const recipe = basinsOf(
    inputs.map((grid) => grid.recipe),
    { hasReference: reference != null, isDensity },
  );
  return { ...(await context.compute(recipe)), recipe };
}

const SHARED = {
  name: 'bader',
  group: DENSITIES_GROUP.group,
  page: 'Bader charges',
  parameters: {
    reference: text({
      placeholder: 'grid',
      rank: 'advanced',
      help: "The grid whose basins are used: `total` for the run's density, the name of one of its grids, or the id of any grid on the same points.",
    }),
  },
  figure: (outcome: Outcome<Result>): Figure => outcome.figureOf(pictureOf([outcome.value.recipe], null)),
};

/** With a name, the dashboard shows the table beside the figure. */
const TABLE = { table: 'atoms' };

function atomFields(f: FieldMakers<Result>): ResultFields<Result> {
  return {
    atoms: f.integerColumn({
      ...TABLE,
      label: 'Atom',
      of: ({ elements }) => elements.map((_, row) => row + 1),
      help: 'Every atom, in order.',
    }),
    elements: f.textColumn({
      ...TABLE,
      label: 'Element',
      hasGaps: true,
      help: 'Null for a ghost, which has no basin.',
    }),
  };
}

const VOLUMES = {
  ...TABLE,
  label: 'Volume',
  unit: CUBIC_ANGSTROM,
  decimals: 3,
  help: 'The volume of each atom. The volumes add up to the volume of the cell.',
};
const METHOD =
  'By the weight method of Yu and Trinkle, J. Chem. Phys. 134, 064111 (2011). Each basin goes to the atom nearest its maximum.';

const NO_DENSITY = 'The run has no density. CONQUEST writes one with IO.DumpChargeDensity T.';

defineAnalysis({
  ...SHARED,
  of: RUN_SUBJECT,
  title: 'Bader charges',
  help: "The charge, moment and volume of each atom, from Bader's partition of the density.",
  requires: async ({ id }, context) => (await densityOfRun(id, 'TOTAL', context)) !== null || NO_DENSITY,
  notes: async ({ id }, _, context) => (await densityOfRun(id, 'TOTAL', context))!.valueNotes(),
  result: defineResult<Result>({
    name: 'BaderAnalysis',
    help: METHOD,
    hasNotes: true,
    figure: { help: 'The charge and the moment of each atom.' },
    fields: (f) => ({
      ...atomFields(f),
      electrons: f.column({
        ...TABLE,
        decimals: 4,
        of: ({ integrals }) => integrals,
        help: 'The number of valence electrons of each atom.',
      }),
      charges: f.column({
        ...TABLE,
        label: 'Charge',
        unit: 'e',
        nullable: true,
        decimals: 4,
        help: 'The valence charge minus `electrons`: positive for a cation. Null where a valence charge is not known.',
      }),
      moments: f.column({
        ...TABLE,
        label: 'Moment',
        unit: 'μB',
        nullable: true,
        decimals: 4,
        help: 'The spin density over the same basins. Null without spin.',
      }),
      volumes: f.column(VOLUMES),
    }),
  }),
  async compute({ id }, { reference }, context) {
    const spins = (await densityRecordOf(id, context))!.total
      ? (['TOTAL'] as const)
      : (['TOTAL', 'DIFFERENCE'] as const);
    const grids = await Promise.all(spins.map((spin) => densityOfRun(id, spin, context)));
    return partition(grids as GridHandle[], reference, true, context);
  },
});

defineAnalysis({
  ...SHARED,
  of: DENSITIES_GROUP.of,
  title: 'Any grid over Bader basins',
  help: 'The integral of a grid over the Bader basins of each atom: its own basins, or those of a reference.',
  requires: async (grid) => (await grid.outline()).hasStructure || 'This grid came with no atoms.',
  isOffered: async (grid, context) => (await densityOfRun(grid.runId, 'TOTAL', context)) === null && grid.isComplete(),
  result: defineResult<Result>({
    name: 'BaderIntegrals',
    help: METHOD,
    hasNotes: true,
    figure: { help: 'The integral of each atom.' },
    fields: (f) => ({
      ...atomFields(f),
      integrals: f.column({
        ...TABLE,
        label: 'Integral',
        unit: plainUnit,
        help: 'The integral of each atom, with volumes in bohr³. For a density, this is a number of electrons.',
      }),
      volumes: f.column(VOLUMES),
    }),
  }),
  compute: (grid, { reference }, context) => partition([grid], reference, false, context),
});
