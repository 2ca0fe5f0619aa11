import { basename } from 'node:path';
import { chosenAtoms } from '../../domain/dynamics/chosen-atoms.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import type { Structure } from '../../domain/structure/structure.js';
import { takeRows } from '../../domain/structure/operations/rows.js';
import { structureNotes } from '../../formats/structure/write.js';
import { writeXsfFrame } from '../../formats/structure/xsf/write.js';
import { writeExtendedXyz } from '../../formats/structure/xyz/write.js';
import { defineFile } from '../analysis/analysis.js';
import { fileFormat } from '../analysis/common-parameters.js';
import { enumType } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { spendOnFrames } from './cost.js';
import { TRAJECTORY } from './stored.js';
import { atoms as atomChoice, DYNAMICS, hasFrames, window as stepWindow } from './subject.js';

const FORMAT = enumType(
  'TrajectoryFormat',
  'Extended XYZ holds all that a frame has; animated XSF holds cells, positions and forces.',
  ['EXTXYZ', 'XSF'],
);
const PARAMETERS = {
  format: fileFormat(
    FORMAT,
    { extxyz: 'EXTXYZ', xyz: 'EXTXYZ', xsf: 'XSF', axsf: 'XSF' },
    { default: 'EXTXYZ', help: 'Of the file.' },
  ),
  window: stepWindow,
  atoms: atomChoice,
};
const ARGS = schemaOf(PARAMETERS);
type Options = Args<typeof PARAMETERS>;

const EXTENSIONS = { EXTXYZ: '.extxyz', XSF: '.axsf' };

/** The frames that are asked for, and what writing them leaves out. It throws if the format cannot take them. */
async function prepare(
  trajectory: Trajectory,
  { format, window, atoms }: Options,
): Promise<{ steps: Int32Array; frameAt: (step: number) => Promise<Structure>; notes: string[] }> {
  const steps = trajectory.stepsIn(window);
  const first = (await trajectory.frame(steps[0]))!;
  const listed = listAtoms(first, atoms ?? {});
  const isWhole = listed.length === first.atomCount;
  const taken = new Set(isWhole ? listed : chosenAtoms(first, atoms));
  const chosen = listed.filter((atom) => taken.has(atom));
  const isAsStored = isWhole && chosen.every((atom, at) => atom === at);
  const part = (frame: Structure): Structure =>
    isAsStored ? frame : frame.with({ ...takeRows(frame, chosen), ...(!isWhole && { energy: null, stress: null }) });
  const notes = structureNotes(part(first), format, format === 'XSF' ? arrowsFor(first) : {});
  return { steps, frameAt: async (step) => part((await trajectory.frame(step))!), notes };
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
    const { steps, frameAt } = await prepare(trajectory, options);
    const times = trajectory.clock.timesOf(steps);
    return async function* () {
      for (const [index, step] of steps.entries()) {
        const frame = await frameAt(step);
        yield* options.format === 'XSF'
          ? writeXsfFrame(frame, arrowsFor(frame), index, steps.length)
          : writeExtendedXyz(frame, { step, ...(times && { time: Number(times[index].toPrecision(15)) }) });
      }
    };
  },
});

const exportNotes = defineOperation({
  name: 'trajectory.export.notes',
  inputs: [TRAJECTORY],
  args: ARGS,
  output: { name: 'notes' } as Kind<string[]>,
  async run([trajectory], options, context) {
    context.spend(trajectory.atomCount ?? 0);
    return (await prepare(trajectory, options)).notes;
  },
});

defineFile({
  ...DYNAMICS,
  name: 'trajectory',
  field: 'export',
  page: 'Statistics',
  title: 'Frames',
  help: 'The frames of a window, as ASE reads them.',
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
