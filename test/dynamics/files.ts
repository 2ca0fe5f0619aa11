// MD files laid out as CONQUEST writes them, for motions that are known exactly.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Trajectory } from '../../src/domain/dynamics/trajectory.js';
import { readRun, type ReadOptions } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { smallRun } from '../support/scratch.js';

export type Rows = number[][];
export interface FrameData {
  step: number;
  positions: Rows;
  velocities?: Rows;
  forces?: Rows;
  cell?: Rows;
}

export const cube = (side: number) => [0, 1, 2].map((row) => [0, 1, 2].map((axis) => (axis === row ? side : 0)));
export const range = (count: number, from = 0, by = 1) => Array.from({ length: count }, (_, at) => from + at * by);
export const wrap = (value: number, side: number) => value - side * Math.floor(value / side);

function exponential(value: number, width: number, decimals: number) {
  const [digits, power] = Math.abs(value)
    .toExponential(decimals - 1)
    .split('e');
  const exponent = value === 0 ? 0 : Number(power) + 1;
  const ending = `E${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return `${value < 0 ? '-' : ''}0.${digits.replace('.', '')}${ending}`.padStart(width);
}

const whole = (value: number, width: number) => String(value).padStart(width);
const section = (name: string, lines: string[]) => `${name}\n${lines.join('\n')}\nend ${name}\n`;
const matrix = (rows: Rows, width: number) => rows.map((row) => row.map((x) => x.toFixed(6).padStart(width)).join(''));
const atoms = (rows: Rows) =>
  rows.map((row, at) => whole(at + 1, 5) + whole(1, 5) + row.map((x) => exponential(x, 20, 10)).join(''));

export function frameText({ step, positions, velocities, forces, cell = cube(10) }: FrameData) {
  const still = positions.map(() => [0, 0, 0]);
  return [
    `frame ${whole(step, 8)}\n`,
    section('cell_vectors', matrix(cell, 12)),
    section('stress_tensor', matrix(cube(0.5), 14)),
    section('positions', atoms(positions)),
    section('velocities', atoms(velocities ?? still)),
    section('forces', atoms(forces ?? still)),
    'end frame\n',
  ].join('');
}

export const NVE_HEADER = "      step                pe                ke                H'           T           P\n";

export function statsRow(step: number, temperature = 300, energies = [-33 - step / 1000, 0.01, -32.99]) {
  const fixed = [temperature, 1.5].map((value) => value.toFixed(4).padStart(12));
  return `${whole(step, 10)}${energies.map((x) => exponential(x, 18, 8)).join('')}${fixed.join('')}\n`;
}

export const fluxRow = (step: number, flux: number[]) =>
  `${whole(step, 8)}${flux.map((x) => exponential(x, 20, 10)).join('')}\n`;

export function mdRun(frames: FrameData[], settings = 'AtomMove.Timestep 1') {
  return {
    ...smallRun({ atoms: frames[0].positions.length, settings: `AtomMove.TypeOfRun md\n${settings}` }),
    'md.frames': frames.map(frameText).join(''),
  };
}

export async function read(files: Record<string, string | Uint8Array> | MemoryFolder, options?: ReadOptions) {
  const run = await readRun(files instanceof MemoryFolder ? files : new MemoryFolder(files), options);
  const faults = run.diagnostics.filter(({ file }) => file === null || /^(md|trajectory)\./.test(file));
  return { trajectory: run.datasetsOf(Trajectory)[0], faults, codes: faults.map(({ code }) => code) };
}

export function seeded(seed: number) {
  let state = seed;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** Ha/bohr that give silicon an acceleration of 1 bohr/fs²: its mass in electron masses, over (fs in atomic units)². */
const SILICON_INERTIA = (28.0855 * 1822.888486) / 41.34137334 ** 2;

/** Two silicon atoms on springs of angular frequency `omega`, at `time` fs. */
export function oscillator(step: number, time: number, omega: number): FrameData {
  const each = (value: (phase: number, atom: number) => number) =>
    [0, 1].map((atom) => [0, 1, 2].map((axis) => value(omega * time + ((3 * atom + axis) * Math.PI) / 6, atom)));
  return {
    step,
    positions: each((phase, atom) => wrap(5 * atom + 0.2 * Math.sin(phase), 10)),
    velocities: each((phase) => 0.2 * omega * Math.cos(phase)),
    forces: each((phase) => -SILICON_INERTIA * 0.2 * omega ** 2 * Math.sin(phase)),
  };
}

export function filesIn(folder: string, ...without: string[]) {
  const names = readdirSync(folder).filter((file) => !without.includes(file));
  return Object.fromEntries(names.map((file) => [file, readFileSync(join(folder, file))]));
}

/** CONQUEST's own velocities at the end of its last step, in the order of the atoms. */
export function checkpointVelocities(checkpoint: Buffer, atomCount: number) {
  const rows = checkpoint
    .toString()
    .split('\n')
    .slice(0, atomCount)
    .map((line) => line.trim().split(/\s+/).map(Number));
  return rows.sort((a, b) => a[0] - b[0]).flatMap((row) => row.slice(2));
}
