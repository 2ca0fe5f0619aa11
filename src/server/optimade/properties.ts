// The properties of an OPTIMADE structure: how each is described, read and searched.

import { Formula } from '../../domain/structure/formula.js';
import type { Species } from '../../domain/structure/species.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import type { RequestContext } from '../../resolvers/context.js';
import { kebabCase } from '../../resolvers/analysis/parameter.js';
import type { StructureHandle } from '../../resolvers/structure/handle.js';
import { columns, sql, type Sql } from '../../store/database/sql.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { RESULTS, type ResultDefinition } from '../../store/summaries/results.js';

export const PREFIX = 'conquestdb';

export type PropertyType =
  'string' | 'integer' | 'float' | 'timestamp' | 'dictionary' | { readonly list: PropertyType };

export interface Entry {
  readonly run: StoredRun;
  readonly structure: StructureHandle;
  readonly context: RequestContext;
}

export interface Property {
  readonly type: PropertyType;
  readonly description: string;
  readonly unit?: string;
  /** Its value in SQL, on the table `Run`. Such a property can be sorted by. */
  readonly sql?: Sql;
  /** For a property that follows from the reduced formula. A filter is tried on each formula that the database has. */
  readonly ofFormula?: (formula: Formula) => unknown;
  /** `ofFormula` serves if it is left out. */
  readonly read?: (entry: Entry) => unknown;
  /** Whether it needs every atom, which counts against a limit. */
  readonly isPerAtom?: boolean;
}

const countsOf = (formula: Formula): number[] => formula.elements.map((symbol) => formula.counts.get(symbol)!);

/** A, B … Z, Aa, Ba … by falling count. */
function anonymousFormula(formula: Formula): string {
  const letter = (base: number, at: number): string => String.fromCharCode(base + at);
  const nameOf = (at: number): string => letter(65, at % 26) + (at < 26 ? '' : letter(97, Math.floor(at / 26) - 1));
  return countsOf(formula)
    .sort((a, b) => b - a)
    .map((count, at) => nameOf(at) + (count === 1 ? '' : count))
    .join('');
}

/** pymatgen takes the name of a species for its element, so CONQUEST's free labels cannot serve as names. */
function symbolOf({ isGhost, element }: Species): string {
  return isGhost ? 'vacancy' : (element ?? 'X');
}

async function ofSites<T>({ structure }: Entry, read: (species: Species) => T): Promise<T[]> {
  const { species, speciesIndices } = await structure.load();
  return Array.from(speciesIndices, (index) => read(species[index]));
}

async function periodicityOf({ structure }: Entry): Promise<number[]> {
  return (await structure.outline()).cell?.periodic.map(Number) ?? [0, 0, 0];
}

/** The outline of a structure holds its three flags as JSON. */
const PERIODIC_DIMENSIONS = [7, 3, 5, 6, 1, 2, 4].reduce(
  (cases, bits) => {
    const flags = [4, 2, 1].map((bit) => (bits & bit) !== 0);
    return sql`${cases} WHEN "outline" LIKE ${`%"periodic":${JSON.stringify(flags)}%`} THEN CAST(${flags.filter(Boolean).length} AS INTEGER)`;
  },
  sql`CASE`,
);

function resultProperty({ name, type, unit, description }: ResultDefinition): [string, Property] {
  const factor = unit?.conversion ? toUnit(1, unit.conversion) : 1;
  const value = type === 'TEXT' ? sql`"text"` : sql`"number" * CAST(${factor} AS DOUBLE PRECISION)`;
  return [
    `_${PREFIX}_${kebabCase(name).replaceAll('-', '_')}`,
    {
      type: type === 'TEXT' ? 'string' : 'float',
      description,
      unit: unit?.shown,
      sql: sql`(SELECT ${value} FROM "Result" WHERE "Result"."runId" = "Run"."id" AND "Result"."name" = ${name})`,
      async read({ run, context }) {
        const row = (await context.catalogue.results(run.id)).find((each) => each.name === name);
        return row?.text ?? (row?.number == null ? null : row.number * factor);
      },
    },
  ];
}

function runProperty(
  column: 'name' | 'project' | 'kind' | 'status' | 'functional',
  description: string,
): [string, Property] {
  return [
    `_${PREFIX}_${column}`,
    { type: 'string', description, sql: columns(column), read: ({ run }) => run[column] },
  ];
}

const NO_VALUE = { sql: sql`CAST(NULL AS TEXT)`, read: (): null => null };

