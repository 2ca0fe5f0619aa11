import { generatedGroup, OperationSet } from '../../../domain/exchange/operation-group.js';
import { expandSites, fitsCell, type SiteOperation } from '../../../domain/exchange/site-symmetry.js';
import { UserError } from '../../../domain/errors.js';
import { applyToAll, matrixOf } from '../../../domain/math/matrix.js';
import { scale, type Vector } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import { Species } from '../../../domain/structure/species.js';
import { Structure } from '../../../domain/structure/structure.js';
import { findSpaceGroup } from '../../../domain/structure/symmetry.js';
import type { Diagnostics } from '../../diagnostics.js';
import { loadMoyo } from '../moyo.js';
import { describe, namesP1, settingsOfEachName } from './named-group.js';
import type { Listed } from './operations.js';
import type { CifBlock } from './parse.js';
import { operationsOfSetting, type Setting } from './space-groups.js';

type Operations = readonly SiteOperation[];

/** What the block's sites come to under some operations. */
export interface Trial {
  readonly atomCount: number;
  /** Whether no atoms overlap, and the formula and multiplicities are met. */
  readonly isPlausible: boolean;
  /** Whether a site is an image of another, which those of an asymmetric unit are not. */
  readonly hasRepeats: boolean;
}

/** A list of sites that would give more is a whole cell already, and slow to try. */
const MAX_IMAGES_TRIED = 30_000;

/** On no symmetry element, so that their images have the symmetry of the operations and no more. */
const GENERAL_SITES: readonly Vector[] = [
  [0.0713, 0.2011, 0.3389],
  [0.4273, 0.0347, 0.1571],
  [0.2857, 0.3923, 0.0439],
];

/** The number of the group that the operations form, whatever their origin and axes; null if none is found. */
function numberOfGroup(operations: Operations, { vectors, volume }: Cell): number | null {
  // At one size, one tolerance suits every cell.
  const factor = 40 / Math.cbrt(volume);
  const cell = new Cell(matrixOf((row) => scale(vectors[row], factor)));
  const { images } = expandSites(cell, GENERAL_SITES, operations);
  const structure = new Structure({
    cell,
    species: ['H', 'He', 'Li'].map((symbol) => Species.ofElement(symbol)),
    speciesIndices: Uint16Array.from(images, ({ site }) => site),
    positions: applyToAll(Float64Array.from(images.flatMap(({ fractional }) => fractional)), cell.vectors),
  });
  try {
    return findSpaceGroup(structure, { tolerance: 0.05 }, loadMoyo())!.number;
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

/** The tabulated settings that fit the cell and have all these operations. */
function settingsWith(
  operations: Operations,
  named: readonly Setting[],
  cell: Cell,
): { setting: Setting; all: Operations }[] {
  return named
    .map((setting) => ({ setting, all: operationsOfSetting(setting) }))
    .filter(({ all }) => {
      const set = new OperationSet(all);
      return operations.every((each) => set.has(each)) && all.every((each) => fitsCell(each, cell));
    });
}

/**
 * The operations to use for a block that lists some. They have to be a group, and the one that the block names. A list
 * that is only a part of that group is completed, where the result is plausible and there is one way to do so.
 */
export function checkedOperations(
  block: CifBlock,
  { operations: listed, isMagnetic, line }: Listed,
  cell: Cell,
  attempt: (operations: Operations) => Trial,
  diagnostics: Diagnostics,
): Operations {
  const warn = (message: string): void => diagnostics.warning('DOUBTFUL_SYMMETRY', message, { file: block.file, line });
  const notClosed = 'the symmetry operations do not form a group: a product of two is not listed';
  const refuse = (): never => block.fail(line, `${notClosed}. Is one mistyped or missing?`, 'DOUBTFUL_SYMMETRY');
  const group = generatedGroup(listed) ?? refuse();
  // The name in a magnetic CIF is that of the structure without its moments. P 1 spares loading the tables.
  const names = isMagnetic || (group.length === 1 && namesP1(block)) ? [] : settingsOfEachName(block);
  const count = new OperationSet(group).all.length;
  const completed = (): Operations => {
    if (group !== listed) warn(`As listed, ${notClosed}. With the products there are ${count}, and all are used.`);
    return group;
  };
  const isMet = (settings: Setting[]): boolean =>
    settingsWith(group, settings, cell).some(({ all }) => all.length === count);
  let unmet = names.filter((settings) => !isMet(settings));
  if (unmet.length === 0) return completed();
  const number = numberOfGroup(group, cell);
  unmet = unmet.filter(([setting]) => setting.number !== number);
  if (unmet.length === 0) return completed();

  const [named] = unmet;
  const { atomCount } = attempt(group);
  const larger = settingsWith(group, named, cell)
    .filter(({ all }) => (atomCount * all.length) / count <= MAX_IMAGES_TRIED)
    .map((each) => ({ ...each, ...attempt(each.all) }));
  if (larger.some((each) => each.atomCount === atomCount)) return completed();
  const namesAgree = unmet.length === names.length;
  const plausible = larger.filter(({ isPlausible, hasRepeats }) => namesAgree && isPlausible && !hasRepeats);
  const origins = new Set(plausible.map(({ setting }) => /^[12]?/.exec(setting.setting)![0]));
  if (origins.size === 1) {
    const [{ setting, all, atomCount: allAtoms }] = plausible;
    warn(
      `The file lists ${listed.length} of the ${all.length} operations of ${describe(setting)}, which it names. All are used, and give ${allAtoms} atoms. If the listed ones are meant, remove the name.`,
    );
    return all;
  }
  if (group !== listed) refuse();
  const found = number === null ? 'not of that group' : `of group ${number}`;
  warn(
    `The file names ${describe(named[0])}, but its operations are ${found}. They are used as listed, so atoms may be missing or wrong.`,
  );
  return group;
}
