// The runs that a path stands for: those in its files, and the stored ones that came from it.

import { realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { badInput, UserError } from '../../domain/errors.js';
import { ARCHIVE_ENDING } from '../../formats/archive/entries.js';
import { looksLikeLog } from '../../formats/conquest/log/recognise.js';
import { diskFile } from '../../formats/disk-file.js';
import { hasResults, isKnownAs } from '../../ingest/calculation/run-files.js';
import { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { findInArchive, INSIDE_ARCHIVE } from '../../ingest/finding/archive-runs.js';
import { folderOf, isInside, type Candidate, type Findings } from '../../ingest/finding/candidate.js';
import { holdsRun } from '../../ingest/finding/compressed-files.js';
import { FolderSearch } from '../../ingest/finding/find-folders.js';
import { unpackArchive } from '../../ingest/finding/unpack-archive.js';
import { requireRun } from '../../resolvers/catalogue.js';
import {
  changeOfSource,
  knownRunsUnder,
  knownRunsWithIds,
  mayHaveChanged,
  type SourceChange,
} from '../../store/history/run-sources.js';
import type { KnownRun } from '../../store/ingestion/known-runs.js';
import { isReadAs, speciesFor } from '../../store/ingestion/provenance.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { ingestedPaths } from '../ingested-paths.js';
import type { CommandContext } from './command-context.js';

/** A run at a path, not yet read. It has files, or stored runs (one for each project), or both. */
export interface Place {
  readonly source: string;
  readonly candidate?: Candidate;
  readonly stored: readonly KnownRun[];
}

const LISTED_FILES = 3;

function statOf(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}

/** As an ingest would note it, also where its end is gone. */
export function sourceOf(path: string): string {
  const whole = resolve(path);
  if (statOf(whole)?.isDirectory()) return realpathSync(whole);
  return dirname(whole) === whole ? whole : join(sourceOf(dirname(whole)), basename(whole));
}

/** The archive that a path is, or leads into. */
function archiveOf(source: string): string | null {
  const path = source.replace(/!$/, '');
  const stats = statOf(path);
  if (stats) return stats.isFile() && ARCHIVE_ENDING.test(path) ? path : null;
  return dirname(source) === source ? null : archiveOf(dirname(source));
}

async function unpack(context: CommandContext, archive: string): Promise<Findings> {
  const root = await context.newScratch();
  const skipped = await unpackArchive(archive, root, new UnpackQuota()).catch((error: unknown) => {
    throw error instanceof UserError ? new UserError(error.code, `${archive}: ${error.message}`) : error;
  });
  return findInArchive({ source: archive, fileName: basename(archive), root, skipped });
}

/** A result file stands for its folder, where the run may have another log. */
function folderOrFile(context: CommandContext, path: string): string {
  const [meant] = statOf(path)?.isFile() ? ingestedPaths([path]) : [path];
  if (meant !== path && basename(path) !== 'Conquest_out' && isKnownAs(diskFile(path), looksLikeLog))
    context.tell('note', `${basename(path)} stands for its folder, whose input tells which log is read.`);
  return meant;
}

/**
 * The runs at a path and below it. With `preferOne`, a path that is itself a run gives only that run, and the folders
 * below it are not searched.
 */
export async function placesAt(
  context: CommandContext,
  text: string,
  project: string | undefined,
  preferOne: boolean,
): Promise<Place[]> {
  const given = sourceOf(text);
  const archive = archiveOf(given);
  const inner = archive && relative(archive, given.replace(`${archive}!`, archive));
  const root = archive ? (inner ? archive + INSIDE_ARCHIVE + inner : archive) : folderOrFile(context, given);
  const all = context.options.hasDatabase ? await knownRunsUnder(context.services.store.database, root) : [];
  const known = all.filter((run) => project === undefined || run.project === project);

  const gather = async ({ candidates, problems }: Findings, stored: readonly KnownRun[]): Promise<Place[]> => {
    for (const { path, message } of problems) context.tell('error', `${path}: ${message}`);
    const places = new Map<string, { source: string; candidate?: Candidate; stored: KnownRun[] }>();
    for (const candidate of candidates) {
      const { source, isFile } = candidate;
      if (isFile || (await holdsRun(folderOf(candidate)))) places.set(source, { source, candidate, stored: [] });
    }
    for (const run of stored) {
      if (!places.has(run.source)) places.set(run.source, { source: run.source, stored: [] });
      places.get(run.source)!.stored.push(run);
    }
    return [...places.values()].sort((one, other) => (one.source < other.source ? -1 : 1));
  };

  let places: Place[];
  if (archive) {
    const { candidates, problems } = await unpack(context, archive);
    places = await gather(
      { candidates: candidates.filter(({ source }) => !inner || isInside(root, source)), problems },
      [],
    );
  } else if (!statOf(root)) places = await gather({ candidates: [], problems: [] }, known);
  else {
    const search = (shallow: boolean): Findings => new FolderSearch({ shallow }).add(root).finish();
    const own = preferOne
      ? await gather(
          search(true),
          known.filter(({ source }) => source === root),
        )
      : [];
    places = own.length > 0 ? own : await gather(search(false), known);
  }
  const own = places.find(({ source }) => source === root || source === root + INSIDE_ARCHIVE);
  if (own && preferOne) return [own];
  // An input that lies above the runs is their template.
  const isTemplate =
    own?.candidate && !own.candidate.isFile && places.length > 1 && !hasResults(folderOf(own.candidate));
  return isTemplate ? places.filter((place) => place !== own) : places;
}

function describeChange({ name }: KnownRun, { changed }: SourceChange): string {
  const more = changed.length > LISTED_FILES ? ` and ${changed.length - LISTED_FILES} more` : '';
  return `The files of ${name} have changed since it was ingested (${changed.slice(0, LISTED_FILES).join(', ')}${more}).`;
}

function hasOtherSpecies({ options: { species } }: CommandContext, known: KnownRun): boolean {
  return species !== undefined && !isReadAs(known, 0, species);
}

/** Null where the stored run is all there is to know. */
async function changeOf(context: CommandContext, known: KnownRun): Promise<SourceChange | null> {
  const mayDiffer = hasOtherSpecies(context, known) || mayHaveChanged(known);
  return mayDiffer ? changeOfSource(context.services.store.database, known) : null;
}

function warnOfStored(context: CommandContext, known: KnownRun, change: SourceChange | null): void {
  if (hasOtherSpecies(context, known))
    context.tell(
      'warning',
      `--species does not change the stored run ${known.name}. Give it to \`conquestdb ingest\`.`,
    );
  if (!change?.changed.length) return;
  const wayOut = change.hasLosses
    ? 'Other files are gone; `conquestdb ingest` joins the new ones to what is stored.'
    : `Give ${known.source} to read the files, or ingest them again.`;
  context.tell('warning', `${describeChange(known, change)} This answer is from the database. ${wayOut}`);
}

/** For stored runs that were chosen by a name or a filter. */
export async function warnIfChanged(context: CommandContext, runs: readonly StoredRun[]): Promise<void> {
  const { database } = context.services.store;
  const ids = runs.map(({ id }) => id);
  for (const known of await knownRunsWithIds(database, ids))
    warnOfStored(context, known, await changeOf(context, known));
}

/** From the database while that knows all that the files say, or more; else from the files. */
export async function runAt(context: CommandContext, { source, candidate, stored }: Place): Promise<StoredRun> {
  if (stored.length === 0) return context.readFolder(candidate!);
  if (stored.length > 1) {
    const projects = stored.map((run) => run.project).join(', ');
    throw badInput(`That folder is in the projects ${projects}. Give --project. (${source})`);
  }
  const [known] = stored;
  const change = await changeOf(context, known);
  if (!candidate || !change || change.hasLosses || (change.changed.length === 0 && !hasOtherSpecies(context, known))) {
    warnOfStored(context, known, change);
    return requireRun(context.catalogue, known.id);
  }
  if (change.changed.length > 0)
    context.tell(
      'note',
      `${describeChange(known, change)} This answer is from the files; \`conquestdb ingest\` stores them.`,
    );
  return context.readFolder(change.candidate, speciesFor(context.options.species, known));
}

/** How a user would name it. */
export function pathOf({ source }: Place): string {
  const path = relative(process.cwd(), source);
  return (path.startsWith(`..${sep}`) ? source : path).replace(INSIDE_ARCHIVE, sep);
}
