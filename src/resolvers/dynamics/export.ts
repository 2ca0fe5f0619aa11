import { basename } from 'node:path';
import { chosenAtoms } from '../../domain/dynamics/chosen-atoms.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { badInput } from '../../domain/errors.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import type { Structure } from '../../domain/structure/structure.js';
import { takeRows } from '../../domain/structure/operations/rows.js';
import type { Piece } from '../../formats/structure/rows.js';
import { structureNotes } from '../../formats/structure/write.js';
import { writeXsfFrame } from '../../formats/structure/xsf/write.js';
import { writeExtendedXyz } from '../../formats/structure/xyz/write.js';
import { defineFile } from '../analysis/analysis.js';
import { fileFormat } from '../analysis/common-parameters.js';
import { enumType } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, RUN, runRecipe, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { spendOnFrames } from './cost.js';
import { TRAJECTORY } from './stored.js';
import { atoms as atomChoice, DYNAMICS, hasFrames, window as stepWindow } from './subject.js';

const FORMAT = enumType(
  'TrajectoryFormat',
  'Extended XYZ contains all data of a frame. Animated XSF contains cells, positions and forces.',
  ['EXTXYZ', 'XSF'],
);
const PARAMETERS = {
  format: fileFormat(
    FORMAT,
    { extxyz: 'EXTXYZ', xyz: 'EXTXYZ', xsf: 'XSF', axsf: 'XSF' },
    { default: 'EXTXYZ', help: 'The format of the file.' },
  ),
  window: stepWindow,
  atoms: atomChoice,
};
const ARGS = schemaOf(PARAMETERS);
type Options = Args<typeof PARAMETERS>;

const NOTES: Kind<string[]> = { name: 'notes' };
const EXTENSIONS = { EXTXYZ: '.extxyz', XSF: '.axsf' };

/** The frames of MD, or the geometries of a relaxation. */
interface Frames {
  readonly steps: readonly number[];
  readonly times: ArrayLike<number> | null;
  readonly frameAt: (step: number) => Promise<Structure>;
}

function framesOf(trajectory: Trajectory, { window }: Options): Frames {
  const steps = trajectory.stepsIn(window);
  return {
    steps: [...steps],
    times: trajectory.clock.timesOf(steps),
    frameAt: async (step) => (await trajectory.frame(step))!,
  };
}

/** Its steps are counted from 0, as in the log and the figure. */
async function geometriesOf(reader: RunReader, { window }: Options): Promise<Frames & { notes: string[] }> {
  const [from, to, stride] = [window?.from ?? 0, window?.to ?? Infinity, window?.stride ?? 1];
  if (stride < 1) throw badInput('`window.stride` has to be 1 or more.');
  const all = await reader.steps();
  const asked = [...all.keys()].filter((step) => step >= from && step <= to);
  const stored = asked.filter((step) => all[step].structureKey);
  if (stored.length === 0)
    throw badInput(`No geometry is stored in that window. The steps are 0 to ${all.length - 1}.`);
  const lost = asked.length - stored.length;
  return {
    steps: stored.filter((_, at) => at % stride === 0),
    times: null,
    notes:
      lost > 0 ? [`No file held the geometry of ${lost} of the ${asked.length} steps, so those are left out.`] : [],
    async frameAt(step) {
      const { structureKey, energy } = all[step];
      const structure = await reader.structure(structureKey!);
      return structure.with({ energy: structure.energy ?? energy });
    },
  };
}

