import * as v from 'valibot';
import { chosenAtoms } from '../../domain/dynamics/chosen-atoms.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import type { Structure } from '../../domain/structure/structure.js';
import { takeRows } from '../../domain/structure/operations/rows.js';
import { structureNotes } from '../../formats/structure/write.js';
import { writeXsfFrame } from '../../formats/structure/xsf/write.js';
import { writeExtendedXyz } from '../../formats/structure/xyz/write.js';
import type { RequestContext } from '../context.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { ATOMS, WINDOW } from './arguments.js';
import { spendOnFrames } from './cost.js';
import type { TrajectoryHandle } from './handle.js';
import { TRAJECTORY } from './stored.js';

export const TRAJECTORY_FORMATS = ['EXTXYZ', 'XSF'] as const;
export type TrajectoryFormat = (typeof TRAJECTORY_FORMATS)[number];

const ARGS = v.object({ format: v.picklist(TRAJECTORY_FORMATS), window: WINDOW, atoms: ATOMS });
type Options = v.InferOutput<typeof ARGS>;

const EXTENSIONS: Readonly<Record<TrajectoryFormat, string>> = { EXTXYZ: '.extxyz', XSF: '.axsf' };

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

/** What cannot be written is refused here, rather than in the download. */
export async function trajectoryDownload(
  context: RequestContext,
  { stem, recipe, trajectory }: TrajectoryHandle,
  options: Options,
): Promise<Download> {
  const notes = await context.compute(exportNotes([recipe], options));
  const ofMotion = options.format === 'EXTXYZ' ? trajectory.notes : [];
  const name = `${stem}-trajectory${EXTENSIONS[options.format]}`;
  return new Download(name, trajectoryContent([recipe], options), [...notes, ...ofMotion]);
}
