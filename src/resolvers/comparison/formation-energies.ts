// Surface, adsorption and defect energies. Their physics is loaded when it is used, for the sake of its linear algebra.

import type { AdsorptionEnergies, AdsorptionEnergy } from '../../domain/stability/adsorption-energy.js';
import type { DefectEnergies, DefectEnergy } from '../../domain/stability/defect-energy.js';
import type { BalancedRow } from '../../domain/stability/specimens.js';
import type { SurfaceEnergies, SurfaceEnergy } from '../../domain/stability/surface-energy.js';
import { JOULE_PER_EV } from '../../domain/units.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { ANGSTROM, EV } from '../analysis/measures.js';
import { integer } from '../analysis/parameter-types.js';
import { defineResult, type FieldMakers, type ResultFields } from '../analysis/result.js';
import { requireRun } from '../catalogue.js';
import type { ComparedRuns } from './compared-runs.js';
import { finalStructures, oneOfTheRuns } from './final-structures.js';
import { COMPARISON_SUBJECT, runFields } from './subject.js';

const AREA = { symbol: 'Å²', factor: ANGSTROM.factor ** 2 };
const EV_PER_AREA = { symbol: 'eV/Å²', factor: EV.factor / AREA.factor };
const JOULE_PER_AREA = { symbol: 'J/m²', factor: EV_PER_AREA.factor * JOULE_PER_EV * 1e20 };

const WARNINGS = 'They name the runs that are left out, and those that should not be compared.';

function balanceFields<R extends BalancedRow>(f: FieldMakers<R>): ResultFields<R> {
  return {
    equation: f.text({ help: 'The balance of atoms, in whole cells of the runs.' }),
    referenceNames: f.of('String', 'vector')({ label: 'From', help: 'The names of the other runs in it.' }),
    references: f.of(
      { existing: 'Run', textOf: String },
      'column',
    )({
      isHidden: true,
      help: 'Those runs.',
      of: ({ referenceIds }, _, { catalogue }) => Promise.all(referenceIds.map((id) => requireRun(catalogue, id))),
    }),
  };
}

/** Whether two runs have different formulas with an element in common. */
function shareElements({ runs }: ComparedRuns): boolean {
  const formulas = [...new Set(runs.map(({ formula }) => formula ?? ''))];
  const symbols = formulas.flatMap((formula) => formula.match(/[A-Z][a-z]?/g) ?? []);
  return new Set(symbols).size < symbols.length;
}

const SHARED = { of: COMPARISON_SUBJECT, group: 'Stability', isOffered: shareElements };

const SURFACE = defineResult<SurfaceEnergy>({
  name: 'SurfaceEnergy',
  help: 'Of one slab, with one choice of references.',
  fields: (f) => ({
    ...runFields(f),
    area: f.number({ unit: AREA, decimals: 3, help: 'Of one face.' }),
    energy: f.number({ label: 'γ', unit: EV_PER_AREA, decimals: 5, help: 'The mean of the two faces.' }),
    energyJoules: f.number({
      label: 'γ',
      unit: JOULE_PER_AREA,
      decimals: 4,
      help: 'The same.',
      of: ({ energy }) => energy,
    }),
    ...balanceFields(f),
  }),
});

defineAnalysis({
  ...SHARED,
  name: 'surface-energy',
  field: 'surfaceEnergies',
  title: 'Surface energy',
  help: 'The surface energy of each slab, from a run of the bulk crystal.',
  parameters: { bulk: oneOfTheRuns("The bulk crystal's run. If left out, the lowest that has the slab's formula.") },
  result: defineResult<SurfaceEnergies>({
    name: 'SurfaceEnergies',
    help: 'Of the slabs among the runs.',
    warnings: WARNINGS,
    fields: (f) => ({
      entries: f.of(
        SURFACE,
        'column',
      )({
        help: "A slab whose atoms are not the bulk's formula has one for each limit that the other runs give.",
      }),
    }),
  }),
  async run(runs, options, context) {
    const { surfaceEnergies } = await import('../../domain/stability/surface-energy.js');
    return surfaceEnergies(runs, finalStructures(context), options);
  },
});

const ADSORPTION = defineResult<AdsorptionEnergy>({
  name: 'AdsorptionEnergy',
  help: 'Of one covered substrate, with one choice of references.',
  fields: (f) => ({
    ...runFields(f),
    count: f.integer({ help: 'Adsorbates in the cell.' }),
    adsorbate: f.text({ help: 'The formula of one.' }),
    energy: f.number({
      label: 'Energy of each',
      unit: EV,
      decimals: 4,
      help: 'For one adsorbate: negative if it binds.',
    }),
    area: f.number({ unit: AREA, decimals: 3, nullable: true, help: 'Of one face. Null if the substrate is no slab.' }),
    ...balanceFields(f),
  }),
});

defineAnalysis({
  ...SHARED,
  name: 'adsorption-energy',
  field: 'adsorptionEnergies',
  title: 'Adsorption energy',
  help: 'The adsorption energy of each covered slab, from runs of the clean slab and of the free molecules.',
  parameters: {
    substrate: oneOfTheRuns("The clean substrate's run. If left out, the slab with the fewest atoms that fits."),
    count: integer({
      min: 1,
      help: 'Adsorbates in each covered cell, where the count that is worked out does not suit.',
    }),
  },
  result: defineResult<AdsorptionEnergies>({
    name: 'AdsorptionEnergies',
    help: 'Of the covered substrates among the runs.',
    warnings: WARNINGS,
    fields: (f) => ({ entries: f.of(ADSORPTION, 'column')({ help: 'In the order of the runs.' }) }),
  }),
  async run(runs, options, context) {
    const { adsorptionEnergies } = await import('../../domain/stability/adsorption-energy.js');
    return adsorptionEnergies(runs, finalStructures(context), options);
  },
});

const DEFECT = defineResult<DefectEnergy>({
  name: 'DefectEnergy',
  help: 'Of one cell with a defect, with one choice of references.',
  fields: (f) => ({
    ...runFields(f),
    change: f.text({ help: 'The atoms that it has more and fewer than the host, like `+Al −Mg`.' }),
    hostAtomCount: f.integer({ label: 'Sites', help: 'Atoms in the perfect cell of the same size.' }),
    energy: f.number({ label: 'Formation energy', unit: EV, decimals: 4, help: 'Of all the defects in the cell.' }),
    ...balanceFields(f),
  }),
});

defineAnalysis({
  ...SHARED,
  name: 'defect-energy',
  field: 'defectEnergies',
  title: 'Defect energy',
  help: 'The formation energy of each neutral defect, from runs of the perfect crystal and of what gives or takes the atoms.',
  parameters: {
    host: oneOfTheRuns("The perfect crystal's run. If left out, the one that repeats in the smallest cell."),
  },
  result: defineResult<DefectEnergies>({
    name: 'DefectEnergies',
    help: 'Of the neutral defects among the runs.',
    warnings: WARNINGS,
    fields: (f) => ({
      entries: f.of(DEFECT, 'column')({ help: 'A defect has one for each limit that the other runs give.' }),
    }),
  }),
  async run(runs, options, context) {
    const { defectEnergies } = await import('../../domain/stability/defect-energy.js');
    return defectEnergies(runs, finalStructures(context), options);
  },
});
