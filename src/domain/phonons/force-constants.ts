// Parlinski, Li and Kawazoe, Phys. Rev. Lett. 78, 4063 (1997); Togo, J. Phys. Soc. Jpn. 92, 012001 (2023).

import { UserError } from '../errors.js';
import { apply, invert, matrixOf, type Matrix } from '../math/matrix.js';
import { add, angleBetween, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import { directionText, missingDirections, spansSpace } from './directions.js';
import type { Displacement, DisplacementSet } from './displacement-set.js';
import type { SupercellSymmetry } from './supercell-symmetry.js';

/**
 * In Ha/bohr². The 3×3 block from `9 * (site * atomCount + row)` has, at 3α + β, minus the force along β on that atom
 * of the supercell for a unit move of the site's first atom along α.
 */
export type ForceConstants = Float64Array;

const LISTED_ATOMS = 12;

/** For each site, the displacements of it that the runs and their symmetric images make. */
function imagesBySite({ symmetry, displacements }: DisplacementSet): Vector[][] {
  const images = symmetry.rows.map((): Vector[] => []);
  for (const { row, vector } of displacements) {
    for (const { rotation, sites } of symmetry.operations)
      images[sites[symmetry.siteOf[row]]].push(apply(vector, rotation));
  }
  return images;
}

function requireComplete({ symmetry, numbers, notes }: DisplacementSet, images: readonly Vector[][]): void {
  const lacking = symmetry.distinctSites.filter((site) => !spansSpace(images[site]));
  if (lacking.length === 0) return;
  const listed = lacking.slice(0, LISTED_ATOMS).map((site) => {
    const row = symmetry.rows[site];
    const directions = missingDirections(symmetry, site, images[site]).map(directionText);
    return `atom ${numbers[row]} (${symmetry.supercell.atom(row + 1).species.label}) along ${directions.join(' and ')}`;
  });
  if (lacking.length > LISTED_ATOMS) listed.push(`and those of ${lacking.length - LISTED_ATOMS} more atoms`);
  const found = `Symmetry found: rotations ${symmetry.operations.length}, primitive cells ${symmetry.cellCount}.`;
  const advice = `${found} If the structure has more, raise \`tolerance\`.`;
  throw new UserError(
    'NOT_AVAILABLE',
    [`Displacements are missing: ${listed.join('; ')}.`, ...notes, advice].join(' '),
  );
}

/** The displacements whose opposite direction neither a run nor symmetry gives. */
export function oneSided(set: DisplacementSet): Displacement[] {
  const images = imagesBySite(set);
  return set.displacements.filter(
    ({ row, vector }) =>
      !images[set.symmetry.siteOf[row]].some((image) => angleBetween(image, vector) > Math.PI - 0.05),
  );
}

/** By least squares, from every run and all its images. It names the displacements that are missing. */
export function fitForceConstants(set: DisplacementSet): ForceConstants {
  const { symmetry, displacements } = set;
  const { atomCount, positions } = symmetry.supercell;
  const images = imagesBySite(set);
  requireComplete(set, images);
  const inverses = images.map((all): Matrix =>
    invert(matrixOf((axis) => all.map((image) => scale(image, image[axis])).reduce(add))),
  );
  const constants = new Float64Array(9 * images.length * atomCount);
  for (const { row: moved, vector, forces } of displacements) {
    const origin = vectorAt(positions, moved);
    for (const { rotation, sites } of symmetry.operations) {
      const site = sites[symmetry.siteOf[moved]];
      const centre = symmetry.positionOf(site);
      const weights = apply(apply(vector, rotation), inverses[site]);
      for (let row = 0; row < atomCount; row++) {
        const image = symmetry.atomAt(add(centre, apply(subtract(vectorAt(positions, row), origin), rotation)), row);
        const force = apply(vectorAt(forces, row), rotation);
        const start = 9 * (site * atomCount + image);
        for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) constants[start + 3 * i + j] -= weights[i] * force[j];
      }
    }
  }
  averageExchanged(constants, symmetry);
  return constants;
}

const transposed = (at: number): number => 3 * (at % 3) + Math.floor(at / 3);

/** A second derivative does not depend on which atom moves first. */
function averageExchanged(constants: ForceConstants, symmetry: SupercellSymmetry): void {
  const { rows, siteOf, supercell } = symmetry;
  const { atomCount, positions } = supercell;
  for (const [site, own] of rows.entries()) {
    for (let row = 0; row < atomCount; row++) {
      const shift = subtract(symmetry.positionOf(siteOf[row]), vectorAt(positions, row));
      const partner = symmetry.atomAt(add(symmetry.positionOf(site), shift), own);
      const [a, b] = [9 * (site * atomCount + row), 9 * (siteOf[row] * atomCount + partner)];
      for (let at = 0; at < 9; at++)
        constants[a + at] = constants[b + transposed(at)] = (constants[a + at] + constants[b + transposed(at)]) / 2;
    }
  }
}

/** For each site, the sum of its blocks: the force on it when the whole crystal moves, which should be none. */
export function blockSums(constants: ForceConstants, { rows, supercell }: SupercellSymmetry): Float64Array[] {
  const length = 9 * supercell.atomCount;
  return rows.map((_, site) => {
    const sum = new Float64Array(9);
    for (let at = 0; at < length; at++) sum[at % 9] += constants[site * length + at];
    return sum;
  });
}

/** A grid ties each atom to its place, as a spring would. This takes that spring out of the atom's own block. */
export function correctOnSite(constants: ForceConstants, symmetry: SupercellSymmetry): void {
  for (const [site, sum] of blockSums(constants, symmetry).entries()) {
    const start = 9 * (site * symmetry.supercell.atomCount + symmetry.rows[site]);
    for (let at = 0; at < 9; at++) constants[start + at] -= (sum[at] + sum[transposed(at)]) / 2;
  }
}

/** The least change that makes every sum zero: the error is spread over all atoms. */
export function imposeSumRule(constants: ForceConstants, symmetry: SupercellSymmetry): void {
  const { siteOf, supercell } = symmetry;
  const { atomCount } = supercell;
  const sums = blockSums(constants, symmetry);
  for (let at = 0; at < 9; at++) {
    const mean = sums.reduce((total, sum) => total + sum[at], 0) / sums.length;
    for (const [site, sum] of sums.entries()) {
      for (let row = 0; row < atomCount; row++)
        constants[9 * (site * atomCount + row) + at] -=
          (sum[at] + sums[siteOf[row]][transposed(at)] - mean) / atomCount;
    }
  }
}