/** The file, and what writing it leaves out. It throws if the format cannot take the frames. */
async function prepare(
  { steps, times, frameAt }: Frames,
  { format, atoms }: Options,
): Promise<{ content: () => AsyncGenerator<Piece>; notes: string[] }> {
  const first = await frameAt(steps[0]);
  const listed = listAtoms(first, atoms ?? {});
  const isWhole = listed.length === first.atomCount;
  const taken = new Set(isWhole ? listed : chosenAtoms(first, atoms));
  const chosen = listed.filter((atom) => taken.has(atom));
  const isAsStored = isWhole && chosen.every((atom, at) => atom === at);
  const part = (frame: Structure): Structure =>
    isAsStored ? frame : frame.with({ ...takeRows(frame, chosen), ...(!isWhole && { energy: null, stress: null }) });
  const notes = structureNotes(part(first), format, format === 'XSF' ? arrowsFor(first) : {});
  async function* content(): AsyncGenerator<Piece> {
    for (const [index, step] of steps.entries()) {
      const frame = part(await frameAt(step));
      yield* format === 'XSF'
        ? writeXsfFrame(frame, arrowsFor(frame), index, steps.length)
        : writeExtendedXyz(frame, { step, ...(times && { time: Number(times[index].toPrecision(15)) }) });
    }
  }
  return { content, notes };
}

function arrowsFor({ forces }: Structure): { vectors: 'FORCES' | 'NONE' } {
  return { vectors: forces ? 'FORCES' : 'NONE' };
}

const trajectoryContent = defineOperation({
  name: 'trajectory.export',
  inputs: [TRAJECTORY],
  args: ARGS,
  output: CONTENT,
  async run([trajectory], options, context) {
    spendOnFrames(context, trajectory, options.window);
    return (await prepare(framesOf(trajectory, options), options)).content;
  },
});

const exportNotes = defineOperation({
  name: 'trajectory.export.notes',
  inputs: [TRAJECTORY],
  args: ARGS,
  output: NOTES,
  async run([trajectory], options, context) {
    context.spend(trajectory.atomCount ?? 0);
    return (await prepare(framesOf(trajectory, options), options)).notes;
  },
});

defineFile({
  ...DYNAMICS,
  name: 'trajectory',
  field: 'export',
  page: 'Statistics',
  title: 'Frames',
  help: 'Writes the frames to a file that ASE can read.',
  parameters: PARAMETERS,
  requires: hasFrames,
  nullable: false,
  // What cannot be written is refused here, rather than in the download.
  async download({ handle: { run, recipe, trajectory }, args }, context) {
    const notes = await context.compute(exportNotes([recipe], args));
    const ofMotion = args.format === 'EXTXYZ' ? trajectory.notes : [];
    const name = `${basename(run.name)}-trajectory${EXTENSIONS[args.format]}`;
    return new Download(name, trajectoryContent([recipe], args), [...notes, ...ofMotion]);
  },
});

const relaxationContent = defineOperation({
  name: 'relaxation.export',
  inputs: [RUN],
  args: ARGS,
  output: CONTENT,
  async run([reader], options, context) {
    const frames = await geometriesOf(reader, options);
    context.spend(frames.steps.length * (await frames.frameAt(frames.steps[0])).atomCount);
    return (await prepare(frames, options)).content;
  },
});

const relaxationNotes = defineOperation({
  name: 'relaxation.export.notes',
  inputs: [RUN],
  args: ARGS,
  output: NOTES,
  async run([reader], options) {
    const frames = await geometriesOf(reader, options);
    return [...frames.notes, ...(await prepare(frames, options)).notes];
  },
});

defineFile({
  of: RUN_SUBJECT,
  group: 'Convergence',
  name: 'trajectory',
  field: 'exportRelaxation',
  page: 'Relaxation',
  title: 'Relaxation as a trajectory',
  help: 'The geometries of a relaxation with their energies and forces, as ASE reads them. The start is step 0.',
  parameters: PARAMETERS,
  requires: async ({ id }, context) =>
    (await (await context.reader(id)).steps()).filter(({ structureKey }) => structureKey).length > 1 ||
    'geometries of a relaxation',
  async download({ handle: { id, name }, args }, context) {
    const inputs = [runRecipe(id)] as const;
    const notes = await context.compute(relaxationNotes(inputs, args));
    return new Download(
      `${basename(name)}-trajectory${EXTENSIONS[args.format]}`,
      relaxationContent(inputs, args),
      notes,
    );
  },
});
