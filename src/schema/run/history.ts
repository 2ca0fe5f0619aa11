import type { ScfCycle, ScfIteration } from '../../domain/run/run.js';
import { toUnit } from '../../domain/units.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import type { StepRecord } from '../../store/runs/records.js';
import { builder } from '../builder.js';
import { energyUnit, forceUnit } from '../common.js';
import { StructureType } from '../structure/structure.js';
import { RunType } from './run.js';

const IonicStepType = builder.objectRef<StepRecord & { readonly runId: string }>('IonicStep').implement({
  description: 'One accepted geometry of a relaxation.',
  fields: (t) => ({
    energy: t.float({
      nullable: true,
      description: 'Harris-Foulkes.',
      args: energyUnit,
      resolve: ({ energy }, { unit }) => toUnit(energy, unit),
    }),
    enthalpy: t.float({
      nullable: true,
      description: 'E + PV, for a step that moves the cell.',
      args: energyUnit,
      resolve: ({ enthalpy }, { unit }) => toUnit(enthalpy ?? null, unit),
    }),
    maxForce: t.float({
      nullable: true,
      description: 'The largest force component, as CONQUEST reports it.',
      args: forceUnit,
      resolve: ({ maxForce }, { unit }) => toUnit(maxForce, unit),
    }),
    maxStress: t.float({
      nullable: true,
      description: 'In GPa, as CONQUEST reports it for a step that moves the cell.',
      resolve: ({ maxStress }) => toUnit(maxStress ?? null, 'GPA'),
    }),
    structure: t.field({
      type: StructureType,
      nullable: true,
      description: 'Null where no file holds this step.',
      resolve: ({ runId, structureKey }, _, { conquest }) =>
        structureKey ? StructureHandle.stored(runId, structureKey, conquest) : null,
    }),
  }),
});

const ScfIterationType = builder.objectRef<ScfIteration>('ScfIteration').implement({
  description: 'One iteration towards self-consistency.',
  fields: (t) => ({
    iteration: t.exposeInt('iteration', { description: 'As the log counts it.' }),
    residual: t.exposeFloat('residual', { nullable: true, description: 'Of the density, as the log prints it.' }),
    energy: t.float({
      nullable: true,
      description: 'Harris-Foulkes.',
      args: energyUnit,
      resolve: ({ energy }, { unit }) => toUnit(energy, unit),
    }),
  }),
});

const ScfCycleType = builder.objectRef<ScfCycle>('ScfCycle').implement({
  description: 'One search for self-consistency.',
  fields: (t) => ({
    converged: t.exposeBoolean('converged', {
      nullable: true,
      description: 'Null where the log stops inside the cycle.',
    }),
    iterationCount: t.exposeInt('iterationCount', { nullable: true, description: 'How many iterations it took.' }),
    residual: t.exposeFloat('residual', { nullable: true, description: 'The last one.' }),
    iterations: t.expose('iterations', {
      type: [ScfIterationType],
      description: 'Empty at print levels that give only the outcome.',
    }),
  }),
});

builder.objectFields(RunType, (t) => ({
  steps: t.field({
    type: [IonicStepType],
    description: 'The steps of a relaxation, the starting point first.',
    resolve: async ({ id }, _, { conquest }) =>
      (await (await conquest.reader(id)).steps()).map((step) => ({ ...step, runId: id })),
  }),
  scfCycles: t.field({
    type: [ScfCycleType],
    description: "Every cycle in the log, a line search's trials included.",
    resolve: async ({ id }, _, { conquest }) => (await conquest.reader(id)).scfCycles(),
  }),
}));
