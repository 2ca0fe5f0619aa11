import * as v from 'valibot';
import { fromEarlierRecord, type EarlierRecord } from '../../domain/dynamics/earlier-records.js';
import { Trajectory, TRAJECTORY_KIND, type TrajectoryRecord } from '../../domain/dynamics/trajectory.js';
import { UserError } from '../../domain/errors.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import { INTEGER } from '../structure/arguments.js';
import { STRUCTURE } from '../structure/stored.js';

/** It holds three lists of steps for each file, a few bytes for each atom, and its small arrays. */
export const TRAJECTORY: Kind<Trajectory> = {
  name: 'trajectory',
  sizeOf: ({ tables, atomCount }) =>
    tables.reduce((sum, { record }) => sum + 12 * record.steps.length, (1 << 20) + 5 * (atomCount ?? 0)),
};

export const storedTrajectory = defineOperation({
  name: 'trajectory',
  inputs: [RUN],
  args: v.null(),
  output: TRAJECTORY,
  async run([reader]) {
    const record = await reader.dataset<TrajectoryRecord | EarlierRecord>(TRAJECTORY_KIND);
    if (!record) throw new UserError('NOT_AVAILABLE', `The run ${reader.run.name} has no molecular dynamics.`);
    if ('velocities' in record) return new Trajectory(record);
    return new Trajectory(fromEarlierRecord(record, await reader.parameters(), reader.run.processes));
  },
});

/** Its argument is the step. */
export const frameOf = defineOperation({
  name: 'trajectory.frame',
  inputs: [TRAJECTORY],
  args: INTEGER,
  output: STRUCTURE,
  async run([trajectory], step, context) {
    context.spend(trajectory.atomCount ?? 0);
    const frame = await trajectory.frame(step);
    if (!frame) throw new UserError('NOT_FOUND', `There is no frame at step ${step}.`);
    return frame;
  },
});

/** For an analysis that is null where the run lacks what it needs. */
export function required<T>(value: T | null | undefined, lacking: string): T {
  if (value == null) throw new UserError('NOT_AVAILABLE', `The run has no ${lacking}.`);
  return value;
}
