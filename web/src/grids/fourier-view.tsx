import { FIGURE, FILE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { ContentsProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { optionsOf } from '../text/format.js';
import { Check, NumberField, Select } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { useGrid } from './density-view.js';
import { AXES } from './grid.js';

const FOURIER = graphql(
  `
    query Fourier(
      $id: ID!
      $keep: [Sphere!]!
      $isMasked: Boolean!
      $atom: Int
      $padding: Int!
      $axis: Axis!
      $index: Int
      $quantity: FourierQuantity!
      $qMax: Float
      $log: Boolean
    ) {
      grid(id: $id) {
        ...Transform @skip(if: $isMasked)
        mask(keep: $keep) @include(if: $isMasked) {
          ...Transform
        }
      }
    }

    fragment Transform on ChargeGrid {
      fourier(atom: $atom, padding: $padding) {
        edgeRatio
        maxHkl
        export(quantity: $quantity, qMax: $qMax) {
          ...Download
        }
        plane(axis: $axis, index: $index, quantity: $quantity, qMax: $qMax) {
          millerIndex
          figure(log: $log) {
            ...Plot
          }
        }
      }
    }
  `,
  [FIGURE, FILE],
);

const QUANTITIES = {
  INTENSITY: 'Intensity |F|²',
  MAGNITUDE: 'Magnitude |F|',
  REAL: 'Real part',
  IMAGINARY: 'Imaginary part',
};
const PADDINGS = optionsOf(['1', '2', '3', '4', '6']);
const USUAL_RADIUS = 1.1;
const NEGLIGIBLE_EDGE = 0.01;

export function FourierView(props: ContentsProps) {
  const params = useParams();
  const { id, picker } = useGrid(props);
  const atom = params.integer('atom');
  const padding = Number(params.choice('padding', PADDINGS));
  const axis = params.choice('axis', AXES);
  const query = useQuery(FOURIER, {
    id,
    atom,
    keep: atom === undefined ? [] : [{ atom, radius: params.number('radius') ?? USUAL_RADIUS }],
    isMasked: atom !== undefined,
    padding,
    axis,
    index: Math.round((params.number('index') ?? 0) * padding),
    quantity: params.choice('quantity', QUANTITIES),
    qMax: params.number('qMax'),
    log: params.flag('log') || undefined,
  });
  const indexName = { A: 'h', B: 'k', C: 'l' }[axis];
  const controls = (
    <>
      {picker}
      <Select name="quantity" label="Quantity" options={QUANTITIES} />
      <Select name="axis" label="Normal to" options={AXES} />
      <NumberField name="index" label={`At ${indexName}`} placeholder={0} class="in-use" />
      <Select name="padding" label="Padding" options={PADDINGS} />
      <NumberField name="qMax" label="Largest q" unit="1/Å" min={0} />
      <NumberField name="atom" label="Only atom" placeholder="all" min={1} step={1} />
      {atom !== undefined && (
        <NumberField name="radius" label="Radius" unit="Å" placeholder={USUAL_RADIUS} class="in-use" min={0} />
      )}
      <Check name="log" label="Logarithmic" />
    </>
  );
  return (
    <FigureCard
      title="Fourier map"
      query={query}
      controls={controls}
      show={({ grid }) => {
        const fourier = grid && ('fourier' in grid ? grid.fourier : grid.mask?.fourier);
        if (!fourier) return null;
        const isCut = padding > 1 && fourier.edgeRatio > NEGLIGIBLE_EDGE;
        return {
          figure: fourier.plane.figure,
          files: { Cube: fourier.export },
          notes: isCut
            ? [
                'The grid does not fade at the cell’s faces, so values between whole indices show the shape of the cell.',
              ]
            : [],
          facts: [
            ['Plane', `${indexName} = ${Number(fourier.plane.millerIndex.toFixed(4))}`],
            ['Largest h, k, l resolved', fourier.maxHkl.join(', ')],
          ],
        };
      }}
    />
  );
}
