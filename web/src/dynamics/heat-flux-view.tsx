import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed, significant } from '../text/format.js';
import { FigureCard } from '../ui/figure-card.js';
import { CorrelationFields, correlationSettings } from './settings.js';

const HEAT_FLUX = graphql(
  `
    query HeatFlux($id: ID!, $window: Window, $maxLag: Float) {
      run(id: $id) {
        trajectory {
          heatFlux(window: $window, maxLag: $maxLag) {
            notes
            conductivity
            temperature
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

export function HeatFluxView({ run }: RunProps) {
  const { window, maxLag } = correlationSettings(useParams());
  return (
    <FigureCard
      title="Heat flux"
      query={useQuery(HEAT_FLUX, { id: run.id, window, maxLag })}
      controls={<CorrelationFields />}
      show={(data) => {
        const flux = data.run?.trajectory?.heatFlux;
        return (
          flux && {
            ...flux,
            facts: [
              ['Conductivity at the last lag', significant(flux.conductivity, 3), 'W/(m·K)'],
              ['Temperature', fixed(flux.temperature, 1), 'K'],
            ],
          }
        );
      }}
    />
  );
}
