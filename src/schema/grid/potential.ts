import { enumType } from '../../resolvers/analysis/parameter-types.js';
import { potentialOfRun } from '../../resolvers/potential/stored.js';
import { enumRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { Spin } from '../common.js';
import { RunType } from '../run/run.js';
import { ChargeGridType } from './charge-grid.js';

const PotentialKind = enumRefOf(
  enumType('PotentialKind', 'The potentials that CONQUEST writes to its locps files.', {
    ELECTROSTATIC: 'HARTREE plus PSEUDOPOTENTIAL.',
    HARTREE: 'With General.NeutralAtom T, the default, of the density less that of the neutral atoms.',
    PSEUDOPOTENTIAL: 'Its local part; with General.NeutralAtom T, the potential of the neutral atoms.',
    EXCHANGE_CORRELATION: 'Its local part.',
    TOTAL: 'The sum of all three. CONQUEST 1.4 writes it as zeros.',
  }),
);

builder.objectField(RunType, 'potential', (t) =>
  t.field({
    type: ChargeGridType,
    nullable: true,
    description: "An electron's potential energy, in eV. Null where it was not written, or was written as all zeros.",
    args: {
      kind: t.arg({ type: PotentialKind, required: true, defaultValue: 'ELECTROSTATIC' }),
      spin: t.arg({
        type: Spin,
        required: true,
        defaultValue: 'TOTAL',
        description: 'Where the potential depends on spin, TOTAL is the mean of the two. Else UP and DOWN equal it.',
      }),
    },
    resolve: ({ id }, { kind, spin }, { conquest }) => potentialOfRun(id, kind, spin, conquest),
  }),
);
