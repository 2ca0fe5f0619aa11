import type { DiskFolder } from '../../ingest/disk-folder.js';
import { fingerprintOf, type Candidate } from '../../ingest/finding/candidate.js';

/** What tells, without reading it, whether a run has to be read again. */
export interface Provenance {
  readonly fingerprint: string;
  readonly externalFiles: string;
  readonly readOptions: string;
  readonly readerVersion: number;
}

export type SpeciesMap = ReadonlyMap<number, string>;

export function encodeReadOptions(species: SpeciesMap | undefined): string {
  return JSON.stringify({ species: species && [...species].sort(([a], [b]) => a - b) });
}

/** Elements that were named once stay named, so that a later ingest of a whole archive does not lose them. */
export function speciesFor(given: SpeciesMap | undefined, known: Provenance | undefined): SpeciesMap | undefined {
  if (given || !known) return given;
  const { species } = JSON.parse(known.readOptions) as { species?: [number, string][] };
  return species && new Map(species);
}

/** A run stored by a later reader counts as read, as it holds more than this one could put there. */
export function isReadAs(known: Provenance, readerVersion: number, species: SpeciesMap | undefined): boolean {
  return known.readerVersion >= readerVersion && known.readOptions === encodeReadOptions(speciesFor(species, known));
}

export function hasSameFiles(known: Provenance, candidate: Candidate, folder: DiskFolder): boolean {
  return known.fingerprint === fingerprintOf(candidate, folder, JSON.parse(known.externalFiles) as string[]);
}
