import { frameOf } from '../resolvers/dynamics/stored.js';
import { trajectoryIfAny, type TrajectoryHandle } from '../resolvers/dynamics/subject.js';
import { StructureHandle } from '../resolvers/structure/handle.js';
import { builder } from './builder.js';
import { RunType } from './run/run.js';
import { StructureType } from './structure/structure.js';

const TrajectoryType = builder.objectRef<TrajectoryHandle>('Trajectory').implement({
  description: 'A run of molecular dynamics, through all its restarts.',
  fields: (t) => ({
    isRelaxation: t.boolean({
      description: 'Whether it is the path of FIRE or quenched MD, which has frames but no times or velocities.',
      resolve: ({ trajectory }) => trajectory.isRelaxation,
    }),
    hasVelocities: t.boolean({
      description: 'Whether there is a `vacf` and a `spectrum`.',
      resolve: ({ trajectory }) => trajectory.hasVelocities,
    }),
    hasStress: t.boolean({
      description: 'Whether `stress` has at least the diagonal.',
      resolve: ({ trajectory }) => trajectory.hasStress,
    }),
    hasHeatFlux: t.boolean({
      description: 'Whether there is a `heatFlux`.',
      resolve: ({ trajectory }) => trajectory.flux !== null,
    }),
    notes: t.stringList({
      description: 'What its times and velocities assume.',
      resolve: ({ trajectory }) => trajectory.notes,
    }),
    frame: t.field({
      type: StructureType,
      nullable: true,
      description: 'With the forces, velocities, stress and potential energy of that step. Null where it has no frame.',
      args: { step: t.arg.int({ required: true }) },
      resolve: ({ trajectory, recipe }, { step }, { conquest }) =>
        trajectory.frames?.table.rowOf(step) == null ? null : new StructureHandle(frameOf([recipe], step), conquest),
    }),
  }),
});

builder.objectField(RunType, 'trajectory', (t) =>
  t.field({
    type: TrajectoryType,
    nullable: true,
    description:
      'Null for a run with no molecular dynamics. FIRE and quenched MD have one; the path of any other relaxation is in `steps`.',
    resolve: (run, _, { conquest }) => trajectoryIfAny(run, conquest),
  }),
);
