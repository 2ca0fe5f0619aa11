import type { Parameters } from '../../domain/run/parameters.js';
import type { Run, RunFacts } from '../../domain/run/run.js';
import type { Structure } from '../../domain/structure/structure.js';

/** What a run is summarised from. It is the same for a run that was just read and for one that is stored. */
export interface SummarySource {
  readonly run: RunFacts & Pick<Run, 'volume' | 'energyPerAtom'>;
  readonly atomCount: number | null;
  parameters(): Promise<Parameters>;
  /** The final one. */
  structure(): Promise<Structure | null>;
  /** The record of the dataset of that kind and name (with no name, the first of the kind); null if there is none. */
  dataset<T>(kind: string, name?: string): Promise<T | null>;
}

export function sourceOfRun(run: Run): SummarySource {
  return {
    run,
    atomCount: run.structure()?.atomCount ?? null,
    parameters: () => Promise.resolve(run.parameters),
    structure: () => Promise.resolve(run.structure()),
    dataset<T>(kind: string, name?: string) {
      const found = run.datasets.find((each) => each.kind === kind && (name === undefined || each.name === name));
      return Promise.resolve(found ? (found.toRecord() as T) : null);
    },
  };
}
