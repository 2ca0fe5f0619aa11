// The shapes of the JSON that the catalogue holds. They are part of the storage format: a field may be added as
// optional, but none may change its meaning.

import type { ArraySource } from '../../domain/arrays/array-source.js';
import type { LogDetails } from '../../domain/run/log-details.js';
import type { IonicStep, RunFacts, ScfCycle } from '../../domain/run/run.js';
import type { CellRecord } from '../../domain/structure/cell.js';
import type { SpeciesData } from '../../domain/structure/species.js';
import type { SourceRole } from '../../ingest/run-folder.js';

export interface FactsRecord extends Omit<RunFacts, 'kind' | 'status' | 'startedAt'> {
  /** The keys of the two structures, which are one where they are the same. */
  readonly structureKeys: { readonly INITIAL: string | null; readonly FINAL: string | null };
  /** The kinds of dataset that the run has. */
  readonly datasetKinds: readonly string[];
  /** Absent where only three energies and no details were taken from the log. */
  readonly hasLogDetails?: true;
}

export interface OutlineRecord {
  readonly cell: CellRecord | null;
  readonly species: readonly SpeciesData[];
  readonly counts: readonly number[];
}

export interface StepRecord extends Omit<IonicStep, 'structure'> {
  readonly structureKey: string | null;
}

export interface SourceRecord {
  readonly name: string;
  readonly role: SourceRole;
  readonly content: ArraySource<Uint8Array>;
}

/** The datasets that the store makes of a run itself, by kind. */
export interface OwnDatasets {
  readonly steps: { readonly steps: readonly StepRecord[] };
  readonly scf: { readonly cycles: readonly ScfCycle[] };
  readonly details: LogDetails;
  readonly sources: { readonly files: readonly SourceRecord[] };
}

export type ParameterEntries = readonly (readonly [key: string, value: string])[];
