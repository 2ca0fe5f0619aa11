import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed, significant } from '../text/format.js';
import { Check, RangeField } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { CorrelationFields, correlationSettings } from './settings.js';

const MSD = graphql(
  `
    query Msd(
      $id: ID!
      $window: Window
      $atoms: AtomFilter
      $maxLag: Float
      $removeDrift: Boolean!
      $removeCellMotion: Boolean!
      $fit: Range
      $fits: Boolean!
    ) {
      run(id: $id) {
        trajectory {
          msd(
            window: $window
            atoms: $atoms
            maxLag: $maxLag
            removeDrift: $removeDrift
            removeCellMotion: $removeCellMotion
          ) @skip(if: $fits) {
            notes
            figure {
              ...Plot
            }
          }
          diffusion(
            window: $window
            atoms: $atoms
            maxLag: $maxLag
            removeDrift: $removeDrift
            removeCellMotion: $removeCellMotion
            fit: $fit
          ) @include(if: $fits) {
            notes
            coefficientCm2PerSecond
            exponent
            fitFrom
            fitTo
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

export function MsdView({ run }: RunProps) {
  const params = useParams();
  const fits = params.flag('diffusion');
  const query = useQuery(MSD, {
    id: run.id,
    ...correlationSettings(params),
    removeDrift: params.flag('removeDrift'),
    removeCellMotion: params.flag('removeCellMotion'),
    fit: params.range('fit'),
    fits,
  });
  const controls = (
    <>
      <CorrelationFields elements={run.elements} />
      <Check name="removeDrift" label="Remove drift" />
      <Check name="removeCellMotion" label="Remove cell motion" />
      <Check name="diffusion" label="Fit diffusion" />
      {fits && <RangeField name="fit" label="Lags to fit" unit="fs" />}
    </>
  );
  return (
    <FigureCard
      title="Mean squared displacement"
      query={query}
      controls={controls}
      show={(data) => {
        const { msd, diffusion } = data.run?.trajectory ?? {};
        if (!diffusion) return msd;
        return {
          ...diffusion,
          facts: [
            ['Diffusion coefficient', significant(diffusion.coefficientCm2PerSecond, 3), 'cm²/s'],
            ['Fitted lags', `${fixed(diffusion.fitFrom, 1)} to ${fixed(diffusion.fitTo, 1)}`, 'fs'],
            ['Exponent, 1 if diffusive', fixed(diffusion.exponent, 2)],
          ],
        };
      }}
    />
  );
}
