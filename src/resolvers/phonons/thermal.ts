import { meshModes } from '../../domain/phonons/mesh.js';
import { thermalNotes, thermalProperties, type ThermalProperties } from '../../domain/phonons/thermal.js';
import { JOULE_PER_MOLE_PER_HARTREE } from '../../domain/phonons/units.js';
import { thermalFigure } from '../../figures/phonons/figures.js';
import { defineAnalysis } from '../analysis/analysis.js';
import type { Measure } from '../analysis/measures.js';
import { number } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineResult, type FieldDeclared } from '../analysis/result.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { mesh } from './parameters.js';
import { MESH_MODES, meshModesOf } from './spectrum.js';
import { OF_PHONONS } from './subject.js';

const KILOJOULE_PER_MOLE: Measure = { symbol: 'kJ/mol', factor: JOULE_PER_MOLE_PER_HARTREE / 1000 };
const JOULE_PER_KELVIN_MOLE: Measure = { symbol: 'J/(K·mol)', factor: JOULE_PER_MOLE_PER_HARTREE };
const STEPS = 100;

const QUANTITIES = {
  temperature: { unit: 'K', help: 'The temperature.' },
  freeEnergy: { unit: KILOJOULE_PER_MOLE, decimals: 4, help: "Helmholtz's, with the zero-point energy." },
  internalEnergy: { unit: KILOJOULE_PER_MOLE, decimals: 4, help: 'With the zero-point energy.' },
  entropy: { unit: JOULE_PER_KELVIN_MOLE, decimals: 4, help: 'Of the vibrations.' },
  heatCapacity: { unit: JOULE_PER_KELVIN_MOLE, decimals: 4, help: 'At constant volume.' },
} satisfies Record<string, FieldDeclared<unknown>>;

const NAMES = Object.keys(QUANTITIES) as (keyof typeof QUANTITIES)[];
const ZERO_POINT = { label: 'Zero-point energy', unit: KILOJOULE_PER_MOLE, decimals: 4, help: 'The energy at 0 K.' };
const THERMAL = { ...OF_PHONONS, name: 'phonon-thermal', page: 'Thermal properties' } as const;
const HELP = 'Of harmonic vibrations, per mole of primitive cells. The energy of the electrons is not in them.';

interface ThermalCurves {
  readonly mesh: readonly number[];
  readonly rows: readonly ThermalProperties[];
  readonly notes: readonly string[];
}

defineAnalysis({
  ...THERMAL,
  field: 'thermalCurves',
  title: 'Thermal properties',
  help: 'The free energy, entropy and heat capacity of the phonons, against temperature.',
  parameters: {
    maxTemperature: number({ unit: 'K', default: 1000, above: 0, help: `The last of ${STEPS} steps from 0.` }),
    mesh,
  },
  result: defineResult<ThermalCurves>({
    name: 'ThermalCurves',
    help: HELP,
    hasNotes: true,
    figure: { help: 'The energies, beside the entropy and the heat capacity.' },
    fields: (f) => ({
      mesh: f.of('Int', 'vector')({ help: 'The q-points along each reciprocal vector.' }),
      zeroPointEnergy: f.number({ ...ZERO_POINT, of: ({ rows }) => rows[0].zeroPointEnergy }),
      ...Object.fromEntries(
        NAMES.map((name) => [name, f.column({ ...QUANTITIES[name], of: ({ rows }) => rows.map((row) => row[name]) })]),
      ),
    }),
  }),
  run(phonons, args) {
    const modes = meshModes(phonons, args.mesh);
    const rows = Array.from({ length: STEPS + 1 }, (_, at) =>
      thermalProperties(modes, (args.maxTemperature * at) / STEPS),
    );
    return { mesh: modes.mesh, rows, notes: thermalNotes(modes) };
  },
  kind: { name: 'thermal curves', sizeOf: () => 100 * STEPS },
  draw: ({ rows }) => thermalFigure(rows),
});

const temperature = number({ unit: 'K', required: true, min: 0, help: 'One temperature.' });

const thermalOf = defineOperation({
  name: 'phonons.thermal',
  inputs: [MESH_MODES],
  args: schemaOf({ temperature }),
  output: { name: 'thermal properties' } as Kind<ThermalProperties>,
  run: ([modes], args) => ({ ...thermalProperties(modes, args.temperature), notes: thermalNotes(modes) }),
});

defineAnalysis({
  ...THERMAL,
  field: 'thermal',
  title: 'Thermal properties at one temperature',
  help: 'The free energy, entropy and heat capacity of the phonons at one temperature.',
  parameters: { temperature, mesh },
  result: defineResult<ThermalProperties>({
    name: 'ThermalProperties',
    help: HELP,
    hasNotes: true,
    fields: (f) => ({
      ...Object.fromEntries(NAMES.map((name) => [name, f.number(QUANTITIES[name])])),
      zeroPointEnergy: f.number(ZERO_POINT),
    }),
  }),
  compute: ({ recipe }, args, context) =>
    context.compute(
      thermalOf([meshModesOf([recipe], { mesh: args.mesh, withShares: false })], { temperature: args.temperature }),
    ),
});
