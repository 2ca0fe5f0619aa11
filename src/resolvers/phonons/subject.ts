// Displaced runs as the subject of analyses.

import * as v from 'valibot';
import { comparabilityWarnings } from '../../domain/comparison/comparability.js';
import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import { recogniseDisplacements, type DisplacementSet } from '../../domain/phonons/displacement-set.js';
import { phononNotes } from '../../domain/phonons/notes.js';
import { Phonons } from '../../domain/phonons/phonons.js';
import { areDisplacements } from '../../domain/phonons/undisplaced.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject } from '../analysis/analysis.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { COMPARED_RUNS, comparedRunsOf } from '../comparison/load-runs.js';
import type { RequestContext } from '../context.js';
import { defineOperation, RUN, runRecipe, type Kind, type OperationContext } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import type { RunReader } from '../run-reader.js';
import { StructureHandle } from '../structure/handle.js';
import { STRUCTURE } from '../structure/stored.js';
import { MODEL_PARAMETERS, SYMMETRY_PARAMETERS } from './parameters.js';

const bytesOf = ({ displacements, symmetry }: DisplacementSet): number =>
  (24 * displacements.length + 200) * symmetry.supercell.atomCount;

const DISPLACEMENT_SET: Kind<DisplacementSet> = { name: 'displacement set', sizeOf: bytesOf };

export const PHONONS: Kind<Phonons> = {
  name: 'phonons',
  sizeOf: ({ set, modeCount }) => bytesOf(set) + 40 * modeCount * set.symmetry.supercell.atomCount,
  costOf: ({ modeCount }) => modeCount ** 2,
};

function finalStructures(readers: readonly RunReader[]): Promise<(Structure | null)[]> {
  return Promise.all(
    readers.map(async (reader) => (reader.run.structureKeys.FINAL ? reader.structure('FINAL') : null)),
  );
}

const displacementSetOf = defineOperation({
  name: 'phonons.displacements',
  inputs: { each: RUN },
  args: schemaOf(SYMMETRY_PARAMETERS),
  output: DISPLACEMENT_SET,
  async run(readers: readonly RunReader[], { tolerance }: { tolerance: number }, context: OperationContext) {
    context.spend(readers.reduce((sum, { run }) => sum + (run.atomCount ?? 0), 0));
    const structures = await finalStructures(readers);
    const runs = readers.map(({ run: { id, name } }, at) => ({ id, name, structure: structures[at] }));
    return recogniseDisplacements(runs, tolerance);
  },
});

const phononsOf = defineOperation({
  name: 'phonons',
  inputs: [DISPLACEMENT_SET],
  args: schemaOf(MODEL_PARAMETERS),
  output: PHONONS,
  run: ([set], options) => new Phonons(set, options),
});

const notesOf = defineOperation({
  name: 'phonons.notes',
  inputs: [PHONONS],
  args: v.null(),
  output: { name: 'notes' } as Kind<string[]>,
  run: ([phonons]) => phononNotes(phonons),
});

const warningsOf = defineOperation({
  name: 'phonons.warnings',
  inputs: [DISPLACEMENT_SET, COMPARED_RUNS],
  args: v.null(),
  output: { name: 'comparison warnings' } as Kind<ComparisonWarning[]>,
  run([{ displacements, undisplaced }, runs]) {
    const used = new Set([undisplaced?.id, ...displacements.map(({ id }) => id)]);
    return comparabilityWarnings(runs.filter(({ id }) => used.has(id))).filter(({ code }) => !code.includes('ENERGY'));
  },
});

const primitiveOf = defineOperation({
  name: 'phonons.primitive',
  inputs: [PHONONS],
  args: v.null(),
  output: STRUCTURE,
  run: ([{ primitive }]) => primitive,
});

const areDisplacementsOf = defineOperation({
  name: 'phonons.recognise',
  inputs: { each: RUN },
  args: v.null(),
  output: { name: 'verdict', sizeOf: () => 8 } as Kind<boolean>,
  run: async (readers: readonly RunReader[]) =>
    areDisplacements((await finalStructures(readers)).filter((structure) => structure !== null)),
});

/** Runs that are enough to tell by, of a longer list. */
const SAMPLE = 12;

/** Whether most of the runs are one structure with one atom moved a little. It reads few structures, and fits nothing. */
export async function areDisplacedRuns(runs: readonly StoredRun[], context: RequestContext): Promise<boolean> {
  const sample = runs.filter((_, at) => at % Math.ceil(runs.length / SAMPLE) === 0);
  const sizes = sample.filter(({ kind }) => kind !== 'MD').map(({ atomCount }) => atomCount);
  const isUsual = (size: number | null): boolean => sizes.filter((each) => each === size).length > sample.length / 2;
  if (sample.length < 2 || !sizes.some((size) => size && isUsual(size))) return false;
  return context.compute(areDisplacementsOf(recipesOf(sample), null));
}

const recipesOf = (runs: readonly StoredRun[]): Recipe<RunReader>[] => runs.map(({ id }) => runRecipe(id));

export const PHONON_PARAMETERS = { ...MODEL_PARAMETERS, ...SYMMETRY_PARAMETERS };

/** The phonons of some runs as a request holds them. Nothing is read until a field asks. */
export class PhononsHandle {
  readonly recipe: Recipe<Phonons>;
  readonly #set: Recipe<DisplacementSet>;
  #areDisplaced: Promise<boolean> | undefined;

  constructor(
    private readonly runs: readonly StoredRun[],
    { tolerance, ...model }: Args<typeof PHONON_PARAMETERS>,
    private readonly context: RequestContext,
  ) {
    this.#set = displacementSetOf(recipesOf(runs), { tolerance });
    this.recipe = phononsOf([this.#set], model);
  }

  get primitive(): StructureHandle {
    return new StructureHandle(primitiveOf([this.recipe], null), this.context);
  }

  areDisplaced(): Promise<boolean> {
    return (this.#areDisplaced ??= areDisplacedRuns(this.runs, this.context));
  }

  notes(): Promise<string[]> {
    return this.context.compute(notesOf([this.recipe], null));
  }

  warnings(): Promise<ComparisonWarning[]> {
    return this.context.compute(warningsOf([this.#set, comparedRunsOf(recipesOf(this.runs), null)], null));
  }
}

export const PHONON_SUBJECT = defineSubject({
  type: 'Phonons',
  name: 'phonons',
  kind: PHONONS,
  from: 'runs',
  parameters: PHONON_PARAMETERS,
  open: (runs, args, context) => new PhononsHandle(runs, args, context),
  recipeOf: ({ recipe }) => recipe,
  stemOf: () => '',
  notesOf: (handle) => handle.notes(),
  warningsOf: (handle) => handle.warnings(),
});

export const OF_PHONONS = {
  of: PHONON_SUBJECT,
  group: 'Phonons',
  isOffered: (handle: PhononsHandle) => handle.areDisplaced(),
} as const;
