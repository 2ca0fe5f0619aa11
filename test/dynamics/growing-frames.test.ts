import { expect, test } from 'vitest';
import { TRAJECTORY_KIND, type Trajectory } from '../../src/domain/dynamics/trajectory.js';
import type { InputFile } from '../../src/formats/input-file.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { smallRun } from '../support/scratch.js';
import { NVE_HEADER, range } from './files.js';

const ATOMS = 2;
const energyAt = (step: number) => -33 - step / 1000;
const atomRows = (step: number, rest = '') =>
  range(ATOMS)
    .map((atom) => `  Si ${step / 100} ${2 * atom} 1${rest}\n`)
    .join('');
const xsf = (step: number) =>
  `\nCRYSTAL\nPRIMVEC ${step}\n9 0 0\n0 9 0\n0 0 9\nPRIMCOORD ${step}\n${ATOMS} 1\n${atomRows(step)}`;
const xyz = (step: number) =>
  `${ATOMS}\nLattice="9 0 0 0 9 0 0 0 9" Properties=species:S:1:pos:R:3:forces:R:3 energy=${energyAt(step) * 27.211386245988}\n${atomRows(step, ' 0.1 0 0')}`;
const stats = (steps: number[]) =>
  NVE_HEADER + steps.map((step) => `${step} ${energyAt(step)} 0.01 -33 300.0 1.0\n`).join('');

/** `isResumed` tells that the frames were read from a later byte than the first. */
async function read(files: Record<string, string>, before?: Trajectory, frequency = 1) {
  const settings = `AtomMove.TypeOfRun md\nAtomMove.OutputFreq ${frequency}`;
  const folder = new MemoryFolder({ ...smallRun({ settings }), ...files });
  const starts: number[] = [];
  const open = folder.file.bind(folder);
  folder.file = (name): InputFile | null => {
    const file = open(name);
    const noting: InputFile['read'] = (target, position) => (starts.push(position), file!.read(target, position));
    return file && name.startsWith('trajectory') ? { ...file, read: noting } : file;
  };
  const run = await readRun(folder, { previous: () => Promise.resolve((before?.toRecord() ?? null) as never) });
  const trajectory = run.datasets.find(({ kind }) => kind === TRAJECTORY_KIND) as Trajectory;
  const { table } = trajectory.toRecord().frames!;
  const columns = await Promise.all(Object.values(table.segments[0].columns).map((column) => column.read()));
  const bookmark = (before?.toRecord().frames!.table.progress as { bookmark: { offset: number } } | undefined)
    ?.bookmark;
  const faults = run.diagnostics.map(({ code, line }) => `${code} ${line}`).sort();
  return {
    trajectory,
    isResumed: starts.includes(bookmark?.offset ?? -1),
    content: { steps: [...table.steps], columns, faults },
  };
}

test.each([
  ['trajectory.xsf', xsf, false],
  ['trajectory.xyz', xyz, false],
  ['trajectory.xyz', xyz, true],
])('a growing %s is read on from its last whole frame (%#)', async (name, frame, hasStats) => {
  const files = (count: number, cut?: number) => ({
    [name]: (hasStats ? frame(77) : '') + range(count).map(frame).join('').slice(0, cut),
    ...(hasStats && { 'md.stats': stats(range(count)) }),
  });
  const first = await read(files(4, -5));
  expect(first.content.steps).toEqual([0, 1, 2]);
  const again = await read(files(7), first.trajectory);
  expect([again.isResumed, again.content.steps]).toEqual([true, range(7)]);
  expect(again.content).toEqual((await read(files(7))).content);
});

test('frames are placed anew when what placed them has changed', async () => {
  const files = (count: number) => ({ 'trajectory.xyz': range(count).map(xyz).join('') });
  const counted = await read(files(2));
  expect((await read(files(3), counted.trajectory, 5)).content.steps).toEqual([0, 5, 10]);
  const placed = await read({ ...files(3), 'md.stats': stats([0, 1, 2]) });
  expect((await read({ ...files(4), 'md.stats': stats([0, 1]) }, placed.trajectory)).content.steps).toEqual([0, 1]);
});
