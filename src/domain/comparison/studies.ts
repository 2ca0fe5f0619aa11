// Which studies a selection of runs holds. A study may be a part of the selection, and a run may be in several.

import { MAX_STRAIN, middleCell, SAME_STRAIN, sizeOf, strainedState } from '../elasticity/strains.js';
import { areDisplacements } from '../phonons/undisplaced.js';
import { canonicalValue, foldKey } from '../run/parameters.js';
import type { Cell } from '../structure/cell.js';
import type { Structure } from '../structure/structure.js';
import { GRID_KEYS, MESH_KEYS } from './comparability.js';
import { formulaOf, speciesInUse, type ComparedRun } from './compared-run.js';
import { BETTER_WHEN_LOWER, variedParameters } from './convergence.js';
import { Displacements } from './displacements.js';
import { ruleOf } from './energy-keys.js';
import { lengthTrend } from './length-trend.js';
import { magneticSets } from './magnetic-orders.js';
import { differingParameters } from './parameter-differences.js';
import { withStructures, type StructureSource } from './structure-source.js';
import { groupRuns } from './warning.js';

export const STUDY_KINDS = ['VOLUMES', 'CONVERGENCE', 'DISPLACEMENTS', 'STRAINS', 'MAGNETIC_ORDERS'] as const;

export type StudyKind = (typeof STUDY_KINDS)[number];

export interface Study {
  readonly kind: StudyKind;
  /** In the order of the selection. */
  readonly runIds: readonly string[];
  readonly runNames: readonly string[];
  /** Of a convergence series. */
  readonly parameter: string | null;
  /** Whether the lowest value of `parameter` is the most accurate. */
  readonly towardsLowest: boolean;
}

/** A run, and how it differs from the first of its family. */
interface Member {
  readonly run: ComparedRun;
  readonly cell: Cell | null;
  readonly hasStress: boolean;
  /** The root mean square of its atoms' moves. */
  readonly move: number;
}

/** In bohr. Atoms that move further make another structure. */
const MAX_MOVE = 1;
/** A run is held against this many earlier structures, so that the time stays linear. */
const OPEN_FAMILIES = 16;
const MIN_VOLUMES = 4;
const MIN_VALUES = 3;
const CONVERGING = /^(?:grid|kmesh)$|range$|spacing$|accuracy$/;

function studyOf(kind: StudyKind, runs: readonly ComparedRun[], parameter: string | null = null): Study {
  const towardsLowest = parameter !== null && BETTER_WHEN_LOWER.test(foldKey(parameter));
  return { kind, runIds: runs.map(({ id }) => id), runNames: runs.map(({ name }) => name), parameter, towardsLowest };
}

function groupsOf(members: readonly Member[], keyOf: (member: Member) => string): Member[][] {
  const groups = new Map<string, Member[]>();
  for (const member of members) {
    const key = keyOf(member);
    if (!groups.get(key)?.push(member)) groups.set(key, [member]);
  }
  return [...groups.values()];
}

const runsOf = (members: readonly Member[]): ComparedRun[] => members.map(({ run }) => run);
const cellKey = ({ cell }: Member): string =>
  cell?.vectors
    .flat()
    .map((value) => Math.round(1e4 * value))
    .join() ?? '';

/** Null unless it has the same atoms in the same order, near the same fractional positions. */
function moveBetween(first: Structure, other: Structure): number | null {
  const symbolAt = ({ species, speciesIndices }: Structure, row: number): string => species[speciesIndices[row]].symbol;
  const isPaired =
    first.atomCount === other.atomCount &&
    first.speciesIndices.every((_, row) => symbolAt(first, row) === symbolAt(other, row));
  if (!isPaired || !first.cell !== !other.cell) return null;
  const { max, rmsd } = new Displacements(first, other);
  return max < MAX_MOVE ? rmsd : null;
}

/** The runs of one formula, sorted by the structure that they are small changes of. */
async function familiesOf(runs: readonly ComparedRun[], structureOf: StructureSource): Promise<Member[][]> {
  const families: Member[][] = [];
  const open: { first: Structure; members: Member[] }[] = [];
  for await (const [run, structure] of withStructures(runs, structureOf)) {
    const own = { run, cell: structure.cell, hasStress: structure.stress !== null };
    const isTaken = open.some(({ first, members }) => {
      const move = moveBetween(first, structure);
      return move !== null && members.push({ ...own, move });
    });
    if (isTaken) continue;
    families.push([{ ...own, move: 0 }]);
    open.unshift({ first: structure, members: families.at(-1)! });
    open.splice(OPEN_FAMILIES);
  }
  return families;
}

/** One name for all the keys that set the same thing. */
function settingOf(key: string): string {
  const folded = foldKey(key);
  return GRID_KEYS.test(folded) ? 'grid' : MESH_KEYS.test(folded) ? 'kmesh' : folded;
}

/** The given keys that differ and that can change the energy. A pressure only chooses the volume. */
class VariedSettings {
  readonly keys: readonly string[];

  constructor(runs: readonly ComparedRun[]) {
    const counts = (key: string): boolean => ruleOf(key) !== null || ['grid', 'kmesh'].includes(settingOf(key));
    this.keys = differingParameters(runs)
      .filter(({ key, origins }) => origins.includes('GIVEN') && counts(key) && !/TargetPressure$/i.test(key))
      .map(({ key }) => key);
  }

