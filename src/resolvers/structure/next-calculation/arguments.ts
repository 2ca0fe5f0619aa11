import * as v from 'valibot';
import { badInput } from '../../../domain/errors.js';
import { FUNCTIONAL_CODES, type Functional } from '../../../domain/input/options.js';
import { perAxis } from '../../../formats/text/option-values.js';
import { AXIS_ENUM, otherRun } from '../../analysis/common-parameters.js';
import { ANGSTROM } from '../../analysis/measures.js';
import {
  choice,
  choices,
  enumType,
  flag,
  group,
  integer,
  listType,
  number,
  numbers,
  objectType,
  parameter,
  text,
  texts,
} from '../../analysis/parameter-types.js';
import { schemaOf, type Parameter } from '../../analysis/parameter.js';
import { PRIMITIVE_PARAMETERS } from '../../unfolding/parameters.js';
import { INTEGER } from '../arguments.js';
import { counts } from '../parameters.js';

const STRAIN_PARAMETERS = {
  strains: numbers({
    help: 'A series for elastic constants: sizes like 0.005,0.01, by which each axis is stretched and shrunk in turn.',
  }),
  strainAxes: choices(AXIS_ENUM, { rank: 'advanced', help: 'Only these axes get those strains.' }),
};

const MAX_SETTINGS = 1000;
const rank = 'advanced';
const FUNCTIONAL = enumType(
  'XcFunctional',
  'LDA is PW92. PBESOL needs a CONQUEST built with LibXC.',
  Object.keys(FUNCTIONAL_CODES) as Functional[],
);

function parseSetting(given: string): { key: string; value: string | null } {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(given) ?? [];
  if (!key) throw badInput('Write it like KEY=VALUE.');
  return { key: key.trim(), value: value === '' ? null : value };
}

function parseSpeciesSetting(given: string): object {
  const [, label, rest] = /^([^:=]+):(.+)$/s.exec(given) ?? [];
  if (!label) throw badInput('Write it like Mn_up:Atom.SpinNeUp=10.');
  return { label, settings: [parseSetting(rest)] };
}

function bounded<T extends { schema: v.GenericSchema<unknown, unknown[]> }>(list: T): T {
  return { ...list, schema: v.pipe(list.schema, v.maxLength(MAX_SETTINGS)) };
}

const SETTINGS = {
  ...bounded(
    listType(
      objectType({
        input: 'InputSetting',
        help: "A key of Conquest_input, in CONQUEST's own units (Ha and bohr).",
        fields: {
          key: text({ required: true, help: 'Matched as CONQUEST matches it. An unknown one gets a note.' }),
          value: text({ help: 'For a block, its rows joined by line feeds. Null removes the key.' }),
        },
      }),
    ),
  ),
  placeholder: 'key=value',
  parse: parseSetting,
};

const SPECIES = objectType({
  input: 'SpeciesOptions',
  help: 'Settings for the species with a given label or element. With no label and no element, they apply to all species.',
  fields: {
    label: text({ help: 'The label of the species in the structure.' }),
    element: text({ help: 'Its symbol.' }),
    ionFile: text({ help: 'The name of another ion file, which you then add.' }),
    moment: number({ help: 'The starting moment, in μB. It turns spin polarisation on.' }),
    supportCount: integer({ help: 'Atom.NumberOfSupports.' }),
    multisiteRangeBohr: number({ help: 'Atom.MultisiteRange and Atom.LFDRange. It turns multi-site functions on.' }),
    settings: parameter(SETTINGS, { help: 'Any other keys of its block.' }),
  },
});

