import { ArraySource, arrayTypeOf, readPieces, type NumericArray } from '../../domain/arrays/array-source.js';
import type { ChunkReader } from './chunk-reader.js';
import type { ChunkSink } from './chunk-sink.js';
import { StoredArray, type ArrayReference } from './stored-array.js';

// A record is stored as JSON in which `{ "$array": … }` stands for a typed array and `{ "$source": … }` for an
// ArraySource.

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Writes a record's arrays and gives its JSON. The chunks that it needs in the array store are noted in `sink.needed`. */
export async function packRecord(record: object, sink: ChunkSink): Promise<string> {
  const references = new Map<unknown, object>();
  for (const array of arraysIn(record, [])) {
    if (references.has(array)) continue;
    const isSource = array instanceof ArraySource;
    const reference = await (isSource ? storeSource(array, sink) : storeArray(array, sink));
    if (!reference.inline) for (const name of reference.chunks) sink.needed.add(name);
    references.set(array, { [isSource ? '$source' : '$array']: reference });
  }
  return JSON.stringify(references.size === 0 ? record : withReferences(record, references));
}

function withReferences(value: unknown, references: ReadonlyMap<unknown, object>): unknown {
  if (!isContainer(value) || value instanceof Date) return value;
  const reference = references.get(value);
  if (reference) return reference;
  if (Array.isArray(value)) return value.map((item) => withReferences(item, references));
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) copy[key] = withReferences(value[key], references);
  return copy;
}

/** The record again, its typed arrays loaded and its sources ready to be read. */
export async function unpackRecord<T>(json: string, reader: ChunkReader): Promise<T> {
  const loads: (() => Promise<void>)[] = [];
  const revive = (holder: Record<string, unknown>): void => {
    for (const [key, value] of Object.entries(holder)) {
      if (!isContainer(value)) continue;
      if ('$source' in value) holder[key] = new StoredArray(value.$source as ArrayReference, reader);
      else if ('$array' in value) {
        loads.push(async () => {
          holder[key] = await new StoredArray(value.$array as ArrayReference, reader).read();
        });
      } else revive(value);
    }
  };
  const record = JSON.parse(json) as Record<string, unknown>;
  revive(record);
  for (const load of loads) await load();
  return record as T;
}

/** Every array that a record's JSON points at. */
export function referencesIn(json: string): ArrayReference[] {
  const references: ArrayReference[] = [];
  const search = (value: unknown): void => {
    if (!isContainer(value)) return;
    const reference = value.$array ?? value.$source;
    if (reference) references.push(reference as ArrayReference);
    else for (const child of Object.values(value)) search(child);
  };
  search(JSON.parse(json));
  return references;
}

/** The chunks in the array store that a record's JSON needs. */
export function chunksIn(json: string): string[] {
  return referencesIn(json).flatMap(({ chunks, inline }) => (inline ? [] : chunks));
}

type AnyArray = NumericArray | ArraySource<NumericArray>;

function arraysIn(value: unknown, found: AnyArray[]): AnyArray[] {
  if (value instanceof ArraySource || ArrayBuffer.isView(value)) found.push(value as AnyArray);
  else if (isContainer(value)) for (const child of Object.values(value)) arraysIn(child, found);
  return found;
}

async function storeArray(values: NumericArray, sink: ChunkSink): Promise<ArrayReference> {
  const writer = sink.open(arrayTypeOf(values));
  await writer.append(values);
  return (await writer.close()).reference;
}

async function storeSource(source: ArraySource<NumericArray>, sink: ChunkSink): Promise<ArrayReference> {
  if (source instanceof StoredArray) return source.reference;
  const writer = sink.open(arrayTypeOf(await source.read(0, 0)));
  for await (const piece of readPieces(source)) await writer.append(piece);
  return (await writer.close()).reference;
}
