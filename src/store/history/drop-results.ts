import { hash } from 'node:crypto';
import { badInput } from '../../domain/errors.js';
import { DENSITY_DATASET, type DensityRecord } from '../../domain/grid/density.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import { BandSet } from '../../domain/spectra/band-set.js';
import { givesDataset, type ResultName } from '../../ingest/result-files.js';
import type { Transaction } from '../database/database.js';
import type { PackedRun } from '../ingestion/pack-run.js';
import type { FactsRecord } from '../runs/records.js';
import { findDatasets, removeDatasets } from '../runs/run-rows.js';
import { writeFileLists, type FileList } from './file-list.js';
import { writeFileNotes } from './notes.js';
import { readersDatasets } from './stored-state.js';
import { copyRun, rowOf } from './versions.js';

/** The version number of a copy in the trash that holds a run as it was before results were dropped. */
export const BEFORE_DROP = 0;

/** The revision of a run from which results were dropped, for as long as nothing else changes it. */
export function revisionAfterDrop(copyId: string): string {
  return hash('sha256', copyId, 'base64url').slice(0, 22);
}

/** What a user calls a result: `bands`, or `grid:NAME`. */
export function resultLabel({ kind, name }: ResultName): string {
  return kind === GRID_DATASET ? `${kind}:${name}` : kind;
}

/** The density only names grids, so it goes with them, and they with it. */
function chosenResults(runName: string, datasets: PackedRun['datasets'], labels: readonly string[]): ResultName[] {
  const results = readersDatasets({ datasets });
  const chosen = new Set(
    labels.flatMap((label) => {
      const meant = results.filter((each) => label === each.kind || label === resultLabel(each));
      if (meant.length > 0) return meant;
      const has = results.map(resultLabel).join(', ') || 'none that can be dropped';
      throw badInput(`${runName} has no result "${label}". It has ${has}.`);
    }),
  );
  const density = results.find(({ kind }) => kind === DENSITY_DATASET);
  if (density) {
    const { total, up, down } = JSON.parse(density.record) as DensityRecord;
    const grids = results.filter(({ kind, name }) => kind === GRID_DATASET && [total, up, down].includes(name));
    if (chosen.has(density)) for (const grid of grids) chosen.add(grid);
    else if (grids.some((grid) => chosen.has(grid))) chosen.add(density);
  }
  return [...chosen];
}

async function forgetGoneFiles(
  transaction: Transaction,
  runId: string,
  dropped: readonly ResultName[],
  left: readonly ResultName[],
): Promise<void> {
  const row = await transaction.fileList.findFirst({ where: { runId } });
  if (!row) return;
  const list = JSON.parse(row.record) as FileList;
  const gives = (name: string, results: readonly ResultName[]): boolean =>
    results.some((result) => givesDataset(name, result));
  const files = list.files.filter(({ name, state }) => state !== 'gone' || !gives(name, dropped) || gives(name, left));
  const lists = new Map([[runId, { ...list, files }]]);
  await writeFileLists(transaction, lists);
  await writeFileNotes(transaction, lists);
}

/** Takes results out of a run. A copy of the whole run goes into the trash, and its id is given. */
export async function dropResults(transaction: Transaction, runId: string, labels: readonly string[]): Promise<string> {
  if (labels.length === 0) throw badInput('Name at least one result to drop.');
  const row = await rowOf(transaction, runId);
  const datasets = await findDatasets(transaction, runId);
  const dropped = chosenResults(row.name, datasets, labels);
  const left = datasets.filter((each) => !dropped.includes(each));
  const copy = await copyRun(transaction, row, { version: BEFORE_DROP, deletedAt: new Date() });

  const revision = revisionAfterDrop(copy.id);
  const losesGap = dropped.some(({ kind }) => kind === BandSet.KIND);
  const facts = {
    ...(JSON.parse(row.facts) as FactsRecord),
    datasetKinds: [...new Set(left.map(({ kind }) => kind))],
  };
  const data = { revision, facts: JSON.stringify(facts), ingestedAt: new Date(), ...(losesGap && { bandGap: null }) };
  await transaction.run.updateMany({ where: { id: runId }, data });
  await removeDatasets(transaction, runId, dropped, revision);
  await forgetGoneFiles(transaction, runId, dropped, left);
  return copy.id;
}