const OPTIONS = {
  input: 'CalculationOptions',
  help: "A setting that you do not give keeps the run's value, or the default.",
  fields: {
    title: text({ rank, help: 'Sets IO.Title. The text is cut to 80 bytes.' }),
    gridCutoffHartree: number({ option: 'cutoff', unit: 'Ha', help: 'Sets the grid cutoff, Grid.GridCutoff.' }),
    kPoints: counts({
      option: ['kPoints', 'kpoints'],
      label: 'k-points',
      help: 'A Monkhorst-Pack mesh along a, b and c.',
    }),
    bandPath: text({
      placeholder: 'standard',
      help: "Prepares a run for unfolded and fat bands, along a path in the primitive cell's Brillouin zone. Give standard, or points like L-G-X|K-G.",
    }),
    bandPathPoints: integer({
      rank,
      min: 2,
      max: 1000,
      help: 'The number of k-points on each line of the band path. The default is 21.',
    }),
    ...PRIMITIVE_PARAMETERS,
    gammaCentred: flag({ rank, default: undefined, help: 'Centres the k-point mesh on Γ, with Diag.GammaCentred.' }),
    functional: choice(FUNCTIONAL, {
      rank,
      help: 'Sets General.FunctionalType. The ion files must be made for the same functional.',
    }),
    selfConsistent: flag({
      rank,
      default: undefined,
      help: 'Makes the run self-consistent, with minE.SelfConsistent.',
    }),
    scfTolerance: number({ rank, label: 'SCF tolerance', help: 'Sets the SCF tolerance, minE.SCTolerance.' }),
    spinPolarised: flag({
      rank,
      option: 'spin',
      default: undefined,
      help: 'Makes the run spin-polarised, with Spin.SpinPolarised.',
    }),
    restart: flag({
      rank,
      default: undefined,
      help: 'Starts from the matrices of an earlier run. You must copy those files into the folder.',
    }),
    species: parameter(
      { ...bounded(listType(SPECIES)), placeholder: 'label:key=value', parse: parseSpeciesSetting },
      { rank, option: 'setSpecies', help: "Sets a key in a species' block. A later entry overrides an earlier entry." },
    ),
    settings: parameter(SETTINGS, {
      option: 'set',
      help: 'Sets any key, and overrides the other options. A key with no value is removed. An Atom key is set for every species.',
    }),
  },
};

const SERIES = group(
  {
    input: 'CalculationSeries',
    help: 'A folder for each value. Give one of: `volumes`; `key` with `values`; `kPoints`; `strains`.',
    fields: {
      volumes: numbers({
        help: "A series of multiples of the structure's volume, like 0.96,1,1.04, for an equation of state.",
      }),
      ...STRAIN_PARAMETERS,
      key: text({ option: [], help: 'The key to vary.' }),
      values: texts({ option: [], help: "Its values, in CONQUEST's own units." }),
      kPoints: parameter(
        { ...listType({ type: { list: 'Int' }, schema: v.array(INTEGER) }), placeholder: 'a,b,c', parse: perAxis },
        { rank, option: 'varyKPoints', label: 'Vary k-points', help: 'A series of Monkhorst-Pack meshes.' },
      ),
    },
  },
  { help: 'Several folders in place of one.' },
);

const VARY = parameter(
  { ...SETTINGS, isRepeatable: false, placeholder: 'key=list' },
  { help: 'A series of values of one key.' },
);

/** One option, `--vary KEY=LIST`, gives both `key` and `values`. */
const series: typeof SERIES = {
  ...SERIES,
  options: (name) => [...SERIES.options(name), ...VARY.options('vary')],
  fromOptions(values, name) {
    const [others, vary] = [SERIES.fromOptions(values, name), VARY.fromOptions(values, 'vary')] as [
      object | undefined,
      ReturnType<typeof parseSetting> | undefined,
    ];
    return vary ? { ...others, key: vary.key, values: vary.value?.split(',') ?? [] } : others;
  },
};

const DISPLACEMENTS = {
  displacement: number({
    rank,
    unit: ANGSTROM,
    above: 0,
    help: 'How far an atom is moved for `phonons`. The default is 0.01 Å.',
  }),
  symmetryTolerance: number({
    rank,
    unit: ANGSTROM,
    above: 0,
    help: 'For `phonons`: how far an atom may lie from its symmetric position. The default is 0.001 Å.',
  }),
};

export const NEXT_PARAMETERS = {
  options: group(OPTIONS, { help: 'What to change.' }),
  series,
  phonons: flag({ help: 'A folder for each displacement that phonons need, and one without. Use it on a supercell.' }),
  ...DISPLACEMENTS,
  parametersFrom: otherRun({
    rank,
    option: 'from',
    help: "Uses the settings and ion files of this run, instead of those of the structure's own run.",
  }),
  useDefaults: flag({ rank, option: 'defaults', help: "Ignores the run's settings." }),
  includeIonFiles: flag({ rank, option: 'ionFiles', default: true, help: 'Includes the ion files that are stored.' }),
  name: text({ rank, help: 'The name of the archive and its top folder. The default is the formula.' }),
} satisfies Record<string, Parameter>;

export const REQUEST = v.object({
  name: v.pipe(v.string(), v.regex(/^\w[\w+.-]{0,59}$/, 'Use up to 60 letters, digits and _+.-')),
  useDefaults: v.boolean(),
  includeIonFiles: v.boolean(),
  options: v.nonNullish(NEXT_PARAMETERS.options.schema),
  series: v.nullish(series.schema),
  phonons: v.optional(schemaOf(DISPLACEMENTS)),
});

export type Request = v.InferOutput<typeof REQUEST>;
