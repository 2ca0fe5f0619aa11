// The declarations of analyses. CONTRIBUTING.md shows how to add one.

import * as v from 'valibot';
import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import type { Download } from '../files/download.js';
import { FIGURE, type Figure } from '../files/figure.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { schemaOf, type Args, type Parameters } from './parameter.js';
import { fieldsOf, type FieldMakers, type ResultFields, type ResultType } from './result.js';

type Awaitable<T> = T | Promise<T>;
type NoParameters = Record<never, never>;

/** What an analysis works on. `H` is how a request holds it, and `T` is what its recipe makes. */
export interface Subject<H = never, T = unknown, P extends Parameters = Parameters> {
  /** The GraphQL type that stands for `H`, and that gets a field for each analysis. */
  readonly type: string;
  /** Starts the names of its analyses' operations. */
  readonly name: string;
  readonly kind: Kind<T>;
  /** Whether it comes from one run, or from the runs of a comparison. */
  readonly from: 'run' | 'runs';
  /** What chooses it on the command line and in the dashboard. GraphQL has a field with those arguments. */
  readonly parameters: P;
  /** It throws a `UserError` with the code NOT_AVAILABLE where the runs do not have it. */
  open(runs: readonly StoredRun[], args: Args<P>, context: RequestContext): Awaitable<H>;
  recipeOf(handle: H): Recipe<T>;
  /** What the names of its files start with; empty for nothing. */
  stemOf(handle: H, context: RequestContext): Awaitable<string>;
  /** What to know before trusting any of its numbers. */
  notesOf?(handle: H, context: RequestContext): Awaitable<readonly string[]>;
  /** Notes that have a severity and a code. `value` is the result, whose own `warnings` follow these. */
  warningsOf?(handle: H, value: unknown, context: RequestContext): Awaitable<readonly ComparisonWarning[]>;
}

export function defineSubject<H, T, P extends Parameters>(subject: Subject<H, T, P>): Subject<H, T, P> {
  return subject;
}

interface Declared<H, T, P extends Parameters> {
  /** The WHAT of the command line. Analyses with one name are told apart by the options given, and then by which is available. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** A heading for people. */
  readonly title: string;
  /** A sentence or two. The first stands in lists. */
  readonly help: string;
  readonly of: Subject<H, T>;
  /** Its field on the subject's GraphQL type; its name in camel case if left out. */
  readonly field?: string;
  /** Its heading in the dashboard's menu, and its entry there. Analyses with one `page` share that page. */
  readonly group: string;
  readonly page?: string;
  readonly parameters?: P;
  /** True, or what the run lacks, as in "The run has no …", or else a whole sentence with its full stop. */
  requires?(handle: H, context: RequestContext): Awaitable<true | string>;
  /** Whether the dashboard offers it. It need not, though the analysis is available, where it would make no sense. */
  isOffered?(handle: H, context: RequestContext): Awaitable<boolean>;
  /** Whether GraphQL gives null, and no error, where `requires` is not met. It does so if left out. */
  readonly nullable?: boolean;
  /** More notes than the subject's and the result's own. */
  notes?(handle: H, args: Args<P>, context: RequestContext): Awaitable<readonly string[]>;
  /** A CSV with a layout of its own. `--output` writes it in place of the first table, and the dashboard offers it. */
  csv?(outcome: Outcome<never, H>): Download;
  /** The name of its operation. It stands in ids that users keep, so it never changes. */
  readonly operation?: string;
}

/** The subject alone decides the types of the handle and the input. */
type Of<H, T> = Pick<Declared<H, T, NoParameters>, 'of'>;

/** One answer of an analysis. */
export interface Outcome<R = unknown, H = unknown, A = object> {
  readonly value: R;
  readonly handle: H;
  readonly args: A;
  readonly notes: readonly string[];
  readonly warnings: readonly ComparisonWarning[];
  /** A figure with these warnings and notes, named after the subject and the analysis unless `name` is given. */
  figureOf(recipe: Recipe<FigureSpec>, name?: string): Figure;
}

interface Computed<H, T, P extends Parameters, R> extends Declared<H, T, P> {
  readonly result: ResultType<R>;
  /** The physics. It runs in a worker, so it may use only its arguments and has to give plain data. */
  run?(input: T, args: Args<P>, context: OperationContext): Awaitable<R>;
  /** What `run` gives. With a `sizeOf`, results are kept between requests. */
  readonly kind?: Kind<R>;
  /** In place of `run`, for a result that comes from other operations. Null where there is none. */
  compute?(handle: H, args: Args<P>, context: RequestContext): Awaitable<R | null>;
  /** Draws what `run` gave. */
  draw?(result: R): Awaitable<FigureSpec>;
  readonly figureOperation?: string;
  /** In place of `draw`. `figureArgs` are those of the result type's figure. */
  figure?(outcome: Outcome<R, H, Args<P>>, figureArgs: never, context: RequestContext): Awaitable<Figure>;
}

interface Drawn<H, T, P extends Parameters> extends Declared<H, T, P> {
  /** It runs in a worker, when a file of the figure is asked for. */
  draw?(input: T, args: Args<P>, context: OperationContext): Awaitable<FigureSpec>;
  /** In place of `draw`, for a figure that comes from other operations. */
  figure?(outcome: Outcome<null, H, Args<P>>, context: RequestContext): Awaitable<Figure>;
}

