import type { BondRule } from '../../domain/geometry/bond-cutoffs.js';
import type { BondStatistics } from '../../domain/geometry/bonds.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { Atom } from '../../domain/structure/atom.js';
import { listBonds } from '../../domain/structure/bond-list.js';
import type { Structure } from '../../domain/structure/structure.js';
import { defineAnalysis, defineSummary } from '../analysis/analysis.js';
import { ANGSTROM } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { statisticsOfBonds } from './bond-queries.js';
import { atomColumns, namedAtoms, type NamedAtoms } from './measurements.js';
import { BOND_PARAMETERS } from './parameters.js';
import { GEOMETRY } from './subject.js';

const length = { unit: ANGSTROM, decimals: 5 };
const atomsOf = (structure: Structure): Atom[] =>
  Array.from({ length: structure.atomCount }, (_, index) => structure.atom(index + 1));

const STATISTICS = defineResult<BondStatistics>({
  name: 'BondStatistics',
  help: 'The lengths of the bonds between two elements.',
  fields: (f) => ({
    elements: f.of('String', 'vector')({ help: 'In alphabetical order, as is the list of pairs.' }),
    count: f.integer({ help: 'The number of bonds per cell.' }),
    mean: f.number({ ...length, help: 'The mean length.' }),
    standardDeviation: f.number({ ...length, help: 'The population standard deviation, which divides by n.' }),
    min: f.number({ ...length, help: 'The shortest.' }),
    max: f.number({ ...length, help: 'The longest.' }),
  }),
});

defineSummary({
  ...GEOMETRY,
  name: 'bonds',
  title: 'Bonds by pair of elements',
  help: 'The number and lengths of the bonds of each pair of elements. `bond-lengths` lists each bond.',
  fields: (f) => ({
    bonds: f.of(
      STATISTICS,
      'column',
    )({
      help: 'Each bond once, periodic images included. `cutoffs` overrides `cutoff` for its pairs.',
      parameters: BOND_PARAMETERS,
      of: (handle, rule, context) => statisticsOfBonds(handle, rule as BondRule, context),
    }),
  }),
});

defineAnalysis({
  ...GEOMETRY,
  name: 'bond-lengths',
  page: 'Bonds',
  title: 'Bond lengths',
  help: 'Lists each bond once, sorted by its first atom and then by length.',
  parameters: BOND_PARAMETERS,
  result: defineResult<object>({
    name: 'BondLengths',
    help: 'A row for each bond.',
    fields: (f) => ({
      from: f.integerColumn({ help: 'The atom with the lower number.' }),
      to: f.integerColumn({ help: 'The other atom.' }),
      pairs: f.textColumn({ label: 'Pair', help: 'Their elements, like `Mn-O`.' }),
      lengths: f.column({ ...length, label: 'Length', help: 'The length of each bond.' }),
      images: f.textColumn({ label: 'Image', help: 'The cell vectors to add to the position of `to`, like `1 0 -1`.' }),
    }),
  }),
  kind: { name: 'bond lengths', sizeOf: (table) => 80 * (table as { lengths: number[] }).lengths.length },
  run(structure, rule, { limits }) {
    const count = structure.bondStatistics(rule as BondRule).reduce((sum, each) => sum + each.count, 0);
    if (count > limits.listValues)
      throw limitExceeded(
        'listValues',
        `That is ${count} bonds, and a list may have ${limits.listValues}. Give a shorter \`cutoff\`.`,
      );
    const table = {
      from: [] as number[],
      to: [] as number[],
      pairs: [] as string[],
      lengths: [] as number[],
      images: [] as string[],
    };
    for (const { from, atom, distance, image } of listBonds(atomsOf(structure), rule as BondRule)) {
      table.from.push(from.number);
      table.to.push(atom.number);
      table.pairs.push(`${from.species.symbol}-${atom.species.symbol}`);
      table.lengths.push(distance);
      table.images.push(image.join(' '));
    }
    return table;
  },
});

defineAnalysis({
  ...GEOMETRY,
  name: 'coordination',
  field: 'coordinationTable',
  title: 'Coordination numbers',
  page: 'Bonds',
  help: 'How many atoms each atom is bonded to, periodic images included.',
  parameters: BOND_PARAMETERS,
  result: defineResult<NamedAtoms>({
    name: 'CoordinationTable',
    help: 'A row for each atom.',
    fields: (f) => ({
      ...atomColumns(f),
      counts: f.integerColumn({ label: 'Bonds', help: 'Its coordination number.' }),
    }),
  }),
  run: (structure, rule) => ({
    ...namedAtoms(atomsOf(structure)),
    counts: structure.coordinationNumbers(rule as BondRule),
  }),
});
