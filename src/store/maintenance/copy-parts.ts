import { decodeChunk } from '../arrays/chunk-format.js';
import { checkedChunk } from '../arrays/chunk-reader.js';
import { mapChunks } from '../arrays/map-chunks.js';
import { referencesIn } from '../arrays/record-codec.js';
import { inBatches } from '../batches.js';
import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import type { Store } from '../store.js';
import { RUNS_AT_ONCE } from './references.js';

/** Copies each chunk once, and checks it on the way. */
export class ChunkCopier {
  readonly copied = new Set<string>();

  constructor(
    private readonly from: Store,
    private readonly to: Store,
  ) {}

  async copy(names: readonly string[]): Promise<void> {
    const fresh = [...new Set(names)].filter((name) => !this.copied.has(name));
    await mapChunks(fresh, async (name) =>
      this.to.chunks.store.put(name, (await checkedChunk(this.from.chunks.store, name)).encoded),
    );
    for (const name of fresh) this.copied.add(name);
  }

  /** A chunk that lies inside its record is only checked. */
  copyOfRecords(records: readonly string[]): Promise<void> {
    const references = records.flatMap((record) => referencesIn(record));
    for (const { chunks, inline } of references) if (inline) decodeChunk(chunks[0], Buffer.from(inline, 'base64'));
    return this.copy(references.flatMap(({ chunks, inline }) => (inline ? [] : chunks)));
  }
}

export async function copyParameterSets(
  source: Transaction,
  target: Transaction,
  setIds: readonly string[],
): Promise<void> {
  for (const batch of inBatches(setIds, RUNS_AT_ONCE)) {
    const ids = { in: batch };
    await insertRows(target, 'ParameterSet', await source.parameterSet.findMany({ where: { id: ids } }), 'skip');
    await insertRows(target, 'Parameter', await source.parameter.findMany({ where: { setId: ids } }), 'skip');
  }
}
