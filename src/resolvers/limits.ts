/** Bounds on what one request may ask for. docs/limits.md lists them. */
export interface Limits {
  /** Runs in one page. */
  readonly pageRuns: number;
  /** Atoms or bonds in one page. */
  readonly pageAtoms: number;
  /** Numbers in one flat list. */
  readonly listValues: number;
  /** Atoms of a derived structure. */
  readonly structureAtoms: number;
  /** Points of a derived grid, padding included. */
  readonly gridPoints: number;
  /** Of a file served through `File.text`. */
  readonly inlineTextBytes: number;
  /** Of one piece of work in a worker thread. */
  readonly computeSeconds: number;
  /** Of the loaded and derived objects that each thread keeps. */
  readonly cacheBytes: number;
}

export const DEFAULT_LIMITS: Limits = {
  pageRuns: 10_000,
  pageAtoms: 100_000,
  listValues: 6_000_000,
  structureAtoms: 10_000_000,
  gridPoints: 512 ** 3,
  inlineTextBytes: 8 << 20,
  computeSeconds: 300,
  cacheBytes: 1 << 30,
};
