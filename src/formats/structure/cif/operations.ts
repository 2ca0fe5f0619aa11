import { compose, NO_SYMMETRY } from '../../../domain/exchange/operation-group.js';
import type { SiteOperation } from '../../../domain/exchange/site-symmetry.js';
import { determinant, matrixOf, transpose } from '../../../domain/math/matrix.js';
import { vectorAt, vectorOf } from '../../../domain/math/vector.js';
import type { CifBlock, Item } from './parse.js';

const TERM = /(^[+-]?|[+-])(?=[\d.xyz])(?:(\d+\.?\d*|\.\d+)(?:\/(\d+))?)?\*?([xyz])?/gy;
const MAX_OPERATIONS = 10_000;

/** The factors of x, y and z, and the constant, of a sum such as `-x+y+1/3`. */
function parseSum(text: string): number[] | null {
  const terms = [0, 0, 0, 0];
  let length = 0;
  for (const [term, sign, above = '1', below = '1', axis] of text.matchAll(TERM)) {
    terms[axis ? 'xyz'.indexOf(axis) : 3] += Number(sign + above) / Number(below);
    length += term.length;
  }
  return length === text.length && terms.every(Number.isFinite) ? terms : null;
}

/** From `-y, x-y, z+1/3`, which in a magnetic CIF ends with `,+1` or `,-1`. Null if it is no symmetry operation. */
export function parseOperation(text: string): SiteOperation | null {
  const parts = text.toLowerCase().replace(/\s/g, '').split(',');
  const sums = parts.slice(0, 3).flatMap((part) => [parseSum(part)].filter((sum) => sum !== null));
  if (sums.length !== 3 || !/^(?:[+-]?1)?$/.test(parts.slice(3).join())) return null;
  const rotation = transpose(matrixOf((row) => vectorAt(sums[row], 0)));
  if (Math.abs(Math.abs(determinant(rotation)) - 1) > 1e-6) return null;
  return { rotation, translation: vectorOf((row) => sums[row][3]), reversesTime: parts[3] === '-1' };
}

function operationsOf(block: CifBlock, { values, lines }: Item): SiteOperation[] {
  return values.map(
    (text, row) =>
      parseOperation(text) ??
      block.fail(lines[row], `${JSON.stringify(text)} is not a symmetry operation like 'x, -y, z+1/2'.`),
  );
}

export interface Listed {
  readonly operations: readonly SiteOperation[];
  readonly isMagnetic: boolean;
  readonly line: number;
}

/** Null where the block lists none. */
export function listedOperations(block: CifBlock): Listed | null {
  const magnetic = block.item('_space_group_symop_magn_operation_xyz');
  const item = magnetic ?? block.item('_space_group_symop_operation_xyz', '_symmetry_equiv_pos_as_xyz');
  if (!item) return null;
  const centring = magnetic && block.item('_space_group_symop_magn_centering_xyz');
  const operations = operationsOf(block, item);
  const shifts = centring ? operationsOf(block, centring) : [NO_SYMMETRY];
  if (shifts.length * operations.length > MAX_OPERATIONS)
    block.fail(item.lines[0], 'no space group has so many operations.');
  return {
    operations: shifts.flatMap((shift) => operations.map((operation) => compose(operation, shift))),
    isMagnetic: magnetic !== null,
    line: item.lines[0],
  };
}
