import { matrixOf, type Matrix } from '../math/matrix.js';
import { vectorAt } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { Species, type SpeciesData } from '../structure/species.js';
import { Structure, type Stress } from '../structure/structure.js';
import { StepTable, type StepTableRecord } from './step-table.js';

const ATOM_VECTORS = ['positions', 'velocities', 'forces'] as const;
export type AtomVectorName = (typeof ATOM_VECTORS)[number];

/** Which components of the stress CONQUEST was asked for. It writes 0 for the others. */
export type StressComputed = 'FULL' | 'DIAGONAL' | 'NONE';

export interface FramesRecord {
  readonly table: StepTableRecord;
  readonly species: readonly SpeciesData[];
  readonly speciesIndices: Uint16Array;
  readonly fixed: Uint8Array | null;
  readonly stressComputed: StressComputed;
}

/** The atoms (from 0) from `first` up to `end`, which share a column. */
export interface AtomBlock {
  readonly column: string;
  readonly first: number;
  readonly end: number;
}

// Atoms are stored in blocks, so that following some of them through time does not read all the others. The two
// numbers are part of the storage format.
const MAX_BLOCKS = 8;
const SMALLEST_BLOCK = 64;

export function atomBlocks(vector: AtomVectorName, atomCount: number): AtomBlock[] {
  const size = Math.max(SMALLEST_BLOCK, Math.ceil(atomCount / MAX_BLOCKS));
  return Array.from({ length: Math.ceil(atomCount / size) }, (_, at) => ({
    column: `${vector}.${at}`,
    first: at * size,
    end: Math.min(atomCount, (at + 1) * size),
  }));
}

/**
 * The columns of a table of frames. The one stored as `pace` is the time step that the atoms' motion since the frame
 * before implies, and `halfStepEstimate` is the same if the velocities are half a step old.
 */
export function frameWidths(atomCount: number): Record<string, number> {
  const blocks = ATOM_VECTORS.flatMap((vector) => atomBlocks(vector, atomCount));
  const widths = Object.fromEntries(blocks.map(({ column, first, end }) => [column, 3 * (end - first)]));
  return { cell: 9, stress: 9, energy: 1, pace: 1, halfStepEstimate: 1, ...widths };
}

export function atomCountOf({ widths }: StepTableRecord): number {
  return Object.entries(widths).reduce((sum, [name, width]) => sum + (name.startsWith('positions') ? width / 3 : 0), 0);
}

/** One vector for each atom of one frame; null where the frame has none. */
export async function readVectors(table: StepTable, vector: AtomVectorName, row: number): Promise<Float64Array | null> {
  const atomCount = atomCountOf(table.record);
  const vectors = new Float64Array(3 * atomCount).fill(NaN);
  for (const { column, first, end } of atomBlocks(vector, atomCount)) {
    await table.scan(column, Int32Array.of(row), (values, start) => {
      vectors.set(values.subarray(start, start + 3 * (end - first)), 3 * first);
    });
  }
  return vectors.every(Number.isNaN) ? null : vectors;
}

/** Matrix `at` of a flat list of them. */
export function matrixAt(flat: Float64Array, at: number): Matrix {
  return matrixOf((row) => vectorAt(flat, 3 * at + row));
}

/** The frames of a trajectory, read as they are asked for. */
export class Frames {
  readonly table: StepTable;
  readonly species: readonly Species[];

  constructor(readonly record: FramesRecord) {
    this.table = new StepTable(record.table);
    this.species = record.species.map((data) => new Species(data));
  }

  get atomCount(): number {
    return this.record.speciesIndices.length;
  }

  has(vector: AtomVectorName): boolean {
    return this.table.has(`${vector}.0`);
  }

  async cell(row: number): Promise<Cell> {
    return new Cell(matrixAt(await this.table.gather('cell', Int32Array.of(row)), 0));
  }

  /** The atoms in their cell, with nothing else. */
  async geometry(row: number): Promise<Structure> {
    const { speciesIndices, fixed } = this.record;
    const cell = await this.cell(row);
    const positions = (await readVectors(this.table, 'positions', row))!;
    return new Structure({ cell, species: this.species, speciesIndices, fixed, positions });
  }

  /** With all but the velocities, which `Velocities` gives. */
  async structure(row: number): Promise<Structure> {
    const [energy] = await this.table.gather('energy', Int32Array.of(row));
    const tensor = await this.stresses(Int32Array.of(row));
    const stress: Stress = matrixAt(tensor, 0).map((line) => line.map((value) => (Number.isNaN(value) ? null : value)));
    return (await this.geometry(row)).with({
      forces: await readVectors(this.table, 'forces', row),
      energy: Number.isNaN(energy) ? null : energy,
      stress: tensor.every(Number.isNaN) ? null : stress,
    });
  }

  /** Nine numbers for each row, in Ha/bohr³; NaN for a component that was not computed. */
  async stresses(rows: Int32Array): Promise<Float64Array> {
    const stresses = await this.table.gather('stress', rows);
    const { stressComputed } = this.record;
    const unasked = { FULL: [], DIAGONAL: [1, 2, 3, 5, 6, 7], NONE: [0, 1, 2, 3, 4, 5, 6, 7, 8] }[stressComputed];
    for (let start = 0; start < stresses.length; start += 9) {
      // An earlier start may have asked for more than the last one did.
      if (unasked.every((at) => stresses[start + at] === 0)) for (const at of unasked) stresses[start + at] = NaN;
    }
    return stresses;
  }
}
