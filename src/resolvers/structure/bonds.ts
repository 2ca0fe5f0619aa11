import type { BondStatistics } from '../../domain/geometry/bonds.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { BOND_RULE } from './arguments.js';
import { STRUCTURE } from './stored.js';

const STATISTICS: Kind<BondStatistics[]> = { name: 'bond statistics', sizeOf: (list) => 200 * list.length };
const COUNTS: Kind<Int32Array> = { name: 'coordination numbers', sizeOf: (counts) => counts.byteLength };

export const bondStatisticsOf = defineOperation({
  name: 'structure.bonds',
  inputs: [STRUCTURE],
  args: BOND_RULE,
  output: STATISTICS,
  run: ([structure], rule) => structure.bondStatistics(rule),
});

export const coordinationNumbersOf = defineOperation({
  name: 'structure.coordination',
  inputs: [STRUCTURE],
  args: BOND_RULE,
  output: COUNTS,
  run: ([structure], rule) => structure.coordinationNumbers(rule),
});
