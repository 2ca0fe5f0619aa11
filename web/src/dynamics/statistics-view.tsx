import { FIGURE } from '../api/fragments.js';
import { graphql, type Input } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { ContentsProps, RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed, significant, whole } from '../text/format.js';
import { Select } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { WindowField, windowOf } from './settings.js';

const PANELS = graphql(
  `
    query MdPanels($id: ID!, $window: Window, $statistics: Boolean!, $cell: Boolean!, $stress: Boolean!) {
      run(id: $id) {
        trajectory {
          notes
          ensemble
          timestep
          firstStep
          lastStep
          conservedDrift(window: $window)
          statisticsFigure(window: $window) @include(if: $statistics) {
            ...Plot
          }
          cellFigure(window: $window) @include(if: $cell) {
            ...Plot
          }
          stressFigure(window: $window) @include(if: $stress) {
            ...Plot
          }
        }
      }
    }
  `,
  [FIGURE],
);

function Panels({ run, contents: { trajectory } }: ContentsProps) {
  const params = useParams();
  const options = {
    ...(trajectory!.quantities.length > 0 && { statistics: 'Energies and temperature' }),
    ...(trajectory!.frameCount > 0 && { cell: 'Cell' }),
    ...(trajectory!.hasStress && { stress: 'Stress' }),
  };
  const panels = params.choice('panels', options);
  const shows = { statistics: panels === 'statistics', cell: panels === 'cell', stress: panels === 'stress' };
  const controls = (
    <>
      <Select name="panels" label="Panels" options={options} />
      <WindowField />
    </>
  );
  return (
    <FigureCard
      title="Molecular dynamics"
      query={useQuery(PANELS, { id: run.id, window: windowOf(params), ...shows })}
      controls={controls}
      show={(data) => {
        const md = data.run?.trajectory;
        return (
          md && {
            figure: md.statisticsFigure ?? md.cellFigure ?? md.stressFigure,
            notes: md.notes,
            facts: [
              ['Ensemble', md.ensemble?.toUpperCase()],
              ['Steps', `${whole(md.firstStep)} to ${whole(md.lastStep)}`],
              ['Time step', md.timestep, 'fs'],
              ['Drift of the conserved quantity', significant(md.conservedDrift, 3), 'eV/atom/ps'],
            ],
          }
        );
      }}
    />
  );
}

const SERIES = graphql(
  `
    query MdSeries($id: ID!, $quantity: MdQuantity!, $window: Window) {
      run(id: $id) {
        trajectory {
          series(quantity: $quantity, window: $window) {
            notes
            unit
            mean
            standardError
            standardDeviation
            equilibrationStep
            figure {
              ...Plot
            }
          }
        }
      }
    }
  `,
  [FIGURE],
);

const QUANTITIES: Record<Input<'MdQuantity'>, string> = {
  TEMPERATURE: 'Temperature',
  POTENTIAL: 'Potential energy',
  KINETIC: 'Kinetic energy',
  CONSERVED: 'Conserved quantity',
  PRESSURE: 'Pressure',
  VOLUME: 'Volume',
  PV: 'PV',
  THERMOSTAT: 'Thermostat’s energy',
  BAROSTAT: 'Barostat’s energy',
};

function Average({ run, quantities }: RunProps & { quantities: readonly string[] }) {
  const params = useParams();
  const options: Partial<typeof QUANTITIES> = Object.fromEntries(
    Object.entries(QUANTITIES).filter(([key]) => quantities.includes(key)),
  );
  return (
    <FigureCard
      title="Mean and equilibration"
      query={useQuery(SERIES, { id: run.id, quantity: params.choice('quantity', options), window: windowOf(params) })}
      controls={<Select name="quantity" label="Quantity" options={options} />}
      show={(data) => {
        const series = data.run?.trajectory?.series;
        return (
          series && {
            figure: series.figure,
            notes: series.notes,
            facts: [
              ['Mean over the chosen steps', fixed(series.mean, 4), series.unit],
              ['Standard error', significant(series.standardError, 2), series.unit],
              ['Standard deviation', significant(series.standardDeviation, 3), series.unit],
              ['Equilibrated from step (MSER)', whole(series.equilibrationStep)],
            ],
          }
        );
      }}
    />
  );
}

export function StatisticsView({ run, contents }: ContentsProps) {
  const { quantities } = contents.trajectory!;
  return (
    <>
      <Panels run={run} contents={contents} />
      {quantities.length > 0 && <Average run={run} quantities={quantities} />}
    </>
  );
}
