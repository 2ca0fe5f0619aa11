import { toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { angleUnit, lengthUnit } from '../common.js';
import { StructureType } from './structure.js';

const chain = builder.args((t) => ({
  atoms: t.intList({ required: true, description: 'Each is taken at its image nearest to the one before it.' }),
}));

builder.objectFields(StructureType, (t) => ({
  distance: t.float({
    description: 'Between two atoms, across periodic boundaries.',
    args: { ...chain, ...lengthUnit },
    resolve: async (handle, { atoms, unit }) => toUnit((await handle.load()).distance(atoms), unit),
  }),
  angle: t.float({
    description: 'At the second of three atoms.',
    args: { ...chain, ...angleUnit },
    resolve: async (handle, { atoms, unit }) => toUnit((await handle.load()).angle(atoms), unit),
  }),
  dihedral: t.float({
    description: 'Of four atoms, signed as IUPAC defines it, in (-180, 180].',
    args: { ...chain, ...angleUnit },
    resolve: async (handle, { atoms, unit }) => toUnit((await handle.load()).dihedral(atoms), unit),
  }),
}));
