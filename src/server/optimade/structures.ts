import type { RequestContext } from '../../resolvers/context.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { sql, type Sql } from '../../store/database/sql.js';
import { RunCounts } from '../../store/runs/count-runs.js';
import { readRunsWhere, type StoredRun } from '../../store/runs/stored-run.js';
import { badRequest, OptimadeError } from './errors.js';
import { FilterTranslator } from './filter-sql.js';
import { parseFilter } from './parse-filter.js';
import { PREFIX, PROPERTIES, readProperty, UNSERVED } from './properties.js';

/** What an endpoint gives. The route adds what every answer has. */
export interface Document {
  readonly data: unknown;
  readonly counts?: { readonly data_returned: number; readonly data_available?: number };
  readonly warnings?: Iterable<string>;
  /** Where the next page starts, if there is one. */
  readonly nextOffset?: number;
}

const USUAL_PAGE = 20;
const LIST_PARAMETERS = [
  'filter',
  'sort',
  'page_limit',
  'page_offset',
  'page_number',
  'response_fields',
  'response_format',
  'include',
  'email_address',
  'api_hint',
];

const listOf = (text: string | null): string[] =>
  text
    ?.split(',')
    .map((each) => each.trim())
    .filter(Boolean) ?? [];
const isForeign = (name: string): boolean => name.startsWith('_') && !name.startsWith(`_${PREFIX}_`);

/** The runs with a structure that the caller may read. */
const served = (context: RequestContext, ids?: string[]): Sql =>
  sql`${context.where({ ids })} AND "reducedFormula" IS NOT NULL`;

function fieldsOf(query: URLSearchParams, warnings: Set<string>): string[] {
  const fields = query.has('response_fields')
    ? listOf(query.get('response_fields'))
    : [...PROPERTIES.keys()].filter((name) => name !== 'assemblies');
  for (const name of fields.filter((each) => !PROPERTIES.has(each))) {
    if (!isForeign(name) && !UNSERVED.test(name))
      throw badRequest(`There is no property "${name}". /info/structures lists them.`);
    warnings.add(`This server has no values of ${name}.`);
  }
  const included = listOf(query.get('include')).find((name) => name !== 'references');
  if (included) throw badRequest(`Structures have no relationship "${included}" to include.`);
  return fields.filter((name) => name !== 'id' && name !== 'type');
}

async function entryOf(run: StoredRun, fields: readonly string[], context: RequestContext): Promise<object> {
  context.catalogue.remember(run);
  const entry = { run, context, structure: StructureHandle.stored(run.id, 'FINAL', context) };
  const values = await Promise.all(
    fields.map(async (name) => (PROPERTIES.has(name) ? await readProperty(PROPERTIES.get(name)!, entry) : null)),
  );
  return {
    type: 'structures',
    id: run.id,
    attributes: Object.fromEntries(fields.map((name, at) => [name, values[at]])),
  };
}

/** The first runs whose atoms fit into one answer. A shorter page is allowed, since `links.next` leads on. */
function fitting(
  runs: readonly StoredRun[],
  fields: readonly string[],
  { limits }: RequestContext,
): readonly StoredRun[] {
  if (!fields.some((name) => PROPERTIES.get(name)?.isPerAtom)) return runs;
  let atoms = 0;
  const end = runs.findIndex(({ atomCount }) => 4 * (atoms += atomCount!) > limits.listValues);
  if (end === 0)
    throw new OptimadeError(
      403,
      `The run ${runs[0].name} has too many atoms for one answer (listValues). Leave its sites out of response_fields.`,
    );
  return end < 0 ? runs : runs.slice(0, end);
}

function wholeNumberOf(query: URLSearchParams, name: string, least: number): number | undefined {
  const text = query.get(name);
  if (text !== null && (!/^\d{1,9}$/.test(text) || Number(text) < least))
    throw badRequest(`${name} is a whole number from ${least}.`);
  return text === null ? undefined : Number(text);
}

/** Runs without a value come last either way. */
function orderOf(query: URLSearchParams): Sql {
  return [...new Set(listOf(query.get('sort')))].reduceRight(
    (rest, field) => {
      const value = PROPERTIES.get(field.replace(/^-/, ''))?.sql;
      if (!value)
        throw badRequest(
          `Structures cannot be sorted by "${field}". /info/structures tells which properties are sortable.`,
        );
      return sql`(${value}) IS NULL, ${value} ${field.startsWith('-') ? sql`DESC` : sql`ASC`}, ${rest}`;
    },
    sql`"id"`,
  );
}

export async function listStructures(query: URLSearchParams, context: RequestContext): Promise<Document> {
  const { database } = context.services.store;
  const { pageRuns, queryBytes } = context.limits;
  const unknown = [...query.keys()].find((name) => !LIST_PARAMETERS.includes(name) && !isForeign(name));
  if (unknown)
    throw badRequest(`The parameter "${unknown}" is not supported. These are: ${LIST_PARAMETERS.join(', ')}.`);
  const limit = wholeNumberOf(query, 'page_limit', 1) ?? Math.min(USUAL_PAGE, pageRuns);
  if (limit > pageRuns) throw new OptimadeError(403, `page_limit can be at most ${pageRuns} (pageRuns).`);
  const offset = wholeNumberOf(query, 'page_offset', 0) ?? ((wholeNumberOf(query, 'page_number', 1) ?? 1) - 1) * limit;
  const text = query.get('filter') ?? '';
  if (text.length > queryBytes) throw new OptimadeError(403, `A filter may have ${queryBytes} bytes (queryBytes).`);

  const all = served(context);
  const filter = text.trim() === '' ? null : parseFilter(text);
  const formulas = filter ? await new RunCounts(database, all).by('REDUCED_FORMULA') : [];
  const translator = new FilterTranslator(formulas.map(({ value }) => value!));
  const where = filter ? sql`${all} AND (${translator.translate(filter)})` : all;
  const { warnings } = translator;
  const fields = fieldsOf(query, warnings);
  const order = orderOf(query);
  const [found, returned, available] = await Promise.all([
    readRunsWhere(database, sql`${where} ORDER BY ${order} LIMIT ${limit} OFFSET ${Math.min(offset, 2 ** 31 - 1)}`),
    new RunCounts(database, where).total(),
    new RunCounts(database, all).total(),
  ]);
  const runs = fitting(found, fields, context);
  const next = offset + runs.length;
  return {
    data: await Promise.all(runs.map((run) => entryOf(run, fields, context))),
    counts: { data_returned: returned, data_available: available },
    warnings,
    nextOffset: runs.length > 0 && next < returned ? next : undefined,
  };
}

export async function oneStructure(id: string, query: URLSearchParams, context: RequestContext): Promise<Document> {
  const warnings = new Set<string>();
  const fields = fieldsOf(query, warnings);
  const [run] = fitting(await readRunsWhere(context.services.store.database, served(context, [id])), fields, context);
  if (!run) throw new OptimadeError(404, `There is no structure with the id "${id}".`);
  return { data: await entryOf(run, fields, context), counts: { data_returned: 1 }, warnings };
}
