import { UserError } from '../domain/errors.js';
import type { Diagnostic } from '../domain/run/diagnostic.js';
import { Parameters, type Parameter } from '../domain/run/parameters.js';
import { Structure, type StructureRecord } from '../domain/structure/structure.js';
import type { ChunkReader } from '../store/arrays/chunk-reader.js';
import { unpackRecord } from '../store/arrays/record-codec.js';
import type { OutlineRecord, OwnDatasets, SourceRecord } from '../store/runs/records.js';
import type { StoredResult } from '../store/runs/run-parts.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import type { Catalogue } from './catalogue.js';
import type { ValueCache } from './recipes/value-cache.js';

/** Loads the parts of one stored run as they are asked for. */
export class RunReader {
  #parameters: Promise<Parameters> | undefined;

  constructor(
    readonly run: StoredRun,
    private readonly catalogue: Catalogue,
    private readonly chunks: ChunkReader,
    private readonly cache: ValueCache,
  ) {}

  /** Those that the input sets, then the defaults. */
  parameters(): Promise<Parameters> {
    return (this.#parameters ??= this.#loadParameters());
  }

  /** Runs with the same defaults share the object. */
  defaults(): Promise<Parameters> {
    const { defaultSetId } = this.run;
    return this.cache.get(
      `defaults ${defaultSetId}`,
      async () => new Parameters(await this.#parameterSet(defaultSetId, true)),
      (set) => 200 * set.all.length,
    );
  }

  results(): Promise<StoredResult[]> {
    return this.catalogue.results(this.run.id);
  }

  /** `key` is a stage, or the `structureKey` of a step. */
  async outline(key: string): Promise<OutlineRecord> {
    return JSON.parse(await this.#structureText(key, 'outline')) as OutlineRecord;
  }

  async structure(key: string): Promise<Structure> {
    const [{ cell, species }, json] = await Promise.all([this.outline(key), this.#structureText(key, 'record')]);
    return Structure.fromRecord({ ...(await unpackRecord<StructureRecord>(json, this.chunks)), cell, species });
  }

  diagnostics(): Promise<Diagnostic[]> {
    return this.catalogue.diagnostics(this.run.id);
  }

  async datasetNames(kind: string): Promise<string[]> {
    return (await this.catalogue.datasets(this.run.id, kind)).map(({ name }) => name);
  }

  /** The record of the dataset of that kind and name (with no name, the first of the kind); null if there is none. */
  async dataset<T>(kind: string, name?: string): Promise<T | null> {
    const rows = await this.catalogue.datasets(this.run.id, kind);
    const row = name === undefined ? rows[0] : rows.find((each) => each.name === name);
    return row ? unpackRecord<T>(row.json, this.chunks) : null;
  }

  /** The plain fields of the first record of a kind, without loading its arrays; null if there is none. */
  async datasetHead<T>(kind: string): Promise<T | null> {
    const row = (await this.catalogue.datasets(this.run.id, kind)).at(0);
    return row ? (JSON.parse(row.json) as T) : null;
  }

  async steps(): Promise<OwnDatasets['steps']['steps']> {
    return (await this.dataset<OwnDatasets['steps']>('steps'))?.steps ?? [];
  }

  async scfCycles(): Promise<OwnDatasets['scf']['cycles']> {
    return (await this.dataset<OwnDatasets['scf']>('scf'))?.cycles ?? [];
  }

  /** The files that were kept verbatim. */
  async sources(): Promise<readonly SourceRecord[]> {
    return (await this.dataset<OwnDatasets['sources']>('sources'))?.files ?? [];
  }

  async #loadParameters(): Promise<Parameters> {
    return new Parameters(...(await Promise.all([this.#parameterSet(this.run.givenSetId, false), this.defaults()])));
  }

  async #parameterSet(id: string, isDefault: boolean): Promise<Parameter[]> {
    return (await this.catalogue.parameterSet(this.run.id, id)).map(([key, value]) => ({ key, value, isDefault }));
  }

  async #structureText(key: string, column: 'outline' | 'record'): Promise<string> {
    const { id, name, structureKeys } = this.run;
    const stored = key === 'INITIAL' || key === 'FINAL' ? structureKeys[key] : key;
    const json = stored && (await this.catalogue.structure(id, stored, column));
    if (!json) throw new UserError('NOT_FOUND', `The run ${name} has no such structure.`);
    return json;
  }
}
