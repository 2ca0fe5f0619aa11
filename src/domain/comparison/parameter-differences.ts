import { canonicalValue, foldKey, Parameters, type Parameter } from '../run/parameters.js';
import type { ComparedRun } from './compared-run.js';

export const PARAMETER_ORIGINS = ['GIVEN', 'DEFAULT', 'ABSENT', 'UNRECORDED'] as const;

/** ABSENT: not in a full record of the run's settings. UNRECORDED: not in the input, and the defaults are not known. */
export type ParameterOrigin = (typeof PARAMETER_ORIGINS)[number];

/** The lists have an entry for each run. */
export interface ParameterDifference {
  readonly key: string;
  readonly values: readonly (string | null)[];
  readonly origins: readonly ParameterOrigin[];
  /** False where the known values agree, so that it differs only if an unrecorded default does. */
  readonly certain: boolean;
}

interface KeyUse {
  readonly key: string;
  readonly values: Set<string>;
  isEverDefault: boolean;
}

function usesOfKeys(sets: readonly Parameters[]): KeyUse[] {
  const read = Parameters.reader();
  const uses = new Map<string, KeyUse>();
  for (const parameters of sets) {
    for (const { key, value, isDefault } of read(parameters)) {
      const folded = foldKey(key);
      let use = uses.get(folded);
      if (!use) uses.set(folded, (use = { key, values: new Set(), isEverDefault: false }));
      use.values.add(value);
      use.isEverDefault ||= isDefault;
    }
  }
  return [...uses].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, use]) => use);
}

/** Only a run that ended normally has written all of its `input.log`. */
function hasFullRecord({ status, parameters }: ComparedRun): boolean {
  return (status === 'COMPLETED' || status === 'NOT_CONVERGED') && parameters.hasDefaults;
}

function originOf(parameter: Parameter | null, isRecorded: boolean): ParameterOrigin {
  if (parameter) return parameter.isDefault ? 'DEFAULT' : 'GIVEN';
  return isRecorded ? 'ABSENT' : 'UNRECORDED';
}

/** By key. A key that some runs lack is no difference if all the others have it at its default. */
export function differingParameters(runs: readonly ComparedRun[]): ParameterDifference[] {
  const sets = [...new Set(runs.map(({ parameters }) => parameters))];
  const recorded = runs.map(hasFullRecord);
  return usesOfKeys(sets).flatMap(({ key, values, isEverDefault }) => {
    const first = canonicalValue(values.values().next().value!);
    const disagree = [...values].some((value) => canonicalValue(value) !== first);
    if (!disagree && (isEverDefault || sets.every((set) => set.get(key)))) return [];
    const found = runs.map(({ parameters }) => parameters.get(key));
    const origins = found.map((parameter, at) => originOf(parameter, recorded[at]));
    const certain = disagree || origins.includes('ABSENT');
    return [{ key, values: found.map((parameter) => parameter?.value ?? null), origins, certain }];
  });
}
