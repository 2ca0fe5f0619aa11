// The overview, the dispersion and the density of states.

import * as v from 'valibot';
import { norm } from '../../domain/math/vector.js';
import { dispersionOf, type Dispersion, type DispersionPoint } from '../../domain/phonons/dispersion.js';
import type { Displacement } from '../../domain/phonons/displacement-set.js';
import { phononDos, type PhononDos } from '../../domain/phonons/dos.js';
import { meshModes, type MeshModes } from '../../domain/phonons/mesh.js';
import { modesAt, type Mode } from '../../domain/phonons/modes.js';
import { thermalNotes, thermalProperties } from '../../domain/phonons/thermal.js';
import { FREQUENCY_UNITS, type FrequencyUnit } from '../../domain/phonons/units.js';
import { dispersionFigure, phononDosFigure } from '../../figures/phonons/figures.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { ANGSTROM, EV, EV_PER_ANGSTROM } from '../analysis/measures.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { runFields } from '../comparison/subject.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { MODE, symbolOf } from './mode-type.js';
import { mesh, PATH_PARAMETERS, PER_ANGSTROM, smearing, unit } from './parameters.js';
import { OF_PHONONS, PHONONS } from './subject.js';

export const MESH_MODES: Kind<MeshModes> = {
  name: 'phonon mesh',
  sizeOf: ({ frequencies, shares }) => (2 + shares.length) * frequencies.byteLength,
};

export const meshModesOf = defineOperation({
  name: 'phonons.mesh',
  inputs: [PHONONS],
  args: v.object({ mesh: mesh.schema, withShares: v.boolean() }),
  output: MESH_MODES,
  run: ([phonons], args) => meshModes(phonons, args.mesh, args.withShares),
});

interface UsedRun extends Pick<Displacement, 'name' | 'vector'> {
  readonly runId: string;
  readonly atom: number;
  readonly species: string;
}

interface Overview {
  readonly unit: FrequencyUnit;
  readonly formula: string;
  readonly cellCount: number;
  readonly rotationCount: number;
  readonly residualForce: number | null;
  readonly sumRuleError: number;
  readonly zeroPointEnergy: number;
  readonly modes: readonly Mode[];
  readonly displacements: readonly UsedRun[];
  readonly notes: readonly string[];
}

const OVERVIEW_PARAMETERS = { unit, ...PATH_PARAMETERS, mesh, smearing };

const overviewOf = defineOperation({
  name: 'phonons.overview',
  inputs: [PHONONS, MESH_MODES],
  args: schemaOf({ unit }),
  output: { name: 'phonon overview' } as Kind<Overview>,
  run([phonons, onMesh], args) {
    const { symmetry, displacements, numbers, undisplaced } = phonons.set;
    const { modes, notes } = modesAt(phonons, args);
    return {
      unit: args.unit,
      formula: phonons.primitive.formula,
      cellCount: symmetry.cellCount,
      rotationCount: symmetry.operations.length,
      residualForce: undisplaced?.maxForce ?? null,
      sumRuleError: phonons.sumRuleError * FREQUENCY_UNITS[args.unit].factor,
      zeroPointEnergy: thermalProperties(onMesh, 0).zeroPointEnergy,
      modes,
      displacements: displacements.map(({ id, name, row, vector }) => {
        const species = symmetry.supercell.atom(row + 1).species.label;
        return { runId: id, name, vector, atom: numbers[row], species };
      }),
      notes: [...notes, ...thermalNotes(onMesh)],
    };
  },
});

const overviewFigureOf = defineOperation({
  name: 'phonons.overview.figure',
  inputs: [PHONONS],
  args: schemaOf(OVERVIEW_PARAMETERS),
  output: FIGURE,
  run([phonons], args) {
    const hasParts = new Set(phonons.primitive.speciesIndices).size > 1;
    const dos = phononDos(meshModes(phonons, args.mesh, hasParts), args.unit, args.smearing);
    return phonons.isMolecule ? phononDosFigure(dos) : dispersionFigure(dispersionOf(phonons, args), dos);
  },
});

const USED_RUN = defineResult<UsedRun>({
  name: 'PhononDisplacement',
  help: 'A run, and the atom that it moves.',
  fields: (f) => ({
    ...runFields(f),
    atom: f.integer({ help: 'Its number in the run.' }),
    species: f.text({ help: 'Its label.' }),
    vector: f.vector({ label: 'Displacement', unit: ANGSTROM, decimals: 4, help: 'Cartesian.' }),
    length: f.number({ unit: ANGSTROM, decimals: 4, help: 'Of the vector.', of: ({ vector }) => norm(vector) }),
  }),
});

