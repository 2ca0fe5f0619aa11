import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readPieces } from '../../domain/arrays/array-source.js';
import type { LogDetails } from '../../domain/run/log-details.js';
import type { Parameters } from '../../domain/run/parameters.js';
import { Run, type RunFacts } from '../../domain/run/run.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { diskFile } from '../../formats/disk-file.js';
import { memoryFile, type InputFile } from '../../formats/input-file.js';
import type { LogResults } from '../../ingest/calculation/log-results.js';
import type { FactsRecord, OwnDatasets, SourceRecord } from './records.js';

export interface LogSource {
  readonly run: RunFacts & Pick<FactsRecord, 'hasLogDetails'>;
  parameters(): Promise<Parameters>;
  dataset<T>(kind: string): Promise<T | null>;
}

const MOST_IN_MEMORY = 1 << 24;

/** A log can be larger than memory, so a large one is read from a copy on disk. */
async function withFile<T>({ name, content }: SourceRecord, read: (file: InputFile) => T): Promise<T> {
  if (content.length <= MOST_IN_MEMORY) return read(memoryFile(name, await content.read()));
  const { withScratch } = await import('../../ingest/finding/scratch.js');
  return withScratch(async (scratch) => {
    const path = join(scratch, 'log');
    for await (const piece of readPieces(content)) await appendFile(path, piece);
    return read(diskFile(path, name));
  });
}

/** An earlier conquestdb stored only three energies, but it kept the log. */
async function readKeptLog(source: LogSource): Promise<LogResults> {
  const { kind, energies } = source.run;
  const kept = (await source.dataset<OwnDatasets['sources']>('sources'))?.files.find(({ role }) => role === 'LOG');
  if (!kept) return { energies, details: {} };
  const [{ parseLog }, { resultsOfLog }, parameters] = await Promise.all([
    import('../../formats/conquest/log/parse.js'),
    import('../../ingest/calculation/log-results.js'),
    source.parameters(),
  ]);
  const diagnostics = new Diagnostics();
  const log = await withFile(kept, (file) => diagnostics.attempt(file.name, () => parseLog(file, diagnostics)));
  const results = resultsOfLog(log, kind, parameters);
  return { ...results, energies: results.energies ?? energies };
}

async function load(source: LogSource): Promise<LogResults> {
  const { run } = source;
  if (run instanceof Run) return { energies: run.energies, details: run.details };
  if (!run.hasLogDetails) return readKeptLog(source);
  return { energies: run.energies, details: (await source.dataset<LogDetails>('details')) ?? {} };
}

const loaded = new WeakMap<LogSource, Promise<LogResults>>();

/** All the energies and details of a run, whichever conquestdb stored it. */
export function logResultsOf(source: LogSource): Promise<LogResults> {
  if (!loaded.has(source)) loaded.set(source, load(source));
  return loaded.get(source)!;
}
