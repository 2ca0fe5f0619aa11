import type { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { folderOf, type Candidate } from '../../ingest/finding/candidate.js';
import { withPlainFiles } from '../../ingest/finding/compressed-files.js';
import { holdsDataset } from '../../ingest/result-files.js';
import type { Database } from '../database/database.js';
import { selectRows } from '../database/select-rows.js';
import { isAmong, sql } from '../database/sql.js';
import type { KnownRun } from '../ingestion/known-runs.js';
import type { PackedRun } from '../ingestion/pack-run.js';
import { readFileLists, type FileList } from './file-list.js';
import { planReading } from './plan-reading.js';
import { hasResults } from './same-calculation.js';
import { readStoredStates } from './stored-state.js';

type Index = Map<string, KnownRun[]>;

function addTo(index: Index, key: string, run: KnownRun): void {
  const runs = index.get(key);
  if (runs) runs.push(run);
  else index.set(key, [run]);
}

const startKey = (startedAt: Date, energy: number | null | 'any'): string => `${startedAt.getTime()} ${energy}`;

function datasetDigests(list: FileList | null): string[] {
  return (
    list?.files.flatMap(({ name, digest, state }) =>
      digest && !state && holdsDataset(name) ? [`${name} ${digest}`] : [],
    ) ?? []
  );
}

/** Finds the stored run of a folder that was renamed or moved, by what the folder holds. */
export class MovedRuns {
  readonly #runs: readonly KnownRun[];
  readonly #taken = new Set<string>();
  readonly #hasLeft = new Map<string, Promise<boolean>>();
  #bySignature: Promise<Index> | undefined;
  #byFile: Promise<Index> | undefined;

  constructor(
    private readonly database: Database,
    private readonly quota: UnpackQuota,
    known: ReadonlyMap<string, KnownRun>,
    private readonly isGone: (source: string) => boolean,
    /** The folders of this ingest that have changed, by source. A run may have left one of them to a new calculation. */
    private readonly changed: ReadonlyMap<string, Candidate>,
  ) {
    this.#runs = [...known.values()];
  }

  /** `packed` and `fileList` are what the candidate gave when it was read as a new run. No run is given twice. */
  async find(candidate: Candidate, packed: PackedRun, fileList: FileList): Promise<KnownRun | null> {
    if (this.#runs.length === 0) return null;
    const index = await (this.#bySignature ??= this.#indexBySignature());
    const { startedAt, energy } = packed.columns;
    const identical = await this.#firstOf(index, packed.revision, candidate, false);
    if (identical) return identical;
    const [others, keys] = startedAt
      ? [index, [startKey(startedAt, energy), startKey(startedAt, 'any')]]
      : [null, datasetDigests(fileList)];
    for (const key of keys) {
      const run = await this.#firstOf(others ?? (await (this.#byFile ??= this.#indexByFile())), key, candidate, true);
      if (run) return run;
    }
    return null;
  }

  async #firstOf(index: Index, key: string, candidate: Candidate, mustCompare: boolean): Promise<KnownRun | null> {
    const free: KnownRun[] = [];
    for (const run of index.get(key) ?? [])
      if (!this.#taken.has(run.id) && (await this.#hasLeftFolder(run))) free.push(run);
    index.set(key, free);
    // Of several copies of one run, the one whose folder had the same name.
    const lastPart = (name: string): string => name.slice(name.lastIndexOf('/') + 1);
    const isNamesake = ({ name }: KnownRun): number =>
      Number(name === candidate.name) + Number(lastPart(name) === lastPart(candidate.name));
    for (const run of free.toSorted((a, b) => isNamesake(b) - isNamesake(a))) {
      if ((mustCompare && (await this.#isIn(run, candidate)) !== true) || this.#taken.has(run.id)) continue;
      this.#taken.add(run.id);
      return run;
    }
    return null;
  }

  #hasLeftFolder(run: KnownRun): Promise<boolean> {
    const ask = async (): Promise<boolean> => {
      const candidate = this.changed.get(run.source);
      return candidate ? (await this.#isIn(run, candidate)) === false : this.isGone(run.source);
    };
    if (!this.#hasLeft.has(run.id)) this.#hasLeft.set(run.id, ask());
    return this.#hasLeft.get(run.id)!;
  }

  /** Null where the run has no result by which to tell. */
  async #isIn(run: KnownRun, candidate: Candidate): Promise<boolean | null> {
    const [stored] = await readStoredStates(this.database, [run]);
    if (!stored || !hasResults(stored)) return null;
    return withPlainFiles(folderOf(candidate), false, this.quota, (folder) =>
      Promise.resolve(planReading(folder, stored).isSameCalculation),
    );
  }

  async #indexBySignature(): Promise<Index> {
    const byId = new Map(this.#runs.map((run) => [run.id, run]));
    const rows = await selectRows(
      this.database,
      'Run',
      ['id', 'revision', 'startedAt', 'energy', 'status'],
      sql`WHERE "id" ${isAmong([...byId.keys()])}`,
    );
    const index: Index = new Map();
    for (const { id, revision, startedAt, energy, status } of rows) {
      addTo(index, revision, byId.get(id)!);
      if (startedAt) addTo(index, startKey(startedAt, status === 'INCOMPLETE' ? 'any' : energy), byId.get(id)!);
    }
    return index;
  }

  /** For a folder that has lost its log too. */
  async #indexByFile(): Promise<Index> {
    const runs = this.#runs.filter((run) => this.changed.has(run.source) || this.isGone(run.source));
    const lists = await readFileLists(
      this.database,
      runs.map(({ id }) => id),
    );
    const index: Index = new Map();
    for (const [at, list] of lists.entries()) for (const key of datasetDigests(list)) addTo(index, key, runs[at]);
    return index;
  }
}
