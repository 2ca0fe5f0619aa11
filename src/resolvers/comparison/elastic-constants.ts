import type { ElasticConstant, ElasticConstants, ElasticPoint } from '../../domain/elasticity/elastic-constants.js';
import type { Moduli } from '../../domain/elasticity/moduli.js';
import { elasticConstantsFigure } from '../../figures/comparison/elastic-constants.js';
import { loadMoyo } from '../../formats/structure/moyo.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { GPA } from '../analysis/measures.js';
import { flag } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { finalStructures, oneOfTheRuns } from './final-structures.js';
import { formsStudy } from './studies.js';
import { COMPARISON_SUBJECT, runFields } from './subject.js';

const MODULUS = { unit: GPA, decimals: 2 };
const STRESS = { unit: GPA, decimals: 3, hasGaps: true };

const CONSTANT = defineResult<ElasticConstant>({
  name: 'ElasticConstant',
  help: "In Voigt's notation: 1 to 6 stand for xx, yy, zz, yz, xz and xy.",
  fields: (f) => ({
    name: f.text({ label: 'Constant', help: 'Like `C11`.' }),
    value: f.number({ ...MODULUS, nullable: true, help: 'Null where the strains leave it open.' }),
    standardError: f.number({ ...MODULUS, nullable: true, help: 'From the scatter about the fit alone.' }),
    equals: f.of('String', 'vector')({ help: 'The constants that symmetry makes equal to it.' }),
  }),
});

const MODULI = defineResult<Moduli>({
  name: 'PolycrystalModuli',
  help: "Hill's means of Voigt's and Reuss's bounds.",
  fields: (f) => ({
    bulkModulus: f.number({ ...MODULUS, help: 'K.' }),
    shearModulus: f.number({ ...MODULUS, help: 'G.' }),
    youngModulus: f.number({ ...MODULUS, label: 'Tensile modulus', help: "Young's: 9KG / (3K + G)." }),
    poissonRatio: f.number({ decimals: 3, label: 'ν', help: "Poisson's: (3K − 2G) / (6K + 2G)." }),
  }),
});

const POINT = defineResult<ElasticPoint>({
  name: 'ElasticPoint',
  help: "One run. Each list is in Voigt's order, along x, y and z of the unstrained cell.",
  fields: (f) => ({
    ...runFields(f),
    strain: f.vector({ help: 'Shears are engineering strains.' }),
    stress: f.vector({ ...STRESS, help: 'Negative under compression. Null where it was not computed.' }),
    fitted: f.vector({ ...STRESS, help: 'The stress that the fit gives.' }),
  }),
});

const openIn = ({ constants }: ElasticConstants): string[] =>
  constants.filter(({ value }) => value === null).map(({ name }) => name);

function notesOf(result: ElasticConstants): string[] {
  const open = openIn(result);
  if (open.length === 0) return [];
  const advice =
    result.crystalSystem === 'cubic' && open.join() === 'C44'
      ? 'For C44, strain the cell that is turned by 45° about z: its vectors are a + b, b − a and c.'
      : 'A constant with an index of 4, 5 or 6 needs a shear or its stress, and the others a strain along each axis.';
  return [`These strains leave ${open.join(', ')} open. ${advice}`];
}

defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'elastic',
  field: 'elasticConstants',
  group: 'Fits',
  page: 'Elastic constants',
  title: 'Elastic constants',
  help: 'A fit of stress against strain, with the errors of the constants and those that are left open.',
  parameters: {
    unstrained: oneOfTheRuns(
      'The run that strains are measured from. If left out, they are measured from the median cell.',
    ),
    symmetry: flag({ default: true, help: "Holds the constants to the crystal's symmetry." }),
  },
  isOffered: (chosen, context) => formsStudy(chosen, 'STRAINS', context),
  result: defineResult<ElasticConstants>({
    name: 'ElasticConstants',
    help: 'Stress-strain coefficients about the unstrained cell, in GPa.',
    hasNotes: true,
    warnings: 'Of the fit, such as a cell under stress or atoms that are not relaxed, and of the runs in it.',
    figure: { help: 'For each direction of strain, the stresses and the fit.' },
    fields: (f) => ({
      crystalSystem: f.text({ nullable: true, help: 'Of the unstrained cell. Null where symmetry was not used.' }),
      axes: f.text({
        help: 'What the constants are along.',
        of: ({ isRotated }) => (isRotated ? "the edges of the crystal's cube" : 'x, y and z of the cell'),
      }),
      constants: f.of(CONSTANT, 'column')({ help: 'Without those that symmetry makes 0.' }),
      open: f.of(
        'String',
        'vector',
      )({ isHidden: true, help: 'The names of those that the strains leave open.', of: openIn }),
      matrix: f.vector({
        ...MODULUS,
        isHidden: true,
        hasGaps: true,
        help: 'All 36, row by row. Null for an open one.',
        of: ({ matrix }) => matrix.flat(),
      }),
      bulkModulus: f.number({
        ...MODULUS,
        nullable: true,
        help: "Under the same strain in all directions, which is Voigt's bound.",
        of: ({ bulkModulus }) => bulkModulus?.value,
        error: ({ bulkModulus }) => bulkModulus?.standardError,
      }),
      polycrystal: f.of(MODULI)({
        nullable: true,
        help: 'Null unless every constant is known and the crystal is stable.',
      }),
      unstrainedStress: f.vector({ ...STRESS, help: "From the fit, in Voigt's order." }),
      rmsResidual: f.number({ label: 'RMS residual', unit: GPA, decimals: 4, help: 'Of the stresses about the fit.' }),
      points: f.of(POINT, 'column')({ isHidden: true, help: 'In the order of the runs.' }),
    }),
  }),
  async run(runs, { unstrained, symmetry }, context) {
    const { elasticConstants } = await import('../../domain/elasticity/elastic-constants.js');
    const result = await elasticConstants(runs, finalStructures(context), {
      unstrained,
      finder: symmetry ? loadMoyo() : null,
    });
    return { ...result, notes: notesOf(result) };
  },
  draw: elasticConstantsFigure,
});
