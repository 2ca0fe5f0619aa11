// The named results by which runs are filtered, sorted and listed. To add one, add it to RESULTS: the runs that are
// stored already get it from their stored data when their database is next opened.

import { badInput } from '../../domain/errors.js';
import { POTENTIALS } from '../../domain/potential/kinds.js';
import type { WorkFunction } from '../../domain/potential/work-function.js';
import type { Stress } from '../../domain/structure/structure.js';
import type { SpaceGroup } from '../../domain/structure/symmetry.js';
import type { Unit } from '../../domain/units.js';
import { ENERGY, PRINTED_RESULTS } from './printed-results.js';
import type { SummarySource } from './source.js';

export interface ResultSource extends SummarySource {
  /** In Ha. */
  readonly bandGap: number | null;
  spaceGroup(): Promise<SpaceGroup | null>;
  workFunction(): Promise<WorkFunction | null>;
}

export interface ResultUnit {
  /** As the catalogue holds it. */
  readonly stored: string;
  /** As users give and get it. */
  readonly shown: string;
  /** Converts the one to the other, where they differ. */
  readonly conversion?: Unit;
}

interface Described {
  /** It is stored, and programs ask for it, so a result is never renamed or removed. */
  readonly name: string;
  readonly label: string;
  readonly description: string;
  /** The kind of dataset that it comes from, with which it is dropped. */
  readonly dataset?: string;
  /** Which of them, where a run has several of that kind. */
  readonly datasetName?: string;
  /** 1 if left out. Raise it when `of` changes, so that stored values are worked out again. */
  readonly version?: number;
}

type Getter<T> = (source: ResultSource) => T | null | undefined | Promise<T | null | undefined>;

export type ResultDefinition = Described &
  (
    | { readonly type: 'NUMBER'; readonly unit?: ResultUnit; readonly of: Getter<number> }
    | { readonly type: 'TEXT'; readonly unit?: never; readonly of: Getter<string> }
  );

const OF_POTENTIAL = { dataset: 'grid', datasetName: POTENTIALS.ELECTROSTATIC.stem };

/** Larger cells take seconds each. `Structure.spaceGroup` has no such bound. */
export const SPACE_GROUP_ATOMS = 1000;

function pressureOf(stress: Stress | null): number | null {
  const [xx, yy, zz] = [0, 1, 2].map((axis) => stress?.[axis][axis] ?? null);
  return xx === null || yy === null || zz === null ? null : 0 - (xx + yy + zz) / 3;
}

export const RESULTS: readonly ResultDefinition[] = [
  {
    name: 'energy',
    label: 'Energy',
    description: 'The last energy that CONQUEST reports, of the whole cell.',
    type: 'NUMBER',
    unit: ENERGY,
    of: ({ run }) => run.energy,
  },
  {
    name: 'energyPerAtom',
    label: 'Energy per atom',
    description: 'The energy over the number of atoms, ghosts left out.',
    type: 'NUMBER',
    unit: ENERGY,
    of: ({ run }) => run.energyPerAtom,
  },
  {
    name: 'volume',
    label: 'Volume',
    description: 'Of the final cell.',
    type: 'NUMBER',
    unit: { stored: 'bohr³', shown: 'Å³', conversion: 'CUBIC_ANGSTROM' },
    of: ({ run }) => run.volume,
  },
  {
    name: 'bandGap',
    label: 'Band gap',
    description: "On the run's own k-points.",
    type: 'NUMBER',
    unit: ENERGY,
    dataset: 'bands',
    of: ({ bandGap }) => bandGap,
  },
  {
    name: 'maxForce',
    label: 'Max force',
    description: 'The size of the largest force component, as CONQUEST last reports it.',
    type: 'NUMBER',
    unit: { stored: 'Ha/bohr', shown: 'eV/Å', conversion: 'EV_PER_ANGSTROM' },
    of: ({ run }) => run.maxForce,
  },
  {
    name: 'pressure',
    label: 'Pressure',
    description: "Minus the mean of the diagonal of the run's last stress: positive under compression.",
    type: 'NUMBER',
    unit: { stored: 'Ha/bohr³', shown: 'GPa', conversion: 'GPA' },
    of: ({ run }) => pressureOf(run.stress),
  },
  {
    name: 'totalMoment',
    label: 'Total moment',
    description: 'Up minus down electrons in the cell.',
    type: 'NUMBER',
    unit: { stored: 'μB', shown: 'μB' },
    of: ({ run }) => run.totalMoment,
  },
  {
    name: 'spaceGroup',
    label: 'Space group',
    description: `Of the final structure, within 0.001 Å, for up to ${SPACE_GROUP_ATOMS} atoms. Moments do not count.`,
    type: 'TEXT',
    of: async (source) => (await source.spaceGroup())?.symbol,
  },
  {
    name: 'spaceGroupNumber',
    label: 'Space group number',
    description: 'The number of that group, from 1 to 230.',
    type: 'NUMBER',
    of: async (source) => (await source.spaceGroup())?.number,
  },
  {
    name: 'workFunction',
    label: 'Work function',
    description: 'The vacuum level of a slab less its Fermi level.',
    type: 'NUMBER',
    unit: ENERGY,
    ...OF_POTENTIAL,
    of: async (source) => (await source.workFunction())?.value,
  },
  {
    name: 'vacuumSpread',
    label: 'Vacuum spread',
    description: 'How much the potential varies in the vacuum. Above 0.01 eV the work function is not reliable.',
    type: 'NUMBER',
    unit: ENERGY,
    ...OF_POTENTIAL,
    of: async (source) => (await source.workFunction())?.vacuumSpread,
  },
  {
    name: 'ionisationPotential',
    label: 'Ionisation potential',
    description: 'The vacuum level of an insulating slab less its valence band maximum.',
    type: 'NUMBER',
    unit: ENERGY,
    ...OF_POTENTIAL,
    of: async (source) => (await source.workFunction())?.ionisationPotential,
  },
  {
    name: 'electronAffinity',
    label: 'Electron affinity',
    description: 'The vacuum level of an insulating slab less its conduction band minimum.',
    type: 'NUMBER',
    unit: ENERGY,
    ...OF_POTENTIAL,
    of: async (source) => (await source.workFunction())?.electronAffinity,
  },
  {
    name: 'wallTime',
    label: 'Wall time',
    description: 'How long the job took, as its log gives it.',
    type: 'NUMBER',
    unit: { stored: 's', shown: 's' },
    of: ({ run }) => run.wallTime,
  },
  ...PRINTED_RESULTS,
];

/** Raise it when the columns of a dataset, or the sorting of names, are worked out in another way. */
const COLUMNS_VERSION = 1;

/** A run that was summarised at a lower one is summarised again. It rises by itself with each new result. */
export const SUMMARY_VERSION = RESULTS.reduce((sum, { version = 1 }) => sum + version, COLUMNS_VERSION);

const folded = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();

/** `max-force` and `MAX_FORCE` find `maxForce` too. */
export function findResult(name: string): ResultDefinition | undefined {
  return RESULTS.find((each) => folded(each.name) === folded(name));
}

export function requireResult(name: string): ResultDefinition {
  const found = findResult(name);
  if (!found)
    throw badInput(`There is no result "${name}". Choose from ${RESULTS.map((each) => each.name).join(', ')}.`);
  return found;
}
