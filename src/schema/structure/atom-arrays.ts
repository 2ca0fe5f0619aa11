// Flat lists, which cost a viewer far less than an object for each atom.

import type { ObjectRef } from '@pothos/core';
import { badInput } from '../../domain/errors.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import { takeRows, type Rows } from '../../domain/structure/operations/rows.js';
import { listToUnit, toUnit, type Unit } from '../../domain/units.js';
import type { Limits } from '../../resolvers/limits.js';
import { builder, type BuilderTypes } from '../builder.js';
import { forceUnit, lengthUnit, requireListable } from '../common.js';
import { atomFilterOf, AtomFilterInput } from './inputs.js';
import { speciesEntry, SpeciesType, type SpeciesEntry } from './species.js';
import { StructureType } from './structure.js';

const OTHER_WAY = 'Take a part with `region`.';

interface Region {
  readonly totalCount: number;
  readonly rows: Int32Array;
  readonly columns: Rows;
}

function listOf(column: Float64Array | null, limits: Limits, unit?: Unit): (number | null)[] | null {
  if (!column) return null;
  requireListable(column.length, limits, OTHER_WAY);
  const factor = unit ? toUnit(1, unit) : 1;
  return Array.from(column, (value) => (Number.isFinite(value) ? value * factor : null));
}

function countedFromOne(indices: Int32Array | Uint16Array, limits: Limits): number[] {
  requireListable(indices.length, limits, OTHER_WAY);
  return Array.from(indices, (index) => index + 1);
}

function addColumnFields<T>(type: ObjectRef<BuilderTypes, T>, columnsOf: (parent: T) => Promise<Rows> | Rows): void {
  const nullable = { list: true, items: true } as const;
  builder.objectFields(type, (t) => ({
    speciesNumbers: t.intList({
      description: 'The `index` of the species of each atom.',
      resolve: async (parent, _, { conquest }) =>
        countedFromOne((await columnsOf(parent as T)).speciesIndices, conquest.limits),
    }),
    forces: t.floatList({
      nullable,
      description: 'x, y, z for each atom in one flat list; nulls for an atom that has none.',
      args: forceUnit,
      resolve: async (parent, { unit }, { conquest }) =>
        listOf((await columnsOf(parent as T)).forces, conquest.limits, unit),
    }),
    moments: t.floatList({
      nullable,
      description: 'Up minus down for each atom, in μB.',
      resolve: async (parent, _, { conquest }) => listOf((await columnsOf(parent as T)).moments, conquest.limits),
    }),
    momentVectors: t.floatList({
      nullable,
      description: 'x, y, z for each atom in μB, where a file gave the moments directions.',
      resolve: async (parent, _, { conquest }) => listOf((await columnsOf(parent as T)).momentVectors, conquest.limits),
    }),
    electrons: t.floatList({
      nullable,
      description: 'Valence electrons on each atom.',
      resolve: async (parent, _, { conquest }) => listOf((await columnsOf(parent as T)).electrons, conquest.limits),
    }),
  }));
}

const RegionType = builder.objectRef<Region>('AtomRegion').implement({
  description: 'Some atoms of a structure as flat lists: in the order of `where.numbers`, or else by rising number.',
  fields: (t) => ({
    totalCount: t.exposeInt('totalCount', { description: 'The atoms that match, before `limit` thins them.' }),
    count: t.int({ description: 'The atoms in the lists.', resolve: ({ rows }) => rows.length }),
    numbers: t.intList({
      description: 'Of the atoms in the whole structure.',
      resolve: ({ rows }, _, { conquest }) => countedFromOne(rows, conquest.limits),
    }),
    positions: t.floatList({
      description: 'Cartesian x, y, z for each atom.',
      args: lengthUnit,
      resolve: ({ columns }, { unit }) => listToUnit(columns.positions, unit),
    }),
  }),
});

const SpeciesGroupType = builder.objectRef<{ entry: SpeciesEntry; rows: Int32Array }>('SpeciesGroup').implement({
  description: 'The atoms of one species.',
  fields: (t) => ({
    species: t.expose('entry', { type: SpeciesType, description: 'What they share.' }),
    numbers: t.intList({
      description: 'Of the atoms, rising.',
      resolve: ({ rows }, _, { conquest }) => countedFromOne(rows, conquest.limits),
    }),
  }),
});

addColumnFields(StructureType, (handle) => handle.load());
addColumnFields(RegionType, ({ columns }) => columns);

/** One row from each of `count` equal stretches. The place in it wanders, or a crystal would lose whole sublattices. */
function thin(rows: Int32Array, count: number): Int32Array {
  if (rows.length <= count) return rows;
  const start = (stretch: number): number => Math.floor((stretch * rows.length) / count);
  const wander = (stretch: number): number => (stretch * Math.SQRT2) % 1;
  return new Int32Array(count).map((_, at) => rows[start(at) + Math.floor(wander(at) * (start(at + 1) - start(at)))]);
}

builder.objectFields(StructureType, (t) => ({
  region: t.field({
    type: RegionType,
    description: 'The atoms that a filter takes, such as a `box` of a structure too large to list.',
    args: {
      where: t.arg({ type: AtomFilterInput }),
      limit: t.arg.int({ description: 'Where more atoms match, an even sample of this many.' }),
    },
    resolve: async (handle, { where, limit }, { conquest }) => {
      if (limit != null && limit < 0) throw badInput('`limit` cannot be negative.');
      const structure = await handle.load();
      const all = listAtoms(structure, atomFilterOf(where));
      const rows = thin(all, limit ?? Infinity);
      requireListable(3 * rows.length, conquest.limits, 'Narrow `where`, or give a `limit`.');
      return { totalCount: all.length, rows, columns: takeRows(structure, rows) };
    },
  }),
  speciesGroups: t.field({
    type: [SpeciesGroupType],
    description: 'The atoms grouped by species, in order of `index`.',
    resolve: async (handle) => {
      const structure = await handle.load();
      return structure
        .rowsBySpecies()
        .map((rows, at) => ({ entry: speciesEntry(structure.composition, at + 1), rows }));
    },
  }),
}));
