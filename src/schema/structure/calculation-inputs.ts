import { FUNCTIONAL_CODES, type Functional } from '../../domain/input/options.js';
import { builder } from '../builder.js';

const FunctionalEnum = builder.enumType('XcFunctional', {
  values: Object.keys(FUNCTIONAL_CODES) as Functional[],
  description: 'LDA is PW92. PBESOL needs a CONQUEST built with LibXC.',
});

const SettingInput = builder.inputType('InputSetting', {
  description: "A key of Conquest_input, in CONQUEST's own units (Ha and bohr).",
  fields: (t) => ({
    key: t.string({ required: true, description: 'Matched as CONQUEST matches it. An unknown one gets a note.' }),
    value: t.string({ description: 'For a block, its rows joined by line feeds. Null takes the key out.' }),
  }),
});

const SpeciesOptionsInput = builder.inputType('SpeciesOptions', {
  description: 'For the species with that label, those of that element, or with neither for all.',
  fields: (t) => ({
    label: t.string({ description: 'As the structure has it.' }),
    element: t.string({ description: 'Its symbol.' }),
    ionFile: t.string({ description: 'The name of another ion file, which you then add.' }),
    moment: t.float({ description: 'Up minus down to start from, in μB. It turns spin polarisation on.' }),
    supportCount: t.int({ description: 'Atom.NumberOfSupports.' }),
    multisiteRangeBohr: t.float({
      description: 'Atom.MultisiteRange and Atom.LFDRange. It turns multi-site functions on.',
    }),
    settings: t.field({ type: [SettingInput], description: 'Any other keys of its block.' }),
  }),
});

export const CalculationOptionsInput = builder.inputType('CalculationOptions', {
  description: "What is left out keeps the run's value, or the default.",
  fields: (t) => ({
    title: t.string({ description: 'IO.Title, cut to 80 bytes.' }),
    gridCutoffHartree: t.float({ description: 'Grid.GridCutoff.' }),
    kPoints: t.intList({ description: 'A Monkhorst-Pack mesh along a, b and c.' }),
    gammaCentred: t.boolean({ description: 'Diag.GammaCentred.' }),
    functional: t.field({ type: FunctionalEnum, description: 'General.FunctionalType. The ion files have to match.' }),
    selfConsistent: t.boolean({ description: 'minE.SelfConsistent.' }),
    scfTolerance: t.float({ description: 'minE.SCTolerance.' }),
    spinPolarised: t.boolean({ description: 'Spin.SpinPolarised.' }),
    restart: t.boolean({ description: 'Whether to start from stored matrices, which `filesToAdd` then names.' }),
    species: t.field({ type: [SpeciesOptionsInput], description: 'The blocks of the species. A later entry wins.' }),
    settings: t.field({
      type: [SettingInput],
      description: 'Any keys, applied last. An `Atom.` key goes to every species.',
    }),
  }),
});

export const CalculationSeriesInput = builder.inputType('CalculationSeries', {
  description: 'A folder for each value. Give one of: `volumes`; `key` with `values`; `kPoints`.',
  fields: (t) => ({
    volumes: t.floatList({ description: "Multiples of the structure's volume, for an equation of state." }),
    key: t.string({ description: 'The key to vary.' }),
    values: t.stringList({ description: "Its values, in CONQUEST's own units." }),
    kPoints: t.field({ type: t.listRef(t.listRef('Int')), description: 'Monkhorst-Pack meshes.' }),
  }),
});
