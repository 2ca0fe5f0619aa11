import type { Energies } from '../../domain/run/run.js';
import { cubed, toUnit } from '../../domain/units.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { STAGE } from '../../resolvers/structure/parameters.js';
import { enumRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { energyUnit, forceUnit, lengthUnit } from '../common.js';
import { STRESS_FIELD, stressInGpa } from '../structure/stress.js';
import { StructureType } from '../structure/structure.js';
import { RunType } from './run.js';

const Stage = enumRefOf(STAGE);

const EnergiesType = builder.objectRef<Energies>('Energies').implement({
  description: 'The energies of the last ground state. Low print levels give only the first.',
  fields: (t) => ({
    harrisFoulkes: t.exposeFloat('harrisFoulkes', {
      nullable: true,
      description: 'The one that CONQUEST minimises and reports.',
    }),
    dftTotal: t.exposeFloat('dftTotal', { nullable: true, description: 'The Kohn-Sham total energy.' }),
    free: t.exposeFloat('free', { nullable: true, description: 'E − TS, with the entropy of the smearing.' }),
  }),
});

builder.objectFields(RunType, (t) => ({
  structure: t.field({
    type: StructureType,
    nullable: true,
    description:
      'FINAL is the latest known (the input, if nothing moved) and carries forces, charges and moments. That of a killed ' +
      'run may be ahead of the log: it then has no results, and `Run.energy` is not its energy.',
    args: { at: t.arg({ type: Stage, required: true, defaultValue: 'FINAL' }) },
    resolve: ({ id, structureKeys }, { at }, { conquest }) =>
      structureKeys[at] ? StructureHandle.stored(id, at, conquest) : null,
  }),
  energy: t.float({
    nullable: true,
    description:
      "The last energy that CONQUEST reports: Harris-Foulkes, or the last ionic step's. In a killed run the FINAL " +
      'structure may have moved on since; `Structure.energy` is always that of its own positions.',
    args: energyUnit,
    resolve: ({ energy }, { unit }) => toUnit(energy, unit),
  }),
  energyPerAtom: t.float({
    nullable: true,
    description: '`energy` over the number of atoms, ghosts left out.',
    args: energyUnit,
    resolve: ({ energyPerAtom }, { unit }) => toUnit(energyPerAtom, unit),
  }),
  energies: t.field({
    type: EnergiesType,
    nullable: true,
    description: 'The three energies of the last ground state.',
    args: energyUnit,
    resolve: ({ energies }, { unit }) =>
      energies && {
        harrisFoulkes: toUnit(energies.harrisFoulkes, unit),
        dftTotal: toUnit(energies.dftTotal, unit),
        free: toUnit(energies.free, unit),
      },
  }),
  maxForce: t.float({
    nullable: true,
    description: 'The size of the largest force component, as CONQUEST last reports it.',
    args: forceUnit,
    resolve: ({ maxForce }, { unit }) => toUnit(maxForce, unit),
  }),
  stress: t.field({
    type: t.listRef(t.listRef('Float', { nullable: true })),
    ...STRESS_FIELD,
    resolve: ({ stress }) => stressInGpa(stress),
  }),
  volume: t.float({
    nullable: true,
    description: 'Of the FINAL cell, in the unit cubed. In a killed run that may be ahead of `energy` and `stress`.',
    args: lengthUnit,
    resolve: ({ volume }, { unit }) => toUnit(volume, cubed(unit)),
  }),
  totalMoment: t.exposeFloat('totalMoment', {
    nullable: true,
    description: 'Up minus down electrons in the cell, in μB.',
  }),
}));
