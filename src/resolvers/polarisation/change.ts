import * as v from 'valibot';
import { shortList } from '../../domain/comparison/warning.js';
import { UserError } from '../../domain/errors.js';
import {
  polarisationChange,
  type PolarisationChange,
  type PolarisationPoint,
  type PolarisedRun,
} from '../../domain/polarisation/change.js';
import { polarisationNotes } from '../../domain/polarisation/notes.js';
import { changeFigure } from '../../figures/polarisation/polarisation.js';
import { logResultsOf } from '../../store/runs/log-results.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { ANGSTROM, COULOMB_PER_SQUARE_METRE } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { COMPARISON_SUBJECT, runFields } from '../comparison/subject.js';
import { logResults } from '../energies/stored.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';

const CHANGE: Kind<PolarisationChange> = { name: 'polarisation change' };

async function* polarisedRuns(readers: readonly RunReader[]): AsyncGenerator<PolarisedRun> {
  for (const reader of readers) {
    const { id, name, energy, structureKeys } = reader.run;
    const { polarisation } = (await logResultsOf(reader)).details;
    if (!polarisation) throw new UserError('NOT_AVAILABLE', lackIn(name));
    const final = structureKeys.FINAL ? await reader.structure('FINAL') : null;
    // The final structure of a killed run may be ahead of its log.
    yield { id, name, polarisation, structure: final?.energy === energy ? final : null };
  }
}

function lackIn(name: string): string {
  return `There is no polarisation in the log of ${name}. Set General.CalcPol T.`;
}

/** Each once, with the runs that it is about. */
async function notesOfRuns(readers: readonly RunReader[]): Promise<string[]> {
  const names = new Map<string, string[]>();
  for (const reader of readers) {
    for (const note of polarisationNotes(reader.run, await reader.parameters()))
      names.set(note, [...(names.get(note) ?? []), reader.run.name]);
  }
  return [...names].map(([note, each]) => `${shortList(each)}: ${note}`);
}

const changeOf = defineOperation({
  name: 'comparison.polarisationChange',
  inputs: { each: RUN },
  args: v.null(),
  output: CHANGE,
  async run(readers: readonly RunReader[]) {
    const change = await polarisationChange(polarisedRuns(readers));
    return { ...change, notes: [...(await notesOfRuns(readers)), ...change.notes] };
  },
});

const figureOf = defineOperation({
  name: 'comparison.polarisationChange.figure',
  inputs: [CHANGE],
  args: v.null(),
  output: FIGURE,
  run: ([change]) => changeFigure(change),
});

const VECTOR = { unit: COULOMB_PER_SQUARE_METRE, hasGaps: true, decimals: 6 } as const;

const POINT = defineResult<PolarisationPoint>({
  name: 'PolarisationPoint',
  help: 'One run of the path.',
  fields: (f) => ({
    ...runFields(f),
    distance: f.number({
      unit: ANGSTROM,
      nullable: true,
      decimals: 4,
      help: 'The distance from the first run. Each step adds the move of the atom that moves furthest.',
    }),
    printed: f.vector({ ...VECTOR, help: 'The total, as CONQUEST gives it.' }),
    change: f.vector({ ...VECTOR, help: 'The change since the first run.' }),
  }),
});

defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'polarisation',
  aliases: ['polarization', 'born'],
  field: 'polarisationChange',
  group: 'Energies',
  title: 'Change of polarisation',
  help: 'The change of polarisation along the runs in their order, on one branch, and the Born charge.',
  nullable: false,
  async requires({ runs }, context) {
    for (const run of runs) if (!(await logResults(run, context)).details.polarisation) return lackIn(run.name);
    return true;
  },
  isOffered: ({ runs }) => runs.length > 1,
  result: defineResult<PolarisationChange>({
    name: 'PolarisationChange',
    help: 'Along x, y and z. Null along an axis that not every run computed.',
    hasNotes: true,
    figure: { help: 'The change against the distance that the atoms moved.' },
    fields: (f) => ({
      total: f.vector({
        ...VECTOR,
        label: 'Change',
        help: 'From the first run to the last, each step taken on the nearest branch.',
      }),
      bornCharge: f.vector({
        unit: 'e',
        nullable: true,
        hasGaps: true,
        decimals: 4,
        help: 'Where the n atoms that moved all moved by one vector u: V·ΔP / (n·e·|u|). Else null.',
      }),
      movedAtoms: f.of('Int', 'vector')({ nullable: true, help: 'The numbers of the atoms that moved.' }),
      displacement: f.vector({
        unit: ANGSTROM,
        nullable: true,
        decimals: 6,
        help: 'The vector by which the atoms moved.',
      }),
      points: f.of(POINT, 'column')({ help: 'In the order of the runs.' }),
    }),
  }),
  compute: ({ recipes }, _, context) => context.compute(changeOf(recipes, null)),
  figure: (outcome) => outcome.figureOf(figureOf([changeOf(outcome.handle.recipes, null)], null)),
});
