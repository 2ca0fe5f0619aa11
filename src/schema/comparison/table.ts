import { PARAMETER_ORIGINS, type ParameterDifference } from '../../domain/comparison/parameter-differences.js';
import { relativeEnergiesPerAtom, type ComparisonRow } from '../../domain/comparison/table.js';
import { toUnit, type Unit } from '../../domain/units.js';
import { Comparison } from '../../resolvers/comparison/comparison.js';
import { builder } from '../builder.js';
import { FileType } from '../file.js';
import { ComparisonType } from './comparison.js';
import { ComparisonWarningType, RUN_FIELD } from './warning.js';

type Quantity = Exclude<keyof ComparisonRow, 'runId' | 'name' | 'status' | 'formula'>;

function quantity(
  key: Quantity,
  unit: Unit,
  description: string,
): { nullable: true; description: string; resolve: (row: ComparisonRow) => number | null } {
  return { nullable: true, description, resolve: (row) => toUnit(row[key], unit) };
}

const ComparisonRowType = builder.objectRef<ComparisonRow>('ComparisonRow').implement({
  description: 'The results of one run.',
  fields: (t) => ({
    run: t.field(RUN_FIELD),
    energy: t.float(quantity('energy', 'EV', "The run's last, in eV.")),
    energyPerAtom: t.float(quantity('energyPerAtom', 'EV', 'In eV, ghosts left out.')),
    relativeEnergyPerAtom: t.float(
      quantity('relativeEnergyPerAtom', 'EV', 'In eV above the lowest of its reduced formula.'),
    ),
    volume: t.float(
      quantity('volume', 'CUBIC_ANGSTROM', 'In Å³. Null where `energy` may not be that of the final cell.'),
    ),
    volumePerAtom: t.float(quantity('volumePerAtom', 'CUBIC_ANGSTROM', 'In Å³, ghosts left out.')),
    bandGap: t.float(quantity('bandGap', 'EV', "In eV, over the run's own k-points.")),
    bandGapKPoints: t.exposeInt('bandGapKPoints', { nullable: true, description: 'How many those are.' }),
    maxForce: t.float(quantity('maxForce', 'EV_PER_ANGSTROM', 'The largest component, in eV/Å.')),
    totalMoment: t.exposeFloat('totalMoment', { nullable: true, description: 'Up minus down electrons, in μB.' }),
  }),
});

const ParameterOrigin = builder.enumType('ParameterOrigin', {
  values: PARAMETER_ORIGINS,
  description:
    "GIVEN: set by the input. DEFAULT: CONQUEST's own, as input.log records it. ABSENT: not in a full record of " +
    "the run's settings. UNRECORDED: not in the input, and no full input.log tells the default.",
});

const ParameterDifferenceType = builder.objectRef<ParameterDifference>('ParameterDifference').implement({
  description: 'One value for each run.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'As the first run that has it spells it.' }),
    values: t.exposeStringList('values', {
      nullable: { list: false, items: true },
      description: 'As text. Null where the run has none; `origins` tells why.',
    }),
    origins: t.expose('origins', { type: [ParameterOrigin], description: 'Where each value comes from.' }),
    certain: t.exposeBoolean('certain', {
      description: 'False where the known values agree, so that it differs only if an unrecorded default does.',
    }),
  }),
});

builder.objectFields(ComparisonType, (t) => ({
  rows: t.field({
    type: [ComparisonRowType],
    description: 'Energies, volumes, gaps and moments: a row for each run.',
    resolve: (chosen, _, { conquest }) => new Comparison(conquest, chosen).rows(),
  }),
  csv: t.field({
    type: FileType,
    description: 'The rows, followed by a column for each differing parameter.',
    resolve: (chosen, _, { conquest }) => new Comparison(conquest, chosen).csv(),
  }),
  relativeEnergiesPerAtom: t.floatList({
    nullable: { list: false, items: true },
    description: 'Above the lowest among the runs of the same reduced formula, in eV.',
    resolve: ({ runs }) => relativeEnergiesPerAtom(runs).map((energy) => toUnit(energy, 'EV')),
  }),
  differingParameters: t.field({
    type: [ParameterDifferenceType],
    description:
      'By key. Defaults count, and `60` equals `60.0`. A key that some runs lack is left out if all the others ' +
      'have it at its default.',
    resolve: (chosen, _, { conquest }) => new Comparison(conquest, chosen).differingParameters(),
  }),
  warnings: t.field({
    type: [ComparisonWarningType],
    description: 'Why the energies may not be comparable: other functionals, ion files or settings, or a bad end.',
    resolve: (chosen, _, { conquest }) => new Comparison(conquest, chosen).warnings(),
  }),
}));
