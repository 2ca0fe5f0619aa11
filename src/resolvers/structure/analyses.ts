import type { SpaceGroup } from '../../domain/structure/symmetry.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { flag } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from './arguments.js';
import { spaceGroupOf } from './space-group.js';
import { TOLERANCE } from './parameters.js';
import { STRUCTURE } from './stored.js';
import { GEOMETRY } from './subject.js';

export interface Likeness {
  readonly equal: boolean;
  readonly sameAtoms: boolean;
  readonly sameSpecies: boolean;
}

const LIKENESS: Kind<Likeness> = { name: 'likeness' };

defineAnalysis({
  ...GEOMETRY,
  name: 'space-group',
  operation: 'structure.symmetry',
  title: 'Space group',
  help: 'The space group of the crystal, whatever its cell. Ghosts do not count.',
  parameters: {
    ...TOLERANCE,
    bySpecies: flag({
      help: 'Whether two species of one element, such as the spins of an antiferromagnet, count as different.',
    }),
  },
  requires: async (handle) =>
    (await handle.outline()).cell?.periodic.every(Boolean) || 'cell that is periodic along all three axes',
  result: defineResult<SpaceGroup>({
    name: 'SpaceGroup',
    help: 'One of the 230 space groups.',
    fields: (f) => ({
      number: f.integer({ help: 'In the International Tables.' }),
      symbol: f.text({ help: 'Short Hermann–Mauguin: `Fd-3m`, `P6_3/mmc`.' }),
      hallNumber: f.integer({ help: 'The Hall number of the standard setting.' }),
      pointGroup: f.text({ help: 'The crystal class: `m-3m`.' }),
      crystalSystem: f.text({ help: 'From `triclinic` to `cubic`.' }),
      pearsonSymbol: f.text({ help: 'As `cF8`.' }),
    }),
  }),
  kind: { name: 'space group', sizeOf: () => 200 },
  run: (structure, options) => spaceGroupOf(structure, options)!,
});

export const likenessOf = defineOperation({
  name: 'structure.likeness',
  inputs: [STRUCTURE, STRUCTURE],
  args: FINITE,
  output: LIKENESS,
  run: ([a, b], tolerance) => ({
    equal: a.equals(b, tolerance),
    sameAtoms: a.hasSameAtoms(b),
    sameSpecies: a.hasSameSpecies(b),
  }),
});
