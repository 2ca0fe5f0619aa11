// CONQUEST keeps some lists of atoms in the order of the coordinates file, and others in that of its partitions. The
// two agree only on one partition.

import type { Parameters } from '../run/parameters.js';

export type Partitions = 'ONE' | 'SEVERAL' | 'UNKNOWN';

const DEFAULT_ATOMS_PER_PARTITION = 34;

export interface PartitionEvidence {
  readonly parameters: Parameters;
  readonly processes: number | null;
  readonly atomCount: number | null;
  /** As `make_prt.dat` has it. */
  readonly count?: number | null;
}

/** Of a whole run. All that is known is of its last start, so a restart leaves the earlier ones open. */
export function partitionsOf({ parameters, processes, atomCount, count }: PartitionEvidence): Partitions {
  const asked = ['X', 'Y', 'Z'].map((axis) => parameters.number(`General.NPartitions${axis}`) ?? 0);
  if (Math.max(count ?? 1, processes ?? 1, ...asked) > 1) return 'SEVERAL';
  if (count === 1 || asked.every((along) => along === 1)) {
    return parameters.logical('AtomMove.RestartRun') ? 'UNKNOWN' : 'ONE';
  }
  const most = parameters.number('General.MaxAtomsPartition') ?? DEFAULT_ATOMS_PER_PARTITION;
  return (atomCount ?? 0) > most ? 'SEVERAL' : 'UNKNOWN';
}

export function worstOf(all: readonly Partitions[]): Partitions {
  return (['SEVERAL', 'UNKNOWN'] as const).find((each) => all.includes(each)) ?? 'ONE';
}

/** Tells how a run stands, for a note on a fault that needs several partitions. */
export const PARTITIONS_IN_WORDS: Readonly<Record<Exclude<Partitions, 'ONE'>, string>> = {
  SEVERAL: 'The run had several partitions.',
  UNKNOWN: 'The files do not show that every start of the run had only one.',
};
