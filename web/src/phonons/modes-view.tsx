import type { Analysis } from '../analysis/analyses.js';
import { OptionFields, optionValuesOf } from '../analysis/option-fields.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams, type Params } from '../state/location.js';
import { Vibration } from '../structure/vibration.js';
import { fixed } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Select } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';
import type { View } from '../ui/views.js';

const MODES = graphql(`
  query PhononModes(
    $runs: [ID!]
    $sumRule: Boolean
    $onSite: Boolean
    $born: [BornCharge!]
    $dielectric: [Float!]
    $masses: [SpeciesMass!]
    $molecule: Boolean
    $tolerance: Float
    $point: String
    $q: [Float!]
    $direction: [Float!]
    $unit: FrequencyUnit
    $mode: Int
  ) {
    compare(runs: $runs) {
      phonons(
        sumRule: $sumRule
        onSite: $onSite
        born: $born
        dielectric: $dielectric
        masses: $masses
        molecule: $molecule
        tolerance: $tolerance
      ) {
        primitive {
          id
        }
        modes(point: $point, q: $q, direction: $direction, unit: $unit) {
          fractionalQ
          modes {
            number
            frequency
          }
          mode(number: $mode) {
            number
            displacements {
              real
              imaginary
            }
          }
        }
      }
    }
  }
`);

const UNITS = { thz: ['THZ', 'THz'], mev: ['MEV', 'meV'], 'per-cm': ['PER_CM', 'cm⁻¹'] } as const;

const numbersOf = (text: string): number[] =>
  text
    .trim()
    .split(/[\s,]+/)
    .map(Number);

/** The address has the options as the command line writes them. */
function variablesOf({ options }: Analysis, params: Params) {
  const given = optionValuesOf(options, params);
  const pairs = (option: string) =>
    given.filter(({ name }) => name === option).map(({ value }) => value.split('=').map((side) => side.trim()));
  const list = (name: string) => (params.text(name) ? numbersOf(params.text(name)!) : undefined);
  const flag = (name: string) => (params.text(name) ? params.flag(name) : undefined);
  return {
    sumRule: flag('sumRule'),
    onSite: flag('onSite'),
    molecule: flag('molecule'),
    born: pairs('born').map(([atom, charge = '']) => ({ atom, charge: numbersOf(charge) })),
    masses: pairs('mass').map(([species, mass]) => ({ species, mass: Number(mass) })),
    dielectric: list('dielectric'),
    tolerance: params.number('tolerance'),
    point: params.text('point'),
    q: list('q'),
    direction: list('direction'),
    unit: UNITS[params.choice('unit', UNITS)][0],
    mode: params.integer('mode'),
  };
}

function MovingMode({ runs, analysis }: { runs: string[]; analysis: Analysis }) {
  const params = useParams();
  const query = useQuery(MODES, { runs, ...variablesOf(analysis, params) });
  const shown = query.data?.compare.phonons.modes;
  const [, symbol] = UNITS[params.choice('unit', UNITS)];
  const labels = shown?.modes.map(({ number, frequency }) => [number, `${number}: ${fixed(frequency, 2)} ${symbol}`]);
  const controls = (
    <>
      {labels && (
        <Select name="mode" label="Mode" options={Object.fromEntries(labels)} value={String(shown!.mode.number)} />
      )}
      <OptionFields options={analysis.options} />
    </>
  );
  return (
    <Card title="How the atoms move" request={query.request} controls={controls}>
      <Loaded query={query}>
        {({ compare: { phonons } }) => (
          <Vibration
            structureId={phonons.primitive.id}
            displacements={phonons.modes.mode.displacements.real}
            imaginary={phonons.modes.mode.displacements.imaginary}
            wavevector={phonons.modes.fractionalQ as [number, number, number]}
            name={`mode-${phonons.modes.mode.number}`}
          />
        )}
      </Loaded>
    </Card>
  );
}

/** It stands above the table of the modes, where the runs have them. */
export function phononViews(runs: string[], analyses: readonly Analysis[]): View[] {
  return analyses
    .filter(({ name }) => name === 'phonon-modes')
    .map((analysis) => ({
      path: analysis.name,
      name: analysis.page,
      group: analysis.group,
      options: analysis.options.map(({ name }) => name),
      content: <MovingMode runs={runs} analysis={analysis} />,
    }));
}
