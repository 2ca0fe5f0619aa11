import type { Energies } from '../../domain/run/run.js';
import { cubed, toUnit, type EnergyUnit } from '../../domain/units.js';
import { ENERGIES, ENERGY_NAMES } from '../../resolvers/energies/energies.js';
import { logResults } from '../../resolvers/energies/stored.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { STAGE } from '../../resolvers/structure/parameters.js';
import { enumRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { energyUnit, forceUnit, lengthUnit } from '../common.js';
import { STRESS_FIELD, stressInGpa } from '../structure/stress.js';
import { StructureType } from '../structure/structure.js';
import { RunType } from './run.js';

const Stage = enumRefOf(STAGE);

const EnergiesType = builder.objectRef<{ energies: Energies; unit: EnergyUnit }>('Energies').implement({
  description: 'The energies of the last state. Each is null where the method or the print level does not give it.',
  fields: (t) =>
    Object.fromEntries(
      ENERGY_NAMES.map((name) => [
        name,
        t.float({
          nullable: true,
          description: ENERGIES[name].help,
          resolve: ({ energies, unit }) => toUnit(energies[name] ?? null, unit),
        }),
      ]),
    ),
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
    description: 'The energies of the last state. `energyTerms` has the other terms that the log prints.',
    args: energyUnit,
    async resolve(run, { unit }, { conquest }) {
      const { energies } = run.hasLogDetails ? run : await logResults(run, conquest);
      return energies && { energies, unit };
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