const STANDARD: Readonly<Record<string, Property>> = {
  id: { type: 'string', description: "The run's id.", sql: columns('id'), read: ({ run }) => run.id },
  type: {
    type: 'string',
    description: 'Always "structures".',
    sql: sql`CAST('structures' AS TEXT)`,
    read: () => 'structures',
  },
  immutable_id: { type: 'string', description: 'Not given.', ...NO_VALUE },
  last_modified: {
    type: 'timestamp',
    description: "When the run's content last changed.",
    sql: columns('ingestedAt'),
    read: ({ run }) => run.ingestedAt.toISOString(),
  },
  elements: { type: { list: 'string' }, description: 'In alphabetical order.', ofFormula: ({ elements }) => elements },
  nelements: {
    type: 'integer',
    description: 'How many elements it has.',
    sql: sql`(length(trim("elements")) - length(replace("elements", ' ', '')) + CASE WHEN trim("elements") = '' THEN 0 ELSE 1 END)`,
    ofFormula: ({ elements }) => elements.length,
  },
  elements_ratios: {
    type: { list: 'float' },
    description: 'The share of the atoms that each element has.',
    ofFormula: (formula) => countsOf(formula).map((count) => count / formula.atomCount),
  },
  chemical_formula_descriptive: {
    type: 'string',
    description: 'Of the whole cell.',
    sql: columns('formula'),
    read: ({ run }) => run.formula,
  },
  chemical_formula_reduced: {
    type: 'string',
    description: 'With the smallest whole counts.',
    sql: columns('reducedFormula'),
    ofFormula: (formula) => formula.toString(),
  },
  chemical_formula_hill: {
    type: 'string',
    description: 'Not given, since a cell does not tell its molecules.',
    ...NO_VALUE,
  },
  chemical_formula_anonymous: { type: 'string', description: 'Like A2B.', ofFormula: anonymousFormula },
  dimension_types: {
    type: { list: 'integer' },
    description: '1 for each cell vector along which it repeats.',
    read: periodicityOf,
  },
  nperiodic_dimensions: {
    type: 'integer',
    description: 'Along how many cell vectors it repeats.',
    sql: sql`(SELECT ${PERIODIC_DIMENSIONS} ELSE 0 END FROM "Structure" WHERE "Structure"."runId" = "Run"."id" AND "key" = 'FINAL')`,
    read: async (entry) => (await periodicityOf(entry)).filter(Boolean).length,
  },
  lattice_vectors: {
    type: { list: { list: 'float' } },
    unit: 'Å',
    description: 'The three cell vectors.',
    read: async ({ structure }) =>
      (await structure.outline()).cell?.vectors.map((vector) => listToUnit(vector, 'ANGSTROM')) ??
      [0, 1, 2].map(() => [null, null, null]),
  },
  cartesian_site_positions: {
    type: { list: { list: 'float' } },
    unit: 'Å',
    description: 'Of the final structure.',
    isPerAtom: true,
    async read({ structure }) {
      const { positions, atomCount } = await structure.load();
      return Array.from({ length: atomCount }, (_, atom) =>
        listToUnit(positions.subarray(3 * atom, 3 * atom + 3), 'ANGSTROM'),
      );
    },
  },
  nsites: {
    type: 'integer',
    description: 'Atoms, ghosts included.',
    sql: columns('atomCount'),
    read: ({ run }) => run.atomCount,
  },
  species_at_sites: {
    type: { list: 'string' },
    description: 'The element of each atom.',
    isPerAtom: true,
    read: (entry) => ofSites(entry, symbolOf),
  },
  species: {
    type: { list: 'dictionary' },
    description: 'One for each element, as they first appear. A ghost is a vacancy.',
    isPerAtom: true,
    read: async (entry) =>
      [...new Set(await ofSites(entry, symbolOf))].map((name) => ({
        name,
        chemical_symbols: [name],
        concentration: [1],
      })),
  },
  assemblies: { type: { list: 'dictionary' }, description: 'Not given.', ...NO_VALUE },
  structure_features: { type: { list: 'string' }, description: 'Always empty.', ofFormula: () => [] },
};

export const PROPERTIES: ReadonlyMap<string, Property> = new Map([
  ...Object.entries(STANDARD),
  runProperty('name', "The run's name."),
  runProperty('project', "The run's project."),
  runProperty('kind', 'STATIC, RELAXATION, MD or IMPORTED.'),
  runProperty('status', 'COMPLETED for a run that ended normally and converged.'),
  runProperty('functional', 'As the log names it.'),
  [
    `_${PREFIX}_labels_at_sites`,
    {
      type: { list: 'string' },
      description: "CONQUEST's label of each atom's species.",
      isPerAtom: true,
      read: (entry) => ofSites(entry, ({ label }) => label),
    },
  ],
  ...RESULTS.map(resultProperty),
]);

/** Standard properties that this server has no value for. A filter takes them as unknown. */
export const UNSERVED =
  /^space_group_(?:symmetry_operations_xyz|symbol_hall|symbol_hermann_mauguin(?:_extended)?|it_number)$/;

export function formulaOf(reduced: string): Formula {
  return reduced === '' ? new Formula([]) : Formula.parse(reduced);
}

export function readProperty({ read, ofFormula }: Property, entry: Entry): unknown {
  return read ? read(entry) : ofFormula!(formulaOf(entry.run.reducedFormula!));
}
