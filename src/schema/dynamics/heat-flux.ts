import { TENSOR_COMPONENTS, type HeatFluxCorrelation } from '../../domain/dynamics/heat-flux.js';
import { EV_ANGSTROM_PER_FS, WATT_PER_METRE_KELVIN } from '../../domain/dynamics/units.js';
import { toUnit } from '../../domain/units.js';
import type { Drawn } from '../../resolvers/dynamics/handle.js';
import { analyseHeatFlux } from '../../resolvers/dynamics/heat-flux.js';
import { builder } from '../builder.js';
import { FigureType } from '../figure.js';
import { listOf, NOTES_FIELD, windowArg } from './common.js';
import { TrajectoryType } from './trajectory.js';

const Component = builder.enumType('HeatFluxComponent', {
  values: ['MEAN', ...TENSOR_COMPONENTS] as const,
  description: 'A component of a tensor that was made symmetric. MEAN is a third of its trace.',
});

const componentArg = builder.args((t) => ({
  component: t.field({ type: Component, required: true, defaultValue: 'MEAN' }),
}));

const PartitionsType = builder.enumType('Partitions', {
  values: ['ONE', 'SEVERAL', 'UNKNOWN'] as const,
  description: 'Into how many partitions CONQUEST divided the cell.',
});

export const HeatFluxType = builder.objectRef<Drawn<HeatFluxCorrelation>>('HeatFlux').implement({
  description:
    'The autocorrelation of the heat flux J, and κ = ∫⟨J(0)·J(t)⟩dt / (V·k_B·T²). CONQUEST gives only the virial part of J, so κ is that of a solid.',
  fields: (t) => ({
    times: t.floatList({
      description: 'The lags, in fs.',
      resolve: ({ times }, _, { conquest }) => listOf(times, conquest),
    }),
    autocorrelation: t.floatList({
      description: 'In (eV·Å/fs)². J is summed over the cell, and not divided by its volume.',
      args: componentArg,
      resolve: ({ autocorrelation }, { component }, { conquest }) =>
        listOf(autocorrelation[component], conquest, EV_ANGSTROM_PER_FS ** 2),
    }),
    runningConductivity: t.floatList({
      description: 'The integral up to each lag, in W/(m·K). Trust it where it has levelled off.',
      args: componentArg,
      resolve: ({ conductivity }, { component }, { conquest }) =>
        listOf(conductivity[component], conquest, WATT_PER_METRE_KELVIN),
    }),
    conductivity: t.float({
      description: 'The integral up to the last lag, in W/(m·K). It is sound only if `partitions` is ONE.',
      args: componentArg,
      resolve: ({ conductivity }, { component }) => conductivity[component].at(-1)! * WATT_PER_METRE_KELVIN,
    }),
    standardError: t.float({
      nullable: true,
      description: 'Of the MEAN conductivity, from its scatter between the runs; null for one run.',
      resolve: ({ standardError }) => standardError && standardError * WATT_PER_METRE_KELVIN,
    }),
    temperature: t.exposeFloat('temperature', {
      description: 'The T that was used, in K; of several runs, their mean.',
    }),
    volume: t.float({
      description: 'The V that was used, in Å³; of several runs, their mean.',
      resolve: ({ volume }) => toUnit(volume, 'CUBIC_ANGSTROM'),
    }),
    runCount: t.exposeInt('runCount', { description: 'How many runs it averages.' }),
    partitions: t.expose('partitions', {
      type: PartitionsType,
      description:
        "On several, CONQUEST's flux pairs stresses and velocities of different atoms, and κ is wrong. Of several runs, that of the worst.",
    }),
    notes: t.exposeStringList('notes', NOTES_FIELD),
    figure: t.expose('figure', {
      type: FigureType,
      description: 'The autocorrelation above the running conductivity.',
    }),
  }),
});

export const heatFluxArgs = builder.args((t) => ({
  ...windowArg,
  maxLag: t.float({ description: 'Where the integral ends, in fs; a fifth of the window if left out.' }),
  temperature: t.float({ description: "In K, in place of the window's mean." }),
}));

builder.objectField(TrajectoryType, 'heatFlux', (t) =>
  t.field({
    type: HeatFluxType,
    nullable: true,
    description: 'The Green-Kubo thermal conductivity. Null without md.heatflux.',
    args: heatFluxArgs,
    resolve: (handle, args, { conquest }) => handle.trajectory.flux && analyseHeatFlux(conquest, [handle], args),
  }),
);
