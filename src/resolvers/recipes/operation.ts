import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import { namesFixedBound } from '../../domain/limit-error.js';
import type { Catalogue } from '../catalogue.js';
import type { Limits } from '../limits.js';
import type { RunReader } from '../run-reader.js';
import type { Recipe } from './recipe.js';

/** A type of value that recipes make. */
export interface Kind<T> {
  readonly name: string;
  /** The memory that a value holds. Kinds without it are not kept between requests. */
  readonly sizeOf?: (value: T) => number;
  /** The atoms, grid points or atoms of frames that working on a value touches. Each use is charged that. */
  readonly costOf?: (value: T) => number;
}

/** The root of every recipe. Its argument is the run's id, which is where access is checked. */
export const RUN: Kind<RunReader> = { name: 'run' };

export function runRecipe(id: string): Recipe<RunReader> {
  return { operation: RUN.name, inputs: [], args: id };
}

export interface OperationContext {
  readonly limits: Limits;
  /** For an operation that `opensRuns`. */
  readonly catalogue: Pick<Catalogue, 'comparedRows'>;
  /** Charges the request for work that the kinds of the inputs do not tell of, before it is done. */
  spend(cost: number): void;
  /** For a value that is only sometimes needed. Its runs have to be among those of the inputs. */
  evaluate<T>(recipe: Recipe<T>): Promise<T>;
}

type Each<I extends readonly unknown[], W extends 'kind' | 'recipe'> = {
  readonly [K in keyof I]: W extends 'kind' ? Kind<I[K]> : Recipe<I[K]>;
};

export interface Operation<I extends readonly unknown[], S extends v.GenericSchema, T> {
  /** It and the arguments stand in ids that users keep, so they may be extended but never changed. */
  readonly name: string;
  /** A kind for each input, or `{ each: KIND }` for any number of one kind. */
  readonly inputs: Each<I, 'kind'> | { readonly each: Kind<I[number]> };
  /** `run` gets no inputs, and reads the runs of its recipe itself, where a reader for each of thousands is too slow. */
  readonly opensRuns?: true;
  /** Ids come from outside, so this has to refuse all that `run` cannot take. */
  readonly args: S;
  readonly output: Kind<T>;
  /** It may depend on nothing but its inputs and arguments, since its result is cached by them. */
  run(inputs: I, args: v.InferOutput<S>, context: OperationContext, recipe: Recipe): T | Promise<T>;
}

export type AnyOperation = Operation<readonly unknown[], v.GenericSchema, unknown>;

const operations = new Map<string, AnyOperation>();

/** Registers an operation, and gives the function that makes its recipes. `operations.ts` has to import its module. */
export function defineOperation<const I extends readonly unknown[], S extends v.GenericSchema, T>(
  operation: Operation<I, S, T>,
): (inputs: Each<I, 'recipe'>, args: v.InferInput<S>) => Recipe<T> {
  if (operations.has(operation.name)) throw new Error(`The operation ${operation.name} is defined twice.`);
  operations.set(operation.name, operation as unknown as AnyOperation);
  return (inputs, args) => {
    const plain: unknown = JSON.parse(JSON.stringify(args ?? null));
    parseArgs(operation.args, plain);
    return { operation: operation.name, inputs, args: plain };
  };
}

export function operationOf(recipe: Recipe): AnyOperation {
  return operations.get(recipe.operation)!;
}

export function parseArgs(schema: v.GenericSchema, args: unknown): unknown {
  const result = v.safeParse(schema, args);
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  const message = path ? `\`${path}\`: ${issue.message}` : issue.message;
  throw new UserError(namesFixedBound(message) ? 'LIMIT_EXCEEDED' : 'BAD_INPUT', message);
}

export function inputKindsOf(recipe: Recipe): readonly Kind<unknown>[] {
  const { inputs } = operationOf(recipe);
  return 'each' in inputs ? recipe.inputs.map(() => inputs.each) : inputs;
}

/** Whether a recipe from outside is well formed and makes a value of that kind. */
export function checkRecipe<T>(recipe: Recipe, kind: Kind<T>): recipe is Recipe<T> {
  if (recipe.operation === RUN.name)
    return kind.name === RUN.name && typeof recipe.args === 'string' && recipe.inputs.length === 0;
  const operation = operations.get(recipe.operation);
  if (operation?.output.name !== kind.name || !v.is(operation.args, recipe.args)) return false;
  const kinds = inputKindsOf(recipe);
  return kinds.length === recipe.inputs.length && kinds.every((each, at) => checkRecipe(recipe.inputs[at], each));
}

/** The ids of the runs that a recipe starts from. */
export function runsOf(recipe: Recipe): string[] {
  return recipe.operation === RUN.name ? [recipe.args as string] : [...new Set(recipe.inputs.flatMap(runsOf))];
}
