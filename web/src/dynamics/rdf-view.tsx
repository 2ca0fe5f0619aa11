import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { optionsOf, whole } from '../text/format.js';
import { NumberField, Select } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { WindowField, windowOf } from './settings.js';

const RDF = graphql(
  `
    query Rdf($id: ID!, $window: Window, $pair: [String!], $cutoff: Float!, $bins: Int!, $partials: Boolean!) {
      run(id: $id) {
        trajectory {
          rdf(window: $window, pair: $pair, cutoff: $cutoff, bins: $bins) {
            frameCount
            figure(partials: $partials) {
              ...Plot
            }
          }
        }
      }
    }
  `,
  [FIGURE],
);

const USUAL = { cutoff: 8, bins: 160 };

export function RdfView({ run: { id, elements } }: RunProps) {
  const params = useParams();
  const pairs = { '': 'All', ...optionsOf(elements.flatMap((a) => elements.map((b) => `${a}-${b}`))) };
  const pair = params.choice<string>('pair', pairs);
  const query = useQuery(RDF, {
    id,
    window: windowOf(params),
    pair: pair ? pair.split('-') : undefined,
    cutoff: params.number('cutoff') ?? USUAL.cutoff,
    bins: params.integer('bins') ?? USUAL.bins,
    partials: !pair && elements.length > 1,
  });
  const controls = (
    <>
      <WindowField />
      {elements.length > 1 && <Select name="pair" label="Pair" options={pairs} />}
      <NumberField name="cutoff" label="Cutoff" unit="Å" placeholder={USUAL.cutoff} class="in-use" min={0} />
      <NumberField name="bins" label="Bins" placeholder={USUAL.bins} class="in-use" min={1} step={1} />
    </>
  );
  return (
    <FigureCard
      title="Radial distribution"
      query={query}
      controls={controls}
      show={({ run }) => ({
        figure: run?.trajectory?.rdf.figure,
        facts: [['Frames averaged', whole(run?.trajectory?.rdf.frameCount)]],
      })}
    />
  );
}
