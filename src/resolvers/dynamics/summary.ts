import { FS_PER_PS } from '../../domain/dynamics/units.js';
import { defineSummary } from '../analysis/analysis.js';
import { summariseSeries } from './series.js';
import { DYNAMICS, MD_QUANTITY, window } from './subject.js';

defineSummary({
  ...DYNAMICS,
  name: 'md',
  page: 'Statistics',
  title: 'Molecular dynamics',
  help: 'The ensemble, steps and frames of an MD run, and the drift of its conserved quantity.',
  notes: ({ trajectory }) => trajectory.notes,
  fields: (f) => ({
    ensemble: f.text({
      nullable: true,
      help: '`nve`, `nvt`, `nph` or `npt`, of the last start.',
      of: ({ trajectory }) => trajectory.ensemble,
    }),
    firstStep: f.integer({
      help: 'The first step that any of its files has.',
      of: ({ trajectory }) => Math.min(...trajectory.tables.map(({ steps }) => steps[0])),
    }),
    lastStep: f.integer({
      help: 'The last step that any of its files has.',
      of: ({ trajectory }) => Math.max(...trajectory.tables.map(({ steps }) => steps.at(-1)!)),
    }),
    timestep: f.number({
      label: 'Time step',
      unit: 'fs',
      nullable: true,
      help: 'The time step of the last start. If no input gives the time step, asking for times is an error.',
      of: ({ trajectory }) => trajectory.timestep,
    }),
    frameCount: f.integer({
      label: 'Frames',
      help: '0 where the run has only statistics.',
      of: ({ trajectory }) => trajectory.steps.length,
    }),
    framesFile: f.text({
      nullable: true,
      help: 'Where the frames were read: md.frames, trajectory.xyz or trajectory.xsf.',
      of: ({ trajectory }) => trajectory.frames?.table.record.file,
    }),
    conservedDrift: f.number({
      label: 'Drift of the conserved quantity',
      unit: 'eV/(atom·ps)',
      nullable: true,
      help: 'The least-squares slope of the conserved quantity.',
      parameters: { window },
      async of(handle, args, context) {
        const { atomCount } = handle.trajectory;
        const drift = (await summariseSeries(handle, { quantity: 'CONSERVED' }, args.window, context))?.drift;
        return drift == null || !atomCount ? null : (drift * FS_PER_PS) / atomCount;
      },
    }),
    steps: f.integerColumn({
      isHidden: true,
      help: 'The step of each frame. Where a restart repeats steps, the later record is used.',
      of: ({ trajectory }) => trajectory.steps,
    }),
    times: f.column({
      isHidden: true,
      unit: 'fs',
      nullable: true,
      help: 'The time of each frame, since step 0.',
      of: ({ trajectory: { clock, steps } }) => (clock.isKnown ? clock.timesOf(steps) : null),
    }),
    quantities: f.of(
      MD_QUANTITY,
      'vector',
    )({
      isHidden: true,
      help: 'The quantities for which `series` has values.',
      of: ({ trajectory }) => trajectory.quantities,
    }),
  }),
});
