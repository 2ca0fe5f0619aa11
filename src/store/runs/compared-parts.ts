// What a comparison needs of many runs beyond their own rows, in one statement.

import type { Database } from '../database/database.js';
import { byProvider, isAmong, sql } from '../database/sql.js';

export interface ComparedParts {
  readonly revision: string;
  /** The JSON of the parameters that the input sets. */
  readonly given: string;
  /** Of the final structure, if there is one. */
  readonly outline: string | null;
  readonly finalEnergy: number | null;
  /** Of the first set of bands. */
  readonly kPointCount: number | null;
}

/** SQLite's `->` copies a number's text, which its other JSON functions would round. */
const ENERGY_RECORD = byProvider({
  sqlite: sql`json_object('energy', "Structure"."record" -> 'energy')`,
  postgresql: sql`"Structure"."record"`,
});

export function energyIn(record: string | null): number | null {
  return record === null ? null : ((JSON.parse(record) as { energy?: number | null }).energy ?? null);
}

/** By the run's id. */
export async function readComparedParts(
  database: Database,
  runIds: readonly string[],
): Promise<Map<string, ComparedParts>> {
  const rows = await database.rows<Omit<ComparedParts, 'finalEnergy'> & { id: string; record: string | null }>(sql`
    SELECT "Run"."id", "Run"."revision", "entries" AS "given", "outline", ${ENERGY_RECORD} AS "record",
      (SELECT "kPointCount" FROM "BandSet" WHERE "runId" = "Run"."id" ORDER BY "position" LIMIT 1) AS "kPointCount"
    FROM "Run" JOIN "ParameterSet" ON "ParameterSet"."id" = "givenSetId"
      LEFT JOIN "Structure" ON "Structure"."runId" = "Run"."id" AND "key" = 'FINAL'
    WHERE "Run"."id" ${isAmong(runIds)}`);
  return new Map(
    rows.map(({ id, revision, given, outline, record, kPointCount }) => [
      id,
      { revision, given, outline, finalEnergy: energyIn(record), kPointCount },
    ]),
  );
}
