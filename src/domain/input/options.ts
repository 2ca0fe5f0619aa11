import type { Parameters } from '../run/parameters.js';
import type { Composition } from '../structure/composition.js';
import type { Cell } from '../structure/cell.js';
import type { PrimitiveChoice } from '../unfolding/primitive-cell.js';

/** `General.FunctionalType`. A negative one is LibXC's, and needs a CONQUEST built with that. */
export const FUNCTIONAL_CODES = {
  LDA: 3,
  LDA_PZ81: 1,
  PBE: 101,
  REVPBE: 102,
  RPBE: 103,
  WC: 104,
  PBESOL: -116133,
  PBE0: 201,
} as const;

export type Functional = keyof typeof FUNCTIONAL_CODES;

/** A key as `Conquest_input` has it, in CONQUEST's units. A block's rows are joined by line feeds. */
export interface Setting {
  readonly key: string;
  /** Null removes the key. */
  readonly value?: string | null;
}

/** Settings for the species with a given label or element. With no label and no element, they apply to all species. */
export interface SpeciesOptions {
  readonly label?: string | null;
  readonly element?: string | null;
  readonly ionFile?: string | null;
  /** The starting moment, in μB. */
  readonly moment?: number | null;
  readonly supportCount?: number | null;
  readonly multisiteRangeBohr?: number | null;
  readonly settings?: readonly Setting[] | null;
}

export interface CalculationOptions extends PrimitiveChoice {
  readonly title?: string | null;
  readonly gridCutoffHartree?: number | null;
  /** A Monkhorst-Pack mesh. */
  readonly kPoints?: readonly number[] | null;
  /** In place of a mesh: `standard`, or points of the primitive cell's zone like `L-G-X|K-G`. */
  readonly bandPath?: string | null;
  /** On each line of the path. */
  readonly bandPathPoints?: number | null;
  readonly gammaCentred?: boolean | null;
  readonly functional?: Functional | null;
  readonly selfConsistent?: boolean | null;
  readonly scfTolerance?: number | null;
  readonly spinPolarised?: boolean | null;
  /** Whether to start from the matrices that an earlier run stored. */
  readonly restart?: boolean | null;
  readonly species?: readonly SpeciesOptions[] | null;
  /** Applied last. */
  readonly settings?: readonly Setting[] | null;
}

/** Exactly one of: `volumes`; `key` with `values`; `kPoints`; `strains`. */
export interface CalculationSeries {
  /** As multiples of the structure's own. */
  readonly volumes?: readonly number[] | null;
  readonly key?: string | null;
  readonly values?: readonly string[] | null;
  readonly kPoints?: readonly (readonly number[])[] | null;
  /** Sizes like 0.01, each of which is applied in both directions. */
  readonly strains?: readonly number[] | null;
  /** From 0. Every periodic one if left out. */
  readonly strainAxes?: readonly number[] | null;
}

export interface PrecedentStructure {
  readonly cell: Cell | null;
  readonly composition: Composition;
  /** Without them, keys that name atoms by number cannot follow their atoms. */
  readonly positions?: Float64Array;
}

/** An earlier run to take settings from, with the cell and atoms that they were chosen for. */
export interface Precedent {
  readonly parameters: Parameters;
  readonly structure: PrecedentStructure | null;
  /** Where the run moved its atoms or its cell. */
  readonly final?: PrecedentStructure | null;
  /** Of the blocks in its input. Without them, a block that is not known is told from a key by its value. */
  readonly blockNames?: readonly string[] | null;
}