defineAnalysis({
  ...OF_PHONONS,
  name: 'phonons',
  field: 'overview',
  page: 'Dispersion',
  title: 'Phonons',
  help: 'Phonons, or the vibrations of a molecule, from runs that each displace one atom of one structure.',
  parameters: OVERVIEW_PARAMETERS,
  result: defineResult<Overview>({
    name: 'PhononOverview',
    help: 'What the runs were taken for, and the main results.',
    hasNotes: true,
    figure: { help: 'The dispersion beside the density of states. For a molecule, only the density of states.' },
    fields: (f) => ({
      formula: f.text({ label: 'Primitive cell', help: 'The formula of the primitive cell, or of the molecule.' }),
      cellCount: f.integer({ label: 'Cells in the supercell', help: 'How many primitive cells each run has.' }),
      rotationCount: f.integer({
        label: 'Symmetry operations',
        help: 'Those that the supercell keeps, without translations.',
      }),
      residualForce: f.number({
        unit: EV_PER_ANGSTROM,
        nullable: true,
        decimals: 5,
        help: 'The largest force component of the undisplaced run. Null without that run.',
      }),
      sumRuleError: f.number({
        label: 'Sum rule broken by',
        unit: symbolOf,
        decimals: 3,
        help: 'The largest acoustic frequency at Γ before the sum rule is imposed, in `unit`. Negative if imaginary.',
      }),
      zeroPointEnergy: f.number({ label: 'Zero-point energy', unit: EV, decimals: 5, help: 'Of one primitive cell.' }),
      modes: f.of(MODE, 'column')({ help: 'At Γ.' }),
      displacements: f.of(USED_RUN, 'column')({ help: 'The displaced runs that are used, by atom.' }),
    }),
  }),
  compute: ({ recipe }, args, context) =>
    context.compute(
      overviewOf([recipe, meshModesOf([recipe], { mesh: args.mesh, withShares: false })], { unit: args.unit }),
    ),
  figure: (outcome) => outcome.figureOf(overviewFigureOf([outcome.handle.recipe], outcome.args)),
});

const POINT = defineResult<DispersionPoint>({
  name: 'PhononPathPoint',
  help: 'A q-point of a path. A corner stands twice, since frequencies can jump there.',
  fields: (f) => ({
    distance: f.number({ unit: PER_ANGSTROM, decimals: 4, help: 'Along the path.' }),
    label: f.text({ nullable: true, help: 'Of a corner.' }),
    q: f.vector({ label: 'q', unit: PER_ANGSTROM, decimals: 4, help: 'Cartesian, with its 2π.' }),
    frequencies: f.vector({ decimals: 3, help: 'Ascending, in `unit`. An imaginary one is negative.' }),
  }),
});

defineAnalysis({
  ...OF_PHONONS,
  name: 'phonon-dispersion',
  field: 'dispersion',
  title: 'Phonon dispersion',
  help: "Phonon frequencies along a path through the primitive cell's zone.",
  isOffered: () => false,
  parameters: { unit, ...PATH_PARAMETERS },
  result: defineResult<Dispersion>({
    name: 'PhononDispersion',
    help: 'Frequencies along a path.',
    hasNotes: true,
    figure: { help: 'A line for each branch.' },
    fields: (f) => ({
      path: f.text({ help: 'Its corners, with | at a break.' }),
      unit: f.text({ help: 'The symbol of the unit of the frequencies.', of: symbolOf }),
      points: f.of(POINT, 'column')({ help: 'In the order of the path.', of: ({ lines }) => lines.flat() }),
    }),
  }),
  run: dispersionOf,
  draw: (dispersion) => dispersionFigure(dispersion),
});

const PROJECTION = defineResult<PhononDos['projections'][number]>({
  name: 'PhononDosProjection',
  help: 'The part of the density of states in which one species moves.',
  fields: (f) => ({
    species: f.text({ help: 'Its label.' }),
    values: f.column({ help: 'At each frequency. Those of all species sum to the total.' }),
  }),
});

defineAnalysis({
  ...OF_PHONONS,
  name: 'phonon-dos',
  field: 'dos',
  page: 'Density of states',
  title: 'Phonon density of states',
  help: 'The phonon density of states, in total and for each species.',
  parameters: { unit, mesh, smearing },
  result: defineResult<PhononDos>({
    name: 'PhononDos',
    help: 'States per `unit` and primitive cell.',
    hasNotes: true,
    figure: { help: 'The total, and a line for each species.' },
    fields: (f) => ({
      mesh: f.of('Int', 'vector')({ help: 'The q-points along each reciprocal vector.' }),
      smearing: f.number({ unit: symbolOf, help: "The standard deviation of each mode's Gaussian, in `unit`." }),
      frequencies: f.column({ label: 'Frequency', unit: symbolOf, help: 'Evenly spaced, in `unit`.' }),
      total: f.column({ unit: (dos) => `states/${symbolOf(dos)}`, decimals: 5, help: 'At each frequency.' }),
      projections: f.of(PROJECTION, 'column')({ isHidden: true, help: 'For each species.' }),
    }),
  }),
  run: (phonons, args) => phononDos(meshModes(phonons, args.mesh, true), args.unit, args.smearing),
  draw: phononDosFigure,
});