  /** The same for runs that agree in all but the keys to `ignore`. */
  of(run: ComparedRun, ignore: (key: string) => boolean = () => false): string {
    const values = this.keys
      .filter((key) => !ignore(key))
      .map((key) => canonicalValue(run.parameters.text(key) ?? ruleOf(key)?.byDefault ?? ''));
    const ions = speciesInUse(run).map(({ orbitalCount, valenceCharge }) => [orbitalCount, valenceCharge]);
    return JSON.stringify([run.functional, run.spinPolarised, ions, values]);
  }
}

function convergenceSeries(family: readonly Member[], settings: VariedSettings): Study[] {
  const geometryOf = (member: Member): string =>
    member.run.kind === 'STATIC' ? `${cellKey(member)} ${member.move.toFixed(5)}` : '';
  const converging = settings.keys
    .map(settingOf)
    .filter((each) => CONVERGING.test(each) || BETTER_WHEN_LOWER.test(each));
  return [...new Set(converging)].flatMap((setting) => {
    const isVaried = (key: string): boolean => settingOf(key) === setting;
    return groupsOf(family, (member) => geometryOf(member) + settings.of(member.run, isVaried)).flatMap((members) => {
      if (groupsOf(members, ({ run }) => settings.of(run)).length < MIN_VALUES) return [];
      const runs = runsOf(members);
      const parameter = variedParameters(runs).find(isVaried);
      return parameter ? [studyOf('CONVERGENCE', runs, parameter)] : [];
    });
  });
}

/** All three edges grow with the volume, each along one curve. */
function isVolumeSeries(members: readonly Member[]): boolean {
  const volumes = groupsOf(members, ({ cell }) => cell!.volume.toPrecision(6));
  if (volumes.length < MIN_VOLUMES || volumes.length < groupsOf(members, cellKey).length) return false;
  return lengthTrend(runsOf(members))?.exponents.every((exponent) => exponent > 0.02) ?? false;
}

function areStrains(members: readonly Member[]): boolean {
  if (groupsOf(members, cellKey).length < MIN_VALUES) return false;
  const middle = middleCell(members.map(({ cell }) => cell!));
  const strains = members.map(({ cell }) => strainedState(middle, cell!, null).strain);
  const changesShape = ([xx, yy, zz, ...shears]: readonly number[]): boolean =>
    sizeOf([xx - yy, yy - zz, ...shears]) > 100 * SAME_STRAIN;
  return strains.every((strain) => sizeOf(strain) <= MAX_STRAIN) && strains.some(changesShape);
}

function cellSeries(members: readonly Member[]): Study[] {
  const shapeOf = ({ cell }: Member): string =>
    cell!.vectors
      .flat()
      .map((value) => Math.round((1e4 * value) / Math.cbrt(cell!.volume)))
      .join();
  const volumes = isVolumeSeries(members) ? [members] : groupsOf(members, shapeOf).filter(isVolumeSeries);
  const taken = new Set(volumes.flat());
  const strained = members.filter((member) => member.hasStress && !taken.has(member));
  return [
    ...volumes.map((each) => studyOf('VOLUMES', runsOf(each))),
    ...(areStrains(strained) ? [studyOf('STRAINS', runsOf(strained))] : []),
  ];
}

async function displacementSets(members: readonly Member[], structureOf: StructureSource): Promise<Study[]> {
  const studies: Study[] = [];
  for (const alike of groupsOf(
    members.filter(({ run }) => run.kind === 'STATIC'),
    cellKey,
  )) {
    if (alike.length < 2) continue;
    const structures = await Promise.all(alike.map(async ({ run }) => structureOf(run)));
    if (areDisplacements(structures)) studies.push(studyOf('DISPLACEMENTS', runsOf(alike)));
  }
  return studies;
}

/** The points of a grid or a mesh may follow the cell, unless one cell has several. */
function withOneSetting(family: readonly Member[], settings: VariedSettings): Member[][] {
  const followsCell = (key: string): boolean => /^(?:gridpointsalong|diagmpmesh)[xyz]$/.test(foldKey(key));
  return groupsOf(family, ({ run }) => settings.of(run, followsCell)).flatMap((members) =>
    groupsOf(members, cellKey).length === members.length ? [members] : groupsOf(members, ({ run }) => settings.of(run)),
  );
}

/** The largest first. */
export async function findStudies(all: readonly ComparedRun[], structureOf: StructureSource): Promise<Study[]> {
  const runs = all.filter(
    ({ final, energy, kind }) => final?.composition.formula.atomCount && energy !== null && kind !== 'MD',
  );
  const studies = (await magneticSets(runs, structureOf)).map((set) => studyOf('MAGNETIC_ORDERS', set));
  for (const alike of groupRuns(runs, formulaOf).values()) {
    for (const family of alike.length > 1 ? await familiesOf(alike, structureOf) : []) {
      if (family.length < 2) continue;
      const settings = new VariedSettings(runsOf(family));
      studies.push(...convergenceSeries(family, settings));
      for (const members of withOneSetting(family, settings)) {
        if (family[0].cell) studies.push(...cellSeries(members), ...(await displacementSets(members, structureOf)));
      }
    }
  }
  return studies.sort((a, b) => b.runIds.length - a.runIds.length);
}
