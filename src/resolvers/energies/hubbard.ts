import type { HubbardShell, OccupationMatrix } from '../../domain/run/log-details.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { EV } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { logResults, needsDetail } from './stored.js';

interface Hubbard {
  readonly energy: number | null;
  readonly shells: readonly HubbardShell[];
  readonly occupations: readonly OccupationMatrix[];
  readonly notes: readonly string[];
}

function rowsOf({ values }: OccupationMatrix): (number | null)[][] {
  const size = Math.round(Math.sqrt(values.length));
  return Array.from({ length: size }, (_, row) => values.slice(row * size, (row + 1) * size));
}

const SHELL = defineResult<HubbardShell>({
  name: 'HubbardShell',
  help: 'A shell that has a U.',
  fields: (f) => ({
    species: f.integer({ help: 'Counted from 1.' }),
    label: f.text({ help: "The species' label." }),
    n: f.integer({ label: 'n', help: 'The principal quantum number.' }),
    l: f.integer({ label: 'l', help: 'The angular momentum.' }),
    zeta: f.integer({ help: 'Which radial function of the shell is the projector.' }),
    u: f.number({
      unit: EV,
      decimals: 3,
      nullable: true,
      help: 'The value of U. Without the input file, its rounding error is up to 0.014 eV.',
    }),
  }),
});

const MATRIX = defineResult<OccupationMatrix>({
  name: 'OccupationMatrix',
  help: 'The occupation matrix of one atom and spin, with the three decimals of the log.',
  fields: (f) => ({
    atom: f.integer({ help: 'Counted from 1.' }),
    spin: f.integer({ help: '1 is up and 2 is down.' }),
    trace: f.number({
      decimals: 3,
      nullable: true,
      help: 'The sum of the diagonal.',
      of: (matrix) => rowsOf(matrix).reduce((sum, row, at) => sum + (row[at] ?? NaN), 0),
    }),
    values: f.vector({ isHidden: true, hasGaps: true, help: 'Row by row, with m from −l to l.' }),
    m: f.integerColumn({
      label: 'm',
      help: 'The m of each row.',
      of: (matrix) => rowsOf(matrix).map((row, at) => at - (row.length - 1) / 2),
    }),
    rows: f.textColumn({
      label: 'Row',
      help: 'The matrix as text, for reading.',
      of: (matrix) => rowsOf(matrix).map((row) => row.map((value) => (value?.toFixed(3) ?? '-').padStart(6)).join(' ')),
    }),
  }),
});

defineAnalysis({
  of: RUN_SUBJECT,
  name: 'hubbard',
  group: 'Energies',
  page: 'DFT+U',
  title: 'DFT+U',
  help: 'The values of U, and the last occupation matrix of each atom that has one.',
  requires: needsDetail(
    'hubbardShells',
    'The log has no values of U. They come with DM.DFTplusU T, from CONQUEST 1.6.',
  ),
  result: defineResult<Hubbard>({
    name: 'Hubbard',
    help: 'The DFT+U correction of the last state.',
    hasNotes: true,
    fields: (f) => ({
      energy: f.number({
        unit: EV,
        decimals: 6,
        nullable: true,
        help: "The correction, which the run's energy includes.",
      }),
      shells: f.of(SHELL, 'column')({ help: 'In the order of the input.' }),
      occupations: f.of(MATRIX, 'column')({ help: 'Empty where the log prints none.' }),
    }),
  }),
  async compute(run, _, context) {
    const { terms, hubbardShells = [], occupations = [] } = (await logResults(run, context)).details;
    const notes = occupations.length > 0 ? [] : ['The log has no occupation matrices for the last state.'];
    return { energy: terms?.HUBBARD ?? null, shells: hubbardShells, occupations, notes };
  },
});
