// Each change is one transaction, so it is made to all of its runs or to none. `source` and `sourceProject` are never
// touched: they are how a later ingest finds a run that has been renamed or moved.

import { badInput, UserError } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { inBatches } from '../batches.js';
import type { Database, Transaction } from '../database/database.js';
import { dropResults } from '../history/drop-results.js';
import { writeLabelNotes } from '../history/notes.js';
import { restoreFromTrash, type Permissions } from '../history/restore.js';
import { moveToTrash } from '../history/trash.js';
import { checkLabel } from './labels.js';
import { nameColumns, setName } from './naming.js';
import { addTags, IDS_AT_ONCE, removeTags } from './tags.js';
import { STORED_RUN_COLUMNS, storedRunOf, type StoredRun } from './stored-run.js';

const MAX_TAGS = 100;
const LONGEST_NAME = 1000;
const LONGEST_NOTE = 100_000;

const batchesOf = (items: readonly string[]): Iterable<string[]> => inBatches(items, IDS_AT_ONCE);

function checkTags(tags: readonly string[]): string[] {
  if (tags.length > MAX_TAGS) throw limitExceeded('changeTags', `Give at most ${MAX_TAGS} tags at once.`);
  return [...new Set(tags.map((tag) => checkLabel(tag, 'tag')))];
}

function checkName(text: string): string {
  const name = text.trim();
  if (name === '' || name.length > LONGEST_NAME || /[\p{Cc}\p{Cs}]/u.test(name))
    throw badInput(`A run's name is 1 to ${LONGEST_NAME} characters on one line.`);
  return name;
}

function checkNote(note: string): string | null {
  if (note.trim() === '') return null;
  if (note.length > LONGEST_NOTE || note.includes('\0'))
    throw badInput(`A note is text of up to ${LONGEST_NOTE} characters, without NUL.`);
  return note.toWellFormed();
}

async function requireFreeNames(transaction: Transaction, project: string, names: readonly string[]): Promise<void> {
  for (const batch of batchesOf(names)) {
    const taken = await transaction.run.findFirst({
      where: { project, isListed: true, name: { in: batch } },
      select: { name: true },
    });
    if (taken) throw new UserError('CONFLICT', `The project "${project}" already has a run called "${taken.name}".`);
  }
}

function requireCurrent({ name, currentId }: StoredRun): void {
  if (currentId)
    throw badInput(
      `${name} is an earlier version, which cannot be changed. Its name and project are those of its run.`,
    );
}

/** Changes to the catalogue that people make. Each gives the ids of its runs, once each, in the order given. */
export class RunChanges {
  constructor(
    private readonly database: Database,
    private readonly permissions: Permissions,
  ) {}

  tag(ids: readonly string[], tags: readonly string[]): Promise<string[]> {
    const names = checkTags(tags);
    return this.#inBatches(ids, (transaction, batch) => addTags(transaction, batch, names));
  }

  untag(ids: readonly string[], tags: readonly string[]): Promise<string[]> {
    const names = checkTags(tags);
    return this.#inBatches(ids, (transaction, batch) => removeTags(transaction, batch, names));
  }

  /** A blank text takes the note away. */
  annotate(id: string, text: string): Promise<string[]> {
    const note = checkNote(text);
    return this.#change([id], async (transaction, [run]) => {
      await transaction.run.updateMany({
        where: { id },
        data: { ...nameColumns({ ...run, note }), note, noteWrittenFor: null },
      });
      await writeLabelNotes(transaction, [id]);
    });
  }

  rename(id: string, text: string): Promise<string[]> {
    const name = checkName(text);
    return this.#change([id], async (transaction, [run]) => {
      if (name === run.name) return;
      await requireFreeNames(transaction, run.project, [name]);
      await setName(transaction, id, name);
      await writeLabelNotes(transaction, [id]);
    });
  }

  move(ids: readonly string[], target: string): Promise<string[]> {
    const project = checkLabel(target, 'project');
    this.permissions.requireWrite(project);
    return this.#change(ids, async (transaction, runs) => {
      const moving = runs.filter((run) => run.project !== project);
      const names = moving.map(({ name }) => name).sort();
      const twice = names.find((name, at) => name === names[at + 1]);
      if (twice) throw new UserError('CONFLICT', `Two of these runs are called "${twice}". Rename one of them first.`);
      await requireFreeNames(transaction, project, names);
      for (const batch of batchesOf(moving.map(({ id }) => id))) {
        await transaction.run.updateMany({ where: { id: { in: batch } }, data: { project } });
        await transaction.run.updateMany({ where: { currentId: { in: batch } }, data: { project } });
      }
    });
  }

  /** Into the trash, each with its earlier versions. An earlier version may be deleted by itself, too. */
  delete(ids: readonly string[]): Promise<string[]> {
    return this.#change(
      ids,
      (transaction, runs) =>
        moveToTrash(
          transaction,
          runs.map(({ id }) => id),
        ),
      'any version',
    );
  }

  /** Into the trash. Unlike `delete`, it cannot take a current run by mistake. */
  dropVersions(ids: readonly string[]): Promise<string[]> {
    const drop = (transaction: Transaction, runs: readonly StoredRun[]): Promise<void> => {
      const current = runs.find(({ currentId }) => currentId === null);
      if (current) throw badInput(`${current.name} is not an earlier version. Delete it to move it to the trash.`);
      return moveToTrash(transaction, ids);
    };
    return this.#change(ids, drop, 'any version');
  }

  /** Gives the id of the entry in the trash. */
  async dropResults(id: string, results: readonly string[]): Promise<string[]> {
    const entries: string[] = [];
    await this.#change([id], async (transaction) => void entries.push(await dropResults(transaction, id, results)));
    return entries;
  }

  /** `ids` are those of entries in the trash. */
  restore(ids: readonly string[]): Promise<string[]> {
    return this.database.write((transaction) => restoreFromTrash(transaction, ids, this.permissions));
  }

  #inBatches(
    ids: readonly string[],
    work: (transaction: Transaction, batch: string[]) => Promise<unknown>,
  ): Promise<string[]> {
    return this.#change(ids, async (transaction, runs) => {
      for (const batch of batchesOf(runs.map(({ id }) => id))) await work(transaction, batch);
    });
  }

  /** Permissions are checked inside the transaction, so that no run can move between the check and the change. */
  #change(
    ids: readonly string[],
    work: (transaction: Transaction, runs: readonly StoredRun[]) => Promise<void>,
    takes: 'current' | 'any version' = 'current',
  ): Promise<string[]> {
    const distinct = [...new Set(ids)];
    return this.database.write(async (transaction) => {
      const found = new Map<string, StoredRun>();
      for (const batch of batchesOf(distinct)) {
        const rows = await transaction.run.findMany({
          where: { id: { in: batch }, deletedAt: null },
          select: STORED_RUN_COLUMNS,
        });
        for (const row of rows) if (this.permissions.canRead(row.project)) found.set(row.id, storedRunOf(row));
      }
      const runs = distinct.map((id) => {
        const run = found.get(id);
        if (!run) throw new UserError('NOT_FOUND', `There is no run with the id "${id}".`);
        this.permissions.requireWrite(run.project);
        if (takes === 'current') requireCurrent(run);
        return run;
      });
      await work(transaction, runs);
      return distinct;
    });
  }
}
