import { TRAJECTORY_FORMATS, trajectoryDownload } from '../../resolvers/dynamics/export.js';
import { TrajectoryHandle } from '../../resolvers/dynamics/handle.js';
import { frameOf } from '../../resolvers/dynamics/stored.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { builder } from '../builder.js';
import { FileType } from '../file.js';
import { RunType } from '../run/run.js';
import { StructureType } from '../structure/structure.js';
import { atomsArg, listOf, MdQuantityType, windowArg, withAtoms } from './common.js';

const TrajectoryFormat = builder.enumType('TrajectoryFormat', {
  values: TRAJECTORY_FORMATS,
  description: 'Extended XYZ holds all that a frame has; animated XSF holds cells, positions and forces.',
});

export const TrajectoryType = builder.objectRef<TrajectoryHandle>('Trajectory').implement({
  description: 'A run of molecular dynamics, through all its restarts.',
  fields: (t) => ({
    frameCount: t.int({
      description: '0 where the run has only statistics.',
      resolve: ({ trajectory }) => trajectory.steps.length,
    }),
    isRelaxation: t.boolean({
      description: 'Whether it is the path of FIRE or quenched MD, which has frames but no times or velocities.',
      resolve: ({ trajectory }) => trajectory.isRelaxation,
    }),
    timestep: t.float({
      nullable: true,
      description: 'In fs, of the last start. Where no input gives it, asking for times is an error.',
      resolve: ({ trajectory }) => trajectory.timestep,
    }),
    ensemble: t.string({
      nullable: true,
      description: '`nve`, `nvt`, `nph` or `npt`, of the last start.',
      resolve: ({ trajectory }) => trajectory.ensemble,
    }),
    steps: t.intList({
      description: 'The step of each frame. Where a restart repeats steps, the later record stands.',
      resolve: ({ trajectory }, _, { conquest }) => listOf(trajectory.steps, conquest),
    }),
    times: t.floatList({
      nullable: true,
      description: 'Of each frame, in fs since step 0.',
      resolve: ({ trajectory: { clock, steps } }, _, { conquest }) =>
        clock.isKnown ? listOf(clock.timesOf(steps)!, conquest) : null,
    }),
    firstStep: t.int({
      description: 'The first step that any of its files has.',
      resolve: ({ trajectory }) => Math.min(...trajectory.tables.map(({ steps }) => steps[0])),
    }),
    lastStep: t.int({
      description: 'The last step that any of its files has.',
      resolve: ({ trajectory }) => Math.max(...trajectory.tables.map(({ steps }) => steps.at(-1)!)),
    }),
    framesFile: t.string({
      nullable: true,
      description: 'Where the frames were read: md.frames, trajectory.xyz or trajectory.xsf.',
      resolve: ({ trajectory }) => trajectory.frames?.table.record.file,
    }),
    quantities: t.field({
      type: [MdQuantityType],
      description: 'Those for which `series` has values.',
      resolve: ({ trajectory }) => trajectory.quantities,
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
    export: t.field({
      type: FileType,
      description: 'The frames of a window, as ASE reads them.',
      args: {
        format: t.arg({ type: TrajectoryFormat, required: true, defaultValue: 'EXTXYZ' }),
        ...windowArg,
        ...atomsArg,
      },
      resolve: (handle, args, { conquest }) => trajectoryDownload(conquest, handle, withAtoms(args)),
    }),
  }),
});

builder.objectField(RunType, 'trajectory', (t) =>
  t.field({
    type: TrajectoryType,
    nullable: true,
    description:
      'Null for a run with no molecular dynamics. FIRE and quenched MD have one; the path of any other relaxation is in `steps`.',
    resolve: (run, _, { conquest }) => TrajectoryHandle.ifAny(conquest, run),
  }),
);
