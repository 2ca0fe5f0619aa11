import type { Structure } from '../../domain/structure/structure.js';
import type { LengthUnit } from '../../domain/units.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import type { Piece } from './rows.js';

export const STRUCTURE_FORMATS = ['CONQUEST', 'POSCAR', 'XYZ', 'EXTXYZ', 'XSF', 'CASTEP_CELL', 'CIF', 'VESTA'] as const;
export type StructureFormat = (typeof STRUCTURE_FORMATS)[number];

export const ATOM_VECTORS = ['NONE', 'FORCES', 'SPINS'] as const;
export type AtomVector = (typeof ATOM_VECTORS)[number];

/** What a CONQUEST coordinates file does not say of itself. CONQUEST's defaults are bohr and fractional. */
export interface ConquestForm {
  readonly unit?: LengthUnit;
  readonly fractional?: boolean;
}

/** CONQUEST names atoms by the first two letters of their labels. These are the elements that each name stands for. */
export type CutLabels = ReadonlyMap<string, readonly string[]>;

export interface StructureReadOptions extends ConquestForm {
  /** Element symbols by species number, from 1. An element named twice is split by the direction of its spins. */
  readonly species?: ReadonlyMap<number, string>;
  /** The names in the POTCAR or OUTCAR beside a POSCAR, asked for only if that has no line of elements. */
  readonly potentials?: () => { readonly file: string; readonly names: readonly string[] } | null;
  /** Of a Conquest_input beside an XSF or XYZ file. */
  readonly cutLabels?: CutLabels;
  /** What the vectors of an XSF file or the arrows of a VESTA file are. */
  readonly vectors?: AtomVector;
  /** Which of the phases of a VESTA file or the blocks of a CIF, from 1. */
  readonly phase?: number;
}

export interface StructureWriteOptions extends ConquestForm {
  /** What to draw on each atom, in the formats that have arrows. */
  readonly vectors?: AtomVector;
}

/** What a structure may have beside its elements and positions. */
export type Feature =
  | 'cell'
  | 'periodicity'
  | 'species'
  | 'masses'
  | 'ghosts'
  | 'constraints'
  | 'forces'
  | 'moments'
  | 'velocities'
  | 'electrons'
  | 'energy'
  | 'stress';

/** One format of the registry. */
export interface StructureCodec {
  readonly format: StructureFormat;
  /** As a sentence starts with it. */
  readonly title: string;
  /** With the dot. Files that are written get the first. */
  readonly extensions: readonly string[];
  /** Names that tell the format without an extension. */
  readonly names?: RegExp;
  /** `head` is the file's first lines. */
  recognises(head: string, file: InputFile): boolean;
  /** At least one frame, oldest first. It throws on reaching one that is damaged. */
  read(file: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Iterable<Structure>;
  /** Whether its species are bare numbers, to which the reader has applied the species map. */
  readonly numbersSpecies?: boolean;
  /** Whether an element with spins both ways is read as two species, even with no species map. */
  readonly splitsBySpin?: boolean;

  readonly holds: readonly Feature[];
  /** Whether it has one arrow for each atom, which `vectors` chooses. */
  readonly hasArrows?: boolean;
  readonly needsCell?: boolean;
  write(structure: Structure, options: StructureWriteOptions): Iterable<Piece>;
  /** Only where a file can hold several frames. `index` counts from 0. */
  readonly writeFrame?: (
    structure: Structure,
    options: StructureWriteOptions,
    index: number,
    count: number,
  ) => Iterable<Piece>;
  /** What it changes or assumes, beyond leaving out what it does not hold. */
  notes?(structure: Structure, options: StructureWriteOptions): string[];
}
