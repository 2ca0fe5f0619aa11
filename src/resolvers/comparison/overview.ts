import { hash } from 'node:crypto';
import * as v from 'valibot';
import { comparabilityWarnings } from '../../domain/comparison/comparability.js';
import { onlySetsOutput } from '../../domain/comparison/energy-keys.js';
import {
  differingParameters,
  PARAMETER_ORIGINS,
  type ParameterDifference,
} from '../../domain/comparison/parameter-differences.js';
import { comparisonRows, type ComparisonRow } from '../../domain/comparison/table.js';
import { shortList, type ComparisonWarning } from '../../domain/comparison/warning.js';
import { comparisonTable, parameterCells } from '../../figures/comparison/tables.js';
import { csvOf } from '../../figures/csv.js';
import { defineSummary } from '../analysis/analysis.js';
import { CUBIC_ANGSTROM, EV, EV_PER_ANGSTROM } from '../analysis/measures.js';
import { enumType, flag } from '../analysis/parameter-types.js';
import type { ReportColumn } from '../analysis/report.js';
import { defineResult } from '../analysis/result.js';
import type { RequestContext } from '../context.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { ComparedRuns } from './compared-runs.js';
import { COMPARED_RUNS } from './load-runs.js';
import { COMPARISON_SUBJECT, MILLI_EV_PER_ATOM, runFields } from './subject.js';

interface Overview {
  readonly rows: readonly ComparisonRow[];
  readonly differences: readonly ParameterDifference[];
  readonly warnings: readonly ComparisonWarning[];
}

const makeOverview = defineOperation({
  name: 'comparison.overview',
  inputs: [COMPARED_RUNS],
  args: v.null(),
  output: { name: 'comparison overview' } as Kind<Overview>,
  run: ([runs]) => ({
    rows: comparisonRows(runs),
    differences: differingParameters(runs),
    warnings: comparabilityWarnings(runs),
  }),
});

const overviews = new WeakMap<ComparedRuns, Promise<Overview>>();

const bytesOf = ({ rows, differences, warnings }: Overview): number =>
  rows.length * (400 + 80 * differences.length + 40 * warnings.length);

/** Loading the runs is most of the work, so the fields of one comparison share it, and so do later requests. */
function overviewOf(chosen: ComparedRuns, context: RequestContext): Promise<Overview> {
  if (!overviews.has(chosen)) {
    const runs = chosen.runs.map(({ id, revision, project, name }) => [id, revision, project, name]);
    const compute = (): Promise<Overview> => context.compute(makeOverview([COMPARISON_SUBJECT.recipeOf(chosen)], null));
    overviews.set(
      chosen,
      context.services.cache.get(`overview ${hash('sha256', JSON.stringify(runs))}`, compute, bytesOf),
    );
  }
  return overviews.get(chosen)!;
}

const tableContent = defineOperation({
  name: 'comparison.csv',
  inputs: [COMPARED_RUNS],
  args: v.null(),
  output: CONTENT,
  run:
    ([runs]) =>
    () =>
      csvOf(comparisonTable(comparisonRows(runs), differingParameters(runs))),
});

function csvOfRuns(chosen: ComparedRuns): Download {
  return new Download('comparison.csv', tableContent([COMPARISON_SUBJECT.recipeOf(chosen)], null));
}

const PER_ATOM = { ...EV, symbol: 'eV/atom' };
const ENERGY = { nullable: true, decimals: 6 };
const VOLUME = { nullable: true, decimals: 3, unit: CUBIC_ANGSTROM };

const ROW = defineResult<ComparisonRow>({
  name: 'ComparisonRow',
  help: 'The results of one run.',
  fields: (f) => ({
    ...runFields(f),
    formula: f.text({ nullable: true, help: 'The formula of the final structure.' }),
    status: f.of({ existing: 'RunStatus', textOf: String })({ help: 'How it ended.' }),
    energy: f.number({ ...ENERGY, unit: EV, help: "The run's last." }),
    energyPerAtom: f.number({ ...ENERGY, unit: EV, printed: false, help: 'Ghosts are left out.' }),
    relativeEnergyPerAtom: f.number({
      ...ENERGY,
      label: 'Above lowest',
      unit: PER_ATOM,
      printed: MILLI_EV_PER_ATOM,
      help: 'The energy above the lowest run that has the same reduced formula.',
    }),
    volume: f.number({ ...VOLUME, help: 'Null where `energy` may not be that of the final cell.' }),
    volumePerAtom: f.number({ ...VOLUME, printed: false, help: 'Ghosts are left out.' }),
    bandGap: f.number({ label: 'Gap', nullable: true, decimals: 3, unit: EV, help: "Over the run's own k-points." }),
    bandGapKPoints: f.integer({
      label: 'On k-points',
      nullable: true,
      help: 'The number of k-points over which the gap was found.',
    }),
    totalMoment: f.number({
      label: 'Moment',
      nullable: true,
      decimals: 3,
      unit: 'μB',
      help: 'Up minus down electrons.',
    }),
    maxForce: f.number({ nullable: true, unit: EV_PER_ANGSTROM, printed: false, help: 'The largest component.' }),
  }),
});

