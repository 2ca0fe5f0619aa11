import type { Constraint } from '../../domain/run/log-details.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { EV } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { logResults, needsDetail } from './stored.js';

interface BeckeCharges {
  readonly atoms: readonly number[];
  readonly elements: readonly (string | null)[];
  readonly electrons: Float64Array;
  readonly charges: Float64Array;
  readonly moments: Float64Array | null;
}

defineAnalysis({
  of: RUN_SUBJECT,
  name: 'becke',
  field: 'beckeCharges',
  group: 'Energies',
  page: 'Becke charges',
  title: 'Becke charges',
  help: "The electrons of each atom by Becke's weights, as the log last prints them.",
  requires: needsDetail(
    'beckeElectrons',
    'The log has no Becke charges. CONQUEST prints them with SC.BeckeWeights T or constrained DFT, and IO.Iprint_SC 3.',
  ),
  result: defineResult<BeckeCharges>({
    name: 'BeckeCharges',
    help: 'In the order of the atoms.',
    fields: (f) => ({
      atoms: f.integerColumn({ label: 'Atom', help: 'Counted from 1.' }),
      elements: f.textColumn({ label: 'Element', hasGaps: true, help: 'Null where it is not known.' }),
      electrons: f.column({ hasGaps: true, help: 'Valence electrons.' }),
      charges: f.column({ label: 'Charge', unit: 'e', hasGaps: true, help: "The ion's charge minus the electrons." }),
      moments: f.column({
        label: 'Moment',
        unit: 'μB',
        nullable: true,
        hasGaps: true,
        help: 'Up minus down. Null without spin.',
      }),
    }),
  }),
  async compute(run, _, context) {
    const lists = (await logResults(run, context)).details.beckeElectrons!;
    const [first, second] = [lists[0], lists.at(1)];
    const hasAtoms = run.atomCount === first.length && run.structureKeys.FINAL;
    const structure = hasAtoms ? await (await context.reader(run.id)).structure('FINAL') : null;
    const species = Array.from(first, (_, at) => structure?.species[structure.speciesIndices[at]]);
    const electrons = second ? first.map((up, at) => up + second[at]) : first;
    return {
      atoms: species.map((_, at) => at + 1),
      elements: species.map((each) => each?.element ?? null),
      electrons,
      charges: electrons.map((count, at) => (species[at]?.isGhost ? 0 : (species[at]?.valenceCharge ?? NaN)) - count),
      moments: second ? first.map((up, at) => up - second[at]) : null,
    };
  },
});

const GROUP = defineResult<Constraint & { readonly group: number }>({
  name: 'ConstrainedGroup',
  help: 'One group of atoms.',
  fields: (f) => ({
    group: f.integer({ help: 'Counted from 1.' }),
    atoms: f.of('Int', 'vector')({ help: 'Their numbers. The log lists them from IO.Iprint_SC 2.' }),
    target: f.number({ nullable: true, help: 'In electrons, as the input gives it.' }),
    multiplier: f.number({
      unit: EV,
      nullable: true,
      help: 'The potential that enforces the constraint, per electron.',
    }),
    residual: f.number({ nullable: true, help: 'The number of electrons that was reached, minus the target.' }),
  }),
});

defineAnalysis({
  of: RUN_SUBJECT,
  name: 'constraints',
  group: 'Energies',
  page: 'Constrained DFT',
  title: 'Constrained DFT',
  help: 'The groups of constrained DFT, with their targets and Lagrange multipliers.',
  requires: needsDetail('constraints', 'The log has no constraints. They come with cDFT.Perform_cDFT T.'),
  result: defineResult<{ groups: readonly Constraint[]; notes: readonly string[] }>({
    name: 'Constraints',
    help: 'The constraints of the last state.',
    hasNotes: true,
    fields: (f) => ({
      groups: f.of(
        GROUP,
        'column',
      )({
        help: 'In the order of the input.',
        of: ({ groups }) => groups.map((each, at) => ({ ...each, group: at + 1 })),
      }),
    }),
  }),
  async compute(run, _, context) {
    const groups = (await logResults(run, context)).details.constraints!;
    const parameters = await (await context.reader(run.id)).parameters();
    const notes = [
      groups[0].multiplier === null && 'The log has no multipliers. Set IO.Iprint_SC to 3.',
      parameters.number('cDFT.Type') === 2 &&
        "The first row shows the constraint, which is on the first group's electrons minus the second group's.",
      run.spinPolarised === true &&
        'CONQUEST 1.4 subtracts the target once for each spin, so a spin-polarised run reaches twice the target.',
    ];
    return { groups, notes: notes.filter((note) => note !== false) };
  },
});
