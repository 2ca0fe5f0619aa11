import { messageOf, UserError } from '../../domain/errors.js';
import { decodeChunk } from '../arrays/chunk-format.js';
import { checkedChunk } from '../arrays/chunk-reader.js';
import { mapChunks } from '../arrays/map-chunks.js';
import { referencesIn } from '../arrays/record-codec.js';
import type { Transaction } from '../database/database.js';
import type { Store } from '../store.js';
import { recordsOf } from './references.js';
import { countRows, PLACE_COLUMNS, type RowCounts } from './run-counts.js';

export interface Damage {
  /** Null for a fault that is no one run's. */
  readonly run: {
    readonly id: string;
    readonly project: string;
    readonly name: string;
    readonly inTrash?: true;
  } | null;
  readonly message: string;
}

export interface VerifyReport extends RowCounts {
  readonly ok: boolean;
  readonly chunks: number;
  readonly damage: readonly Damage[];
}

/** Checks the catalogue, and reads every chunk against its checksum. */
export function verifyStore({ database, chunks }: Store): Promise<VerifyReport> {
  const faults = new Map<string, Promise<string | null>>();
  const faultOf = (name: string, inline?: string): Promise<string | null> => {
    const check = async (): Promise<unknown> =>
      inline ? decodeChunk(name, Buffer.from(inline, 'base64')) : checkedChunk(chunks.store, name);
    // An inline chunk is a copy of its own in each record, so one that was sound says nothing of the next.
    if (inline || !faults.has(name))
      faults.set(
        inline ? `${name} inline` : name,
        check().then(() => null, damageOnly),
      );
    return faults.get(inline ? `${name} inline` : name)!;
  };

  return database.snapshot(async (client) => {
    const damage: Damage[] = database.provider === 'sqlite' ? await catalogueDamage(client) : [];
    const rows = await client.run.findMany({ select: { ...PLACE_COLUMNS, project: true, name: true } });
    const runs = new Map(
      rows.map(({ id, project, name, deletedAt }) => [
        id,
        { id, project, name, ...(deletedAt && { inTrash: true as const }) },
      ]),
    );
    for await (const { runId, record } of recordsOf(client, [...runs.keys()])) {
      const run = runs.get(runId)!;
      try {
        const all = referencesIn(record).flatMap(({ chunks: names, inline }) =>
          names.map((name) => ({ name, inline })),
        );
        const found = await mapChunks(all, ({ name, inline }) => faultOf(name, inline));
        for (const message of new Set(found)) if (message) damage.push({ run, message });
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        damage.push({ run, message: `A record in the catalogue is not JSON: ${messageOf(error)}` });
      }
    }
    // A later ingest would take an unused chunk as it is, so those count too.
    const unused: string[] = [];
    for await (const { name } of chunks.store.list())
      if (!faults.has(name) && !name.endsWith('.partial')) unused.push(name);
    for (const [at, fault] of (await mapChunks(unused, faultOf)).entries()) {
      const message = `The unused chunk ${unused[at]} is damaged. \`conquestdb gc --grace 0\` deletes it.`;
      if (fault && (await chunks.store.has(unused[at]))) damage.push({ run: null, message });
    }
    return { ok: damage.length === 0, ...countRows(rows), chunks: faults.size, damage };
  });
}

function damageOnly(error: unknown): string {
  if (error instanceof UserError && error.code === 'DAMAGED_STORE') return error.message;
  throw error;
}

async function catalogueDamage(client: Transaction): Promise<Damage[]> {
  const rows = await client.$queryRaw<{ integrity_check: string }[]>`PRAGMA integrity_check`;
  return rows
    .filter((row) => row.integrity_check !== 'ok')
    .map((row) => ({ run: null, message: `The catalogue is damaged: ${row.integrity_check}` }));
}
