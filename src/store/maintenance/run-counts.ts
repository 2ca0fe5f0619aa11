import type { Prisma } from '../database/database.js';

export interface RowCounts {
  /** Those that lists show. */
  readonly runs: number;
  readonly earlierVersions: number;
  /** Runs and versions alike. */
  readonly inTrash: number;
}

export const PLACE_COLUMNS = { id: true, currentId: true, deletedAt: true } as const;

export function countRows(rows: readonly Pick<Prisma.RunModel, 'currentId' | 'deletedAt'>[]): RowCounts {
  const inTrash = rows.filter(({ deletedAt }) => deletedAt).length;
  const earlierVersions = rows.filter(({ deletedAt, currentId }) => currentId && !deletedAt).length;
  return { runs: rows.length - inTrash - earlierVersions, earlierVersions, inTrash };
}

/** Like `12 runs (also 3 earlier versions, 1 in the trash)`. */
export function describeCounts({ runs, earlierVersions, inTrash }: RowCounts): string {
  const others = [
    ...(earlierVersions > 0 ? [`${earlierVersions} earlier version${earlierVersions === 1 ? '' : 's'}`] : []),
    ...(inTrash > 0 ? [`${inTrash} in the trash`] : []),
  ];
  return `${runs} runs${others.length > 0 ? ` (also ${others.join(', ')})` : ''}`;
}
