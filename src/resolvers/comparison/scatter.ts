import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { canonicalValue, numericValue } from '../../domain/run/parameters.js';
import { toUnit } from '../../domain/units.js';
import { scatterFigure, type Quantity } from '../../figures/comparison/scatter.js';
import { findResult, RESULTS, type ResultDefinition } from '../../store/summaries/results.js';
import { defineFigure, defineSubject } from '../analysis/analysis.js';
import { text } from '../analysis/parameter-types.js';
import type { RequestContext } from '../context.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import type { ComparedRuns } from './compared-runs.js';
import { COMPARISON_SUBJECT } from './subject.js';

const READERS: Kind<readonly RunReader[]> = { name: 'listed runs' };

const readersOf = defineOperation({
  name: 'comparison.readers',
  inputs: { each: RUN },
  args: v.null(),
  output: READERS,
  run: (readers: readonly RunReader[]) => readers,
});

/** Any runs, which need not be comparable. No structure is loaded. */
const LISTED_RUNS = defineSubject({
  type: COMPARISON_SUBJECT.type,
  name: COMPARISON_SUBJECT.name,
  kind: READERS,
  from: 'runs',
  parameters: {},
  open: (runs, args, context) => COMPARISON_SUBJECT.open(runs, args, context),
  recipeOf: ({ recipes }: ComparedRuns) => readersOf(recipes, null),
  stemOf: () => '',
  warningsOf: ({ warnings }) => warnings,
});

function resultCalled(name: string): ResultDefinition | undefined {
  return findResult(name) ?? RESULTS.find(({ label }) => label.toLowerCase() === name.trim().toLowerCase());
}

/** A result, or else the parameter with that key. */
async function quantityOf(name: string, readers: readonly RunReader[]): Promise<Quantity> {
  const result = resultCalled(name);
  if (result) {
    const conversion = result.unit?.conversion;
    const values = readers.map(async (reader) => {
      const { number = null, text = null } = (await reader.results()).find((each) => each.name === result.name) ?? {};
      return (conversion ? toUnit(number, conversion) : number) ?? text;
    });
    return { label: result.label, unit: result.unit?.shown, values: await Promise.all(values) };
  }
  const found = await Promise.all(readers.map(async (reader) => (await reader.parameters()).get(name)));
  const label = found.find(Boolean)?.key;
  if (!label) {
    const results = RESULTS.map((each) => each.name).join(', ');
    throw badInput(`"${name}" is neither a parameter of these runs nor a result. The results are ${results}.`);
  }
  return {
    label,
    values: found.map((each) => (each ? (numericValue(each.value) ?? canonicalValue(each.value)) : null)),
  };
}

async function notesOf({ runs }: ComparedRuns, names: readonly string[], context: RequestContext): Promise<string[]> {
  const readers = await Promise.all(runs.map(({ id }) => context.reader(id)));
  const quantities = await Promise.all(names.map((name) => quantityOf(name, readers)));
  const lacking = runs.filter((_, at) => quantities.some(({ values }) => values[at] === null)).length;
  const hasEnergy = names.some((name) => ['energy', 'energyPerAtom'].includes(resultCalled(name)?.name ?? ''));
  const functionals = new Set(runs.flatMap(({ functional }) => functional ?? []));
  return [
    ...(lacking > 0 ? [`Left out for lack of one of the two values: ${lacking} of ${runs.length} runs.`] : []),
    ...(hasEnergy && functionals.size > 1
      ? ['The runs have different functionals, whose energies cannot be compared.']
      : []),
  ];
}

const QUANTITY = { placeholder: 'name', suggest: () => RESULTS.map(({ name }) => name) };

defineFigure({
  of: LISTED_RUNS,
  name: 'scatter',
  title: 'Scatter plot',
  help: 'One result or parameter of the runs against another.',
  group: 'Tables',
  page: 'Scatter plot',
  parameters: {
    y: text({
      ...QUANTITY,
      required: true,
      option: 'scatter',
      label: 'Plot',
      help: 'The name of a result, like `bandGap`, or the key of a parameter.',
      start: () => 'energyPerAtom',
    }),
    x: text({
      ...QUANTITY,
      default: 'volume',
      option: 'against',
      label: 'Against',
      help: 'Likewise, along the horizontal axis.',
    }),
  },
  notes: (handle, { x, y }, context) => notesOf(handle, [x, y], context),
  async draw(readers, { x, y }) {
    const runs = readers.map(({ run }) => run);
    return scatterFigure(runs, await quantityOf(x, readers), await quantityOf(y, readers));
  },
});
