// A trajectory as the subject of analyses, and the parameters that they share.

import { basename } from 'node:path';
import { MD_QUANTITIES } from '../../domain/dynamics/quantities.js';
import { TRAJECTORY_KIND, type Trajectory } from '../../domain/dynamics/trajectory.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject } from '../analysis/analysis.js';
import { atomFilter } from '../analysis/common-parameters.js';
import { enumType, group, integer } from '../analysis/parameter-types.js';
import type { RequestContext } from '../context.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { storedTrajectory, TRAJECTORY } from './stored.js';

/** A run's trajectory as a request holds it. */
export interface TrajectoryHandle {
  readonly run: StoredRun;
  readonly recipe: Recipe<Trajectory>;
  readonly trajectory: Trajectory;
}

/** It throws where the run has none. */
export async function openTrajectory(run: StoredRun, context: RequestContext): Promise<TrajectoryHandle> {
  const recipe = storedTrajectory([runRecipe(run.id)], null);
  return { run, recipe, trajectory: await context.evaluate(recipe) };
}

export async function trajectoryIfAny(run: StoredRun, context: RequestContext): Promise<TrajectoryHandle | null> {
  const names = await (await context.reader(run.id)).datasetNames(TRAJECTORY_KIND);
  return names.length > 0 ? openTrajectory(run, context) : null;
}

export const TRAJECTORY_SUBJECT = defineSubject({
  type: 'Trajectory',
  name: 'trajectory',
  kind: TRAJECTORY,
  from: 'run',
  parameters: {},
  open: ([run], _, context) => openTrajectory(run, context),
  recipeOf: ({ recipe }) => recipe,
  stemOf: ({ run }) => basename(run.name),
});

export const DYNAMICS = { of: TRAJECTORY_SUBJECT, group: 'Dynamics' } as const;

export const hasFrames = ({ trajectory }: TrajectoryHandle): true | string =>
  trajectory.frames !== null || 'frames, which md.frames or a trajectory file holds';

export const MD_QUANTITY = enumType(
  'MdQuantity',
  'Energies in eV, TEMPERATURE in K, PRESSURE in GPa, VOLUME in Å³.',
  MD_QUANTITIES,
);

const WINDOW = {
  input: 'Window',
  help: 'MD step numbers, both ends included; `stride` takes every n-th record of those.',
  fields: {
    from: integer({ label: 'First step', placeholder: 'step', help: 'The first MD step to use.' }),
    to: integer({ label: 'Last step', placeholder: 'step', help: 'The last MD step to use.' }),
    stride: integer({
      rank: 'advanced',
      help: 'Uses every n-th record of the file. If the file has every 5th step, a stride of 2 gives every 10th step.',
    }),
  },
};

export const window = group(WINDOW, { help: 'All steps if left out.' });
export const atoms = atomFilter({
  help: "The default is all atoms except ghosts. A column is chosen in the window's first frame.",
});
