import { basename, relative, sep } from 'node:path';
import { describeDiagnostic } from '../../domain/run/diagnostic.js';
import type { Candidate } from '../../ingest/finding/candidate.js';
import { withScratch } from '../../ingest/finding/scratch.js';
import { Access } from '../../resolvers/access.js';
import { RequestContext } from '../../resolvers/context.js';
import { FolderCatalogue } from '../../resolvers/folders/folder-catalogue.js';
import type { Limits } from '../../resolvers/limits.js';
import { Services } from '../../resolvers/services.js';
import { ChunkReader } from '../../store/arrays/chunk-reader.js';
import { TemporaryChunkStore } from '../../store/arrays/temporary-chunk-store.js';
import type { SpeciesMap } from '../../store/ingestion/provenance.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { Store } from '../../store/store.js';
import { printable } from '../terminal/printable.js';

export interface CommandOptions {
  readonly limits: Partial<Limits>;
  readonly hasDatabase: boolean;
  readonly species?: SpeciesMap;
}

/** The context of a user's own command, which may read runs from their files as well as from the database. */
export class CommandContext extends RequestContext {
  declare readonly catalogue: FolderCatalogue;
  readonly #scratches: { readonly release: () => void; readonly removed: Promise<void> }[] = [];
  readonly #told = new Set<string>();
  #reading: Promise<unknown> = Promise.resolve();

  constructor(
    store: Store,
    readonly options: CommandOptions,
  ) {
    const chunks = new ChunkReader(new TemporaryChunkStore(store.chunks.store));
    super(
      new Services(store, { limits: options.limits, chunks }),
      {},
      new FolderCatalogue(store.database, Access.FULL),
    );
  }

  /** Each run is read once, however often it is named. */
  readFolder(candidate: Candidate, species = this.options.species): Promise<StoredRun> {
    const { folders } = this.catalogue;
    const read = async (): Promise<StoredRun> => {
      if (!folders.has(candidate.source)) {
        const { FolderRun } = await import('../../resolvers/folders/folder-run.js');
        const options = { species, chunks: this.services.chunks, newScratch: () => this.newScratch() };
        folders.set(candidate.source, await FolderRun.read({ ...candidate, name: this.#nameOf(candidate) }, options));
      }
      return folders.get(candidate.source)!.row;
    };
    return (this.#reading = this.#reading.then(read, read));
  }

  /** An empty folder that lasts until the command ends. */
  newScratch(): Promise<string> {
    return new Promise((give, fail) => {
      let release!: () => void;
      const released = new Promise<void>((resolve) => (release = resolve));
      const removed = withScratch((folder) => {
        give(folder);
        return released;
      }).catch(fail);
      this.#scratches.push({ release, removed });
    });
  }

  /** On standard error, and only once. */
  tell(level: 'note' | 'warning' | 'error', message: string): void {
    if (!this.#told.has(message)) console.error(`${level}: ${printable(message)}`);
    this.#told.add(message);
  }

  async close(): Promise<void> {
    this.#tellFindings();
    for (const { release } of this.#scratches) release();
    await Promise.all([this.services.chunks.store.close?.(), ...this.#scratches.map(({ removed }) => removed)]);
  }

  /** The errors and warnings of the files that were read. A warning that several runs share is told once. */
  #tellFindings(): void {
    const { folders, given } = this.catalogue;
    const warnings = new Map<string, string[]>();
    for (const { row, diagnostics } of folders.values()) {
      for (const each of diagnostics.filter((diagnostic) => !given.has(diagnostic))) {
        const [text, key] = [
          describeDiagnostic(each, row.kind === 'IMPORTED' ? '' : row.name),
          describeDiagnostic(each),
        ];
        if (each.severity === 'ERROR') this.tell('error', text);
        else if (each.severity === 'WARNING') warnings.set(key, [...(warnings.get(key) ?? []), text]);
      }
    }
    for (const [first, ...others] of warnings.values())
      this.tell('warning', others.length > 0 ? `${first} (Also in ${others.length} more of the runs.)` : first);
  }

  /** What an ingest would call it; where another run has that name, its path. */
  #nameOf({ name, source }: Candidate): string {
    const taken = [...this.catalogue.folders.values()].some(({ row }) => row.name === name);
    const path = relative(process.cwd(), source);
    return !taken ? name : path && path !== basename(source) && !path.startsWith(`..${sep}`) ? path : source;
  }
}
