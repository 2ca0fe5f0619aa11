import {
  MAGNETIC_ORDERS,
  magneticOrders,
  type MagneticOrders,
  type MagneticState,
} from '../../domain/comparison/magnetic-orders.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { EV } from '../analysis/measures.js';
import { enumType } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { finalStructures } from './final-structures.js';
import { formsStudy } from './studies.js';
import { COMPARISON_SUBJECT, MILLI_EV, runFields } from './subject.js';

const ORDER = enumType('MagneticOrder', "From the signs and sizes of the atoms' moments.", MAGNETIC_ORDERS);
const MOMENT = { unit: 'μB', nullable: true, decimals: 3 };

const STATE = defineResult<MagneticState>({
  name: 'MagneticState',
  help: 'One run, for one formula unit.',
  fields: (f) => ({
    ...runFields(f),
    order: f.of(ORDER)({ nullable: true, help: "What it ended in. Null if it did not write the atoms' moments." }),
    energyAboveLowest: f.number({
      label: 'Above lowest',
      unit: EV,
      decimals: 6,
      printed: MILLI_EV,
      help: 'Of these runs.',
    }),
    totalMoment: f.number({ ...MOMENT, help: 'Up minus down electrons.' }),
    absoluteMoment: f.number({ ...MOMENT, help: "The sum of the sizes of the atoms' moments." }),
  }),
});

defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'magnetic-orders',
  group: 'Stability',
  title: 'Magnetic orders',
  help: 'The runs of one substance by energy, with the magnetic order that each ended in.',
  isOffered: (chosen, context) => formsStudy(chosen, 'MAGNETIC_ORDERS', context),
  result: defineResult<MagneticOrders>({
    name: 'MagneticOrders',
    help: 'Energies and moments are for one formula unit.',
    warnings: 'Of the runs, but for their spins, which are meant to differ.',
    fields: (f) => ({
      formula: f.text({ label: 'For each', help: 'The formula unit.' }),
      states: f.of(STATE, 'column')({ help: 'The lowest first.' }),
    }),
  }),
  run: (runs, _, context) => magneticOrders(runs, finalStructures(context)),
});