const ORIGIN = enumType(
  'ParameterOrigin',
  "GIVEN: set by the input. DEFAULT: CONQUEST's own, as input.log records it. ABSENT: not in a full record of " +
    "the run's settings. UNRECORDED: not in the input, and no full input.log tells the default.",
  PARAMETER_ORIGINS,
);

type NamedDifference = ParameterDifference & { readonly rows: Overview['rows'] };

const DIFFERENCE = defineResult<ParameterDifference>({
  name: 'ParameterDifference',
  help: 'One value for each run.',
  fields: (f) => ({
    key: f.text({ help: 'As the first run that has it spells it.' }),
    values: f.textColumn({ hasGaps: true, help: 'As text. Null where the run has none; `origins` tells why.' }),
    origins: f.of(ORIGIN, 'column')({ help: 'Where each value comes from.' }),
    certain: f.flag({
      help: 'False where the known values agree, so that it differs only if an unrecorded default does.',
    }),
  }),
});

const MAX_SHOWN_LENGTH = 32;

/** A column for each key, after the names of the runs. */
function differenceColumns(differences: readonly NamedDifference[]): ReportColumn[] {
  if (differences.length === 0) return [];
  const names = differences[0].rows.map(({ name }) => name);
  const columns = differences.map((difference) => {
    const { key, values, origins, certain } = difference;
    const texts = parameterCells(difference).map((text, at) => {
      const shown = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH - 1)}…` : text;
      return origins[at] === 'DEFAULT' ? `${shown} (default)` : shown;
    });
    return { name: key, label: certain ? key : `${key} (may differ)`, values, texts };
  });
  const runs = { name: 'name', label: 'Run', values: names, texts: names };
  return [runs, ...columns].map((column) => ({ ...column, unit: '', help: '' }));
}

async function allWarnings(chosen: ComparedRuns, context: RequestContext): Promise<ComparisonWarning[]> {
  return [...chosen.warnings, ...(await overviewOf(chosen, context)).warnings];
}

defineSummary({
  of: { ...COMPARISON_SUBJECT, warningsOf: (chosen, _, context) => allWarnings(chosen, context) },
  name: 'overview',
  group: 'Tables',
  title: 'Results and differences',
  help: 'The results of each run, and the parameters that differ. `compare` gives this if no analysis is chosen.',
  csv: ({ handle }) => csvOfRuns(handle),
  async notes(chosen, _, context) {
    const keys = (await overviewOf(chosen, context)).differences.map(({ key }) => key);
    if (keys.length === 0) return ['No recorded parameter differs.'];
    if (!keys.every(onlySetsOutput)) return [];
    return [`Only keys that change the output differ: ${shortList(keys)}. \`outputKeys\` shows them.`];
  },
  fields: (f) => ({
    rows: f.of(
      ROW,
      'column',
    )({
      help: 'Energies, volumes, gaps and moments: a row for each run.',
      of: async (chosen, _, context) => (await overviewOf(chosen, context)).rows,
    }),
    differingParameters: f.of(
      DIFFERENCE,
      'column',
    )({
      help: 'By key. Defaults count, and `60` equals `60.0`. A key that some runs lack is left out if all the others have it at its default.',
      parameters: {
        outputKeys: flag({
          default: true,
          optionDefault: 'false',
          help: 'Also lists the keys that change only what CONQUEST prints or writes, such as IO.Title.',
        }),
      },
      async of(chosen, { outputKeys }, context) {
        const { rows, differences } = await overviewOf(chosen, context);
        return differences.filter(({ key }) => outputKeys || !onlySetsOutput(key)).map((each) => ({ ...each, rows }));
      },
      columns: differenceColumns,
    }),
    relativeEnergiesPerAtom: f.column({
      unit: EV,
      hasGaps: true,
      isHidden: true,
      help: 'Above the lowest among the runs of the same reduced formula.',
      of: async (chosen, _, context) =>
        (await overviewOf(chosen, context)).rows.map((row) => row.relativeEnergyPerAtom),
    }),
    warnings: f.of(
      { existing: 'ComparisonWarning', textOf: String },
      'column',
    )({
      isHidden: true,
      help: 'Why the energies may not be comparable: other functionals, ion files or settings, or a bad end.',
      of: (chosen, _, context) => allWarnings(chosen, context),
    }),
    csv: f.of({ existing: 'File', textOf: String })({
      isHidden: true,
      help: 'The rows, followed by a column for each differing parameter.',
      of: csvOfRuns,
    }),
  }),
});
