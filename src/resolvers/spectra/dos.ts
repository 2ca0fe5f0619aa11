import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import { ComputedDos } from '../../domain/spectra/computed-dos.js';
import { INTEGRAL_ORIGINS, type DosSet } from '../../domain/spectra/dos-set.js';
import { TabulatedDos } from '../../domain/spectra/tabulated-dos.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { enumType } from '../analysis/parameter-types.js';
import { defineOperation, RUN, runRecipe, type Kind } from '../recipes/operation.js';
import { DOS_REQUEST, spin as spinChoice } from './parameters.js';
import { storedBands, storedDosFiles, storedSpectra } from './stored.js';

export interface RunDos {
  readonly run: StoredRun;
  readonly dos: DosSet;
}

/** A computed one keeps its curves, and holds on to its eigenvalues, which are counted where they are loaded. */
export const DOS: Kind<RunDos> = {
  name: 'dos',
  sizeOf: ({ dos }) => 4000 + 48 * dos.grid.length,
  costOf: ({ dos }) => dos.cost,
};

export const INTEGRAL_ORIGIN = enumType(
  'IntegralOrigin',
  'Where an integral starts: below the lowest eigenvalue, or at the first energy of the DOS.',
  INTEGRAL_ORIGINS,
);

export const CURVE: Kind<Float64Array | null> = { name: 'dos.curve' };

/** Makes the grid of energies alone. The curves are worked out when they are asked for. */
export const runDos = defineOperation({
  name: 'dos',
  inputs: [RUN],
  args: DOS_REQUEST,
  output: DOS,
  async run([reader], request, context) {
    const { run } = reader;
    const inputs = [runRecipe(run.id)] as const;
    const { hasDos, hasEigenvalues } = await storedSpectra(reader);
    if (!hasDos) throw new UserError('NOT_AVAILABLE', `${run.name} has no readable eigenvalues.dat or DOS file.`);
    const bands = await context.evaluate(storedBands(inputs, null));
    const files = request.sigma == null ? await context.evaluate(storedDosFiles(inputs, null)) : null;
    if (files) return { run, dos: await TabulatedDos.load(files, bands, request) };
    if (bands && hasEigenvalues) return { run, dos: new ComputedDos(bands, request) };
    throw new UserError(
      'NOT_AVAILABLE',
      `${run.name} has no eigenvalues.dat to broaden. Leave out \`sigma\` to use its DOS files.`,
    );
  },
});

export const totalDos = defineOperation({
  name: 'dos.total',
  inputs: [DOS],
  args: spinChoice.schema,
  output: CURVE,
  run: ([{ dos }], spin) => dos.total(spin),
});

export const integratedDos = defineOperation({
  name: 'dos.integrated',
  inputs: [DOS],
  args: v.object({ spin: spinChoice.schema, from: v.picklist(INTEGRAL_ORIGINS) }),
  output: CURVE,
  run: ([{ dos }], { spin, from }) => dos.integrated(spin, from),
});
