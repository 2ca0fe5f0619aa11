import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { significant } from '../text/format.js';
import { Check } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { CorrelationFields, correlationSettings } from './settings.js';

const VACF = graphql(
  `
    query Vacf($id: ID!, $window: Window, $atoms: AtomFilter, $maxLag: Float, $massWeighted: Boolean!) {
      run(id: $id) {
        trajectory {
          vacf(window: $window, atoms: $atoms, maxLag: $maxLag, massWeighted: $massWeighted) {
            notes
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

const SPECTRUM = graphql(
  `
    query VibrationalSpectrum($id: ID!, $window: Window, $atoms: AtomFilter, $maxLag: Float, $massWeighted: Boolean!) {
      run(id: $id) {
        trajectory {
          spectrum(window: $window, atoms: $atoms, maxLag: $maxLag, massWeighted: $massWeighted) {
            notes
            resolution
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

export function VacfView({ run }: RunProps) {
  const params = useParams();
  const settings = { id: run.id, ...correlationSettings(params), massWeighted: params.flag('massWeighted') };
  const controls = (
    <>
      <CorrelationFields elements={run.elements} />
      <Check name="massWeighted" label="Weight by mass" />
    </>
  );
  return (
    <>
      <FigureCard
        title="Velocity autocorrelation"
        query={useQuery(VACF, settings)}
        controls={controls}
        show={(data) => data.run?.trajectory?.vacf}
      />
      <FigureCard
        title="Vibrational spectrum"
        query={useQuery(SPECTRUM, settings)}
        show={(data) => {
          const spectrum = data.run?.trajectory?.spectrum;
          return spectrum && { ...spectrum, facts: [['Resolution', significant(spectrum.resolution, 3), 'THz']] };
        }}
      />
    </>
  );
}
