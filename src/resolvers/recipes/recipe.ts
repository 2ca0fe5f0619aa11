import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';

/**
 * How to make a value from stored runs: an operation, the recipes of its inputs, and its arguments. It is plain JSON,
 * and serves as the value's id, as its cache key and as the task that a worker is given.
 */
export interface Recipe<T = unknown> {
  readonly operation: string;
  readonly inputs: readonly Recipe[];
  readonly args: unknown;
  /** Never set. It only carries the type of the value. */
  readonly yields?: T;
}

type Compact = [operation: string, args: unknown, ...inputs: Compact[]];

const MAX_STEPS = 1000;
const LONGEST_TEXT = 4 << 20;
const PACKED_FROM = 200;

function compact({ operation, args, inputs }: Recipe): Compact {
  return [operation, args, ...inputs.map(compact)];
}

export function recipeText(recipe: Recipe): string {
  return JSON.stringify(compact(recipe));
}

/** Safe in a URL. The first letter tells whether the JSON behind it is compressed. */
export function idOf(recipe: Recipe): string {
  const text = Buffer.from(recipeText(recipe));
  return text.length < PACKED_FROM
    ? `j${text.toString('base64url')}`
    : `z${deflateRawSync(text).toString('base64url')}`;
}

/** Null for text that is no id. Whether the operations exist and fit is for `checkRecipe` to say. */
export function parseId(id: string): Recipe | null {
  let steps = 0;
  const expand = (node: unknown): Recipe => {
    // A stored run is no work, and a comparison may name thousands.
    const isRoot = Array.isArray(node) && node.length === 2;
    if (!isRoot && ++steps > MAX_STEPS)
      throw limitExceeded('idOperations', `An id may stand for at most ${MAX_STEPS} operations.`);
    if (!Array.isArray(node) || typeof node[0] !== 'string') throw badInput('not a recipe');
    const [operation, args, ...inputs] = node as Compact;
    return { operation, args, inputs: inputs.map(expand) };
  };
  try {
    if (!/^[jz][\w-]+$/.test(id)) return null;
    const bytes = Buffer.from(id.slice(1), 'base64url');
    return expand(
      JSON.parse((id[0] === 'z' ? inflateRawSync(bytes, { maxOutputLength: LONGEST_TEXT }) : bytes).toString()),
    );
  } catch (error) {
    if (steps > MAX_STEPS) throw error;
    return null;
  }
}
