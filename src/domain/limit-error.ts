import { UserError } from './errors.js';

/** The bounds that cannot be changed. docs/limits.md gives each. */
export const FIXED_BOUNDS = [
  'changeTags',
  'filterConditions',
  'species',
  'editSteps',
  'neighbours',
  'atomPairs',
  'symmetryAtoms',
  'importedFrames',
  'cubeGrids',
  'idOperations',
  'seriesFolders',
  'dosEnergies',
  'figureCurves',
  'dosOverlayRuns',
  'sliceSamples',
  'sliceCells',
  'stackSlices',
  'stackSamples',
  'profilePoints',
  'stmRepeats',
  'fourierPadding',
  'fourierPoints',
  'fourierCuts',
  'modelOrbitals',
  'orbitalPoints',
  'fitParameters',
  'fitIterations',
  'rdfBins',
  'rdfElements',
  'correlationRecords',
  'dynamicsOverlayRuns',
  'phononPoints',
] as const;

export type LimitName =
  | (typeof FIXED_BOUNDS)[number]
  | `query${'Bytes' | 'Depth' | 'Aliases' | 'Fields' | 'Cost'}`
  | `response${'Fields' | 'Bytes'}`
  | `page${'Runs' | 'Atoms'}`
  | `${'inlineText' | 'upload' | 'unpacked' | 'cache'}Bytes`
  | 'listValues'
  | 'structureAtoms'
  | 'gridPoints'
  | 'computeSeconds'
  | 'unpackedEntries';

/** `message` with the limit's name after it, by which a user looks it up. */
export function namingLimit(name: LimitName, message: string): string {
  return `${message} (${name})`;
}

export function limitExceeded(name: LimitName, message: string): UserError {
  return new UserError('LIMIT_EXCEEDED', namingLimit(name, message));
}

/** Whether a message comes from `namingLimit` for a fixed bound. */
export function namesFixedBound(message: string): boolean {
  return FIXED_BOUNDS.some((name) => message.endsWith(` (${name})`));
}
