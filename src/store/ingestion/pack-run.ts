import { hash } from 'node:crypto';
import type { Dataset } from '../../domain/run/dataset.js';
import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { Parameter } from '../../domain/run/parameters.js';
import type { Run, RunKind, RunStatus } from '../../domain/run/run.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { ChunkSink } from '../arrays/chunk-sink.js';
import { packRecord } from '../arrays/record-codec.js';
import type { DatasetRow } from '../runs/dataset-tables.js';
import type { FactsRecord, OutlineRecord, OwnDatasets, SourceRecord } from '../runs/records.js';
import { sourceOfRun } from '../summaries/source.js';
import { summarise, type Summary } from '../summaries/summarise.js';

export interface PackedSet {
  readonly id: string;
  readonly entries: string;
}

/** The columns of a run's row that follow from its files alone. */
export interface ContentColumns {
  readonly facts: string;
  readonly kind: RunKind;
  readonly status: RunStatus;
  readonly startedAt: Date | null;
  readonly functional: string | null;
  readonly formula: string | null;
  readonly reducedFormula: string | null;
  readonly elements: string;
  readonly atomCount: number | null;
  readonly volume: number | null;
  readonly energy: number | null;
  readonly energyPerAtom: number | null;
  readonly bandGap: number | null;
  readonly errorCount: number;
  readonly warningCount: number;
  readonly givenSetId: string;
  readonly defaultSetId: string;
}

/** A run as rows, its arrays already written. Plain data, so it can come from a worker. */
export interface PackedRun {
  readonly revision: string;
  readonly title: string | null;
  /** What it needs in the array store. */
  readonly chunks: readonly string[];
  readonly columns: ContentColumns;
  readonly parameterSets: readonly PackedSet[];
  readonly diagnostics: readonly Diagnostic[];
  readonly structures: readonly { key: string; outline: string; record: string }[];
  readonly datasets: readonly DatasetRow[];
  readonly summary: Summary;
}

export async function packRun(run: Run, sources: readonly SourceRecord[], sink: ChunkSink): Promise<PackedRun> {
  const keys = structureKeysOf(run);
  const keyOf = (structure: Structure | null): string | null => structure && keys.get(structure)!;
  const structures = [];
  for (const [structure, key] of keys) structures.push({ key, ...(await packStructure(structure, sink)) });

  const steps = run.steps.map(({ structure, ...step }) => ({ ...step, structureKey: keyOf(structure) }));
  const own = [
    ...(steps.length > 0 ? [ownDataset('steps', { steps })] : []),
    ...(run.scfCycles.length > 0 ? [ownDataset('scf', { cycles: run.scfCycles })] : []),
    ...(Object.keys(run.details).length > 0 ? [ownDataset('details', run.details)] : []),
    ...(sources.length > 0 ? [ownDataset('sources', { files: sources })] : []),
  ];
  const datasets = [];
  for (const [position, dataset] of [...own, ...run.datasets].entries()) {
    datasets.push({
      kind: dataset.kind,
      position,
      name: dataset.name,
      record: await packRecord(dataset.toRecord(), sink),
    });
  }

  const parameters = run.parameters.all;
  const parameterSets = [false, true].map((isDefault) => packParameters(parameters, isDefault));
  const summary = await summarise(sourceOfRun(run), datasets);
  const columns = columnsOf(run, parameterSets, summary, {
    structureKeys: { INITIAL: keyOf(run.structure('INITIAL')), FINAL: keyOf(run.structure('FINAL')) },
    datasetKinds: [...new Set(datasets.map(({ kind }) => kind))],
  });
  const { title, diagnostics } = run;
  const revision = digestOf(
    [
      JSON.stringify([columns, diagnostics]),
      ...structures.flatMap(({ key, outline, record }) => [key, outline, record]),
      ...datasets.flatMap(({ kind, name, record }) => [kind, name, record.replace(FILE_TIMES, '')]),
    ].join('\0'),
  );
  const chunks = [...sink.needed];
  return { revision, title, chunks, columns, parameterSets, diagnostics, structures, datasets, summary };
}

/** A copy or an archive of a run has other times, and is the same run all the same. */
const FILE_TIMES = /"modifiedAt":[^,}]*/g;

function digestOf(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 22);
}

function ownDataset<K extends keyof OwnDatasets>(kind: K, record: OwnDatasets[K]): Dataset {
  return { kind, name: kind, toRecord: () => record };
}

/** A structure that stands in several places is stored once, under the first of their keys. */
function structureKeysOf(run: Run): Map<Structure, string> {
  const places: [string, Structure | null][] = [
    ['FINAL', run.structure('FINAL')],
    ['INITIAL', run.structure('INITIAL')],
    ...run.steps.map(({ structure }, index): [string, Structure | null] => [`step/${index}`, structure]),
  ];
  const keys = new Map<Structure, string>();
  for (const [key, structure] of places) if (structure && !keys.has(structure)) keys.set(structure, key);
  return keys;
}

async function packStructure(structure: Structure, sink: ChunkSink): Promise<{ outline: string; record: string }> {
  const { cell, species, ...columns } = structure.toRecord();
  const outline: OutlineRecord = { cell, species, counts: structure.composition.counts };
  return { outline: JSON.stringify(outline), record: await packRecord(columns, sink) };
}

/** Neighbouring runs mostly have the very same defaults. */
const lastPacked = new Map<boolean, { chosen: readonly Parameter[]; set: PackedSet }>();

function packParameters(all: readonly Parameter[], isDefault: boolean): PackedSet {
  const chosen = all.filter((parameter) => parameter.isDefault === isDefault);
  const last = lastPacked.get(isDefault);
  if (last?.chosen.length === chosen.length && chosen.every((parameter, at) => parameter === last.chosen[at]))
    return last.set;
  const entries = JSON.stringify(chosen.map(({ key, value }) => [key, value]));
  const set = { id: digestOf(entries), entries };
  lastPacked.set(isDefault, { chosen, set });
  return set;
}

function columnsOf(
  run: Run,
  [given, defaults]: readonly PackedSet[],
  { bandGap }: Summary,
  contents: Pick<FactsRecord, 'structureKeys' | 'datasetKinds'>,
): ContentColumns {
  const { statusReason, title, conquestVersion, wallTime, processes, functional, kMesh, spinPolarised } = run;
  const { energy, energies, maxForce, stress, totalMoment } = run;
  const setUp = { statusReason, title, conquestVersion, wallTime, processes, functional, kMesh, spinPolarised };
  const facts: FactsRecord = {
    ...setUp,
    energy,
    energies,
    maxForce,
    stress,
    totalMoment,
    ...contents,
    hasLogDetails: true,
  };
  const structure = run.structure();
  const formula = structure?.composition.formula;
  const count = (wanted: Diagnostic['severity']): number =>
    run.diagnostics.filter(({ severity }) => severity === wanted).length;
  return {
    facts: JSON.stringify(facts),
    kind: run.kind,
    status: run.status,
    startedAt: run.startedAt,
    functional,
    formula: formula?.toString() ?? null,
    reducedFormula: formula?.reduced().toString() ?? null,
    elements: ` ${formula?.elements.join(' ') ?? ''} `,
    atomCount: structure?.atomCount ?? null,
    volume: run.volume,
    energy,
    energyPerAtom: run.energyPerAtom,
    bandGap,
    errorCount: count('ERROR'),
    warningCount: count('WARNING'),
    givenSetId: given.id,
    defaultSetId: defaults.id,
  };
}