interface Written<H, T, P extends Parameters> extends Declared<H, T, P> {
  /** `fileName` is that of `--output`, for a format that follows from more than its ending. */
  download(outcome: Outcome<null, H, Args<P>>, context: RequestContext, fileName?: string): Awaitable<Download>;
}

/** What the front ends know of any analysis. */
export interface Analysis extends Omit<Declared<unknown, unknown, Parameters>, 'of'> {
  readonly of: Subject<unknown>;
  readonly parameters: Parameters;
  /** Null for a summary, whose `fields` stand on the subject's own type. */
  readonly graphqlField: string | null;
  readonly result?: ResultType;
  readonly fields: ResultFields;
  readonly compute?: (handle: unknown, args: object, context: RequestContext) => Awaitable<unknown>;
  readonly figure?: (outcome: Outcome, figureArgs: object, context: RequestContext) => Awaitable<Figure>;
  readonly download?: (outcome: Outcome, context: RequestContext, fileName?: string) => Awaitable<Download>;
}

const registry: Analysis[] = [];

/** In the order of their declaration. `../analyses.ts` imports every module that declares one. */
export const ANALYSES: readonly Analysis[] = registry;

export function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function register<H, T, P extends Parameters>(declared: Declared<H, T, P>, parts: object): void {
  const graphqlField = declared.field ?? camelCase(declared.name);
  registry.push({ parameters: {}, fields: {}, graphqlField, ...declared, ...parts } as unknown as Analysis);
}

export type RecipeMaker<H, P extends Parameters, R> = (handle: H, args: Partial<Args<P>>) => Recipe<R>;

function operationOf<H, T, P extends Parameters, R>(
  { of, name, field, operation, parameters = {} as P }: Declared<H, T, P>,
  output: Kind<R>,
  run: (input: T, args: Args<P>, context: OperationContext) => Awaitable<R>,
): RecipeMaker<H, P, R> {
  const make = defineOperation({
    name: operation ?? `${of.name}.${field ?? camelCase(name)}`,
    inputs: [of.kind],
    args: schemaOf(parameters),
    output,
    run: ([input], args, context) => run(input, args, context),
  });
  return (handle, args) =>
    make([of.recipeOf(handle)], Object.fromEntries(Object.keys(parameters).map((key) => [key, args[key]])) as Args<P>);
}

/** An analysis with numbers, and perhaps a figure. With `run`, it gives the function that makes its recipes. */
export function defineAnalysis<H, T, R, P extends Parameters = NoParameters>(
  declared: Of<H, T> & Computed<NoInfer<H>, NoInfer<T>, P, R>,
): RecipeMaker<H, P, R> {
  const { result, name, kind = { name: `${declared.of.name} ${name}` } } = declared;
  const recipeOf = (declared.run && operationOf(declared, kind, (...given) => declared.run!(...given)))!;
  const drawingOf =
    declared.draw &&
    defineOperation({
      name: declared.figureOperation ?? `${declared.of.name}.${declared.field ?? camelCase(name)}.figure`,
      inputs: [kind],
      args: v.null(),
      output: FIGURE,
      run: ([value]) => declared.draw!(value),
    });
  register(declared, {
    fields: result.fields,
    ...(declared.run &&
      !declared.compute && {
        compute: (handle: H, args: Args<P>, context: RequestContext) => context.compute(recipeOf(handle, args)),
      }),
    ...(drawingOf && {
      figure: (outcome: Outcome<R, H, Args<P>>) =>
        outcome.figureOf(drawingOf([recipeOf(outcome.handle, outcome.args)], null)),
    }),
  });
  return recipeOf;
}

/** An analysis that is a figure. Its table is what the figure draws. With `draw`, it gives the function that makes its recipes. */
export function defineFigure<H, T, P extends Parameters = NoParameters>(
  declared: Of<H, T> & Drawn<NoInfer<H>, NoInfer<T>, P>,
): RecipeMaker<H, P, FigureSpec> {
  const recipeOf = (declared.draw && operationOf(declared, FIGURE, (...given) => declared.draw!(...given)))!;
  const figure = (outcome: Outcome<null, H, Args<P>>, _: object, context: RequestContext): Awaitable<Figure> =>
    declared.figure?.(outcome, context) ?? outcome.figureOf(recipeOf(outcome.handle, outcome.args));
  register(declared, { figure });
  return recipeOf;
}

/** An analysis that is a file, for `export`. The dashboard offers it on the page of its name or its `page`. */
export function defineFile<H, T, P extends Parameters = NoParameters>(declared: Written<H, T, P>): void {
  register(declared, {});
}

/** Fields of the subject's own GraphQL type, which the command line and the dashboard show together. */
export function defineSummary<H, T>(
  declared: Omit<Declared<H, T, NoParameters>, 'field' | 'parameters' | 'operation'> & {
    fields: (makers: FieldMakers<H>) => ResultFields<H>;
  },
): void {
  register(declared, { graphqlField: null, fields: fieldsOf(declared.fields), compute: (handle: H) => handle });
}
