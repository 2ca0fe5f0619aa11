/**
 * A result of a run beside its structures: a spectrum, a grid, a trajectory.
 *
 * Its record is what gets stored, and is part of the storage format. It may hold JSON values, typed arrays (loaded
 * with the record) and `ArraySource`s (read by range when needed), nested in plain objects and lists. NaN may stand
 * only in the arrays. A field named `modifiedAt` is stored, but does not count as content when runs are compared.
 */
export interface Dataset {
  readonly kind: string;
  /** Tells apart a run's datasets of one kind. */
  readonly name: string;
  /** Values that runs are searched by. */
  readonly highlights?: DatasetHighlights;
  toRecord(): object;
}

export interface DatasetHighlights {
  /** In Ha. */
  readonly bandGap?: number | null;
  /** The k-points that the gap rests on. */
  readonly bandGapKPoints?: number | null;
}
