import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { dot } from '../structure/scene.js';
import { parseNumberList } from '../text/number-list.js';
import { Check, NumberField, Select, Slider, Switch, TextField } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { Loading } from '../ui/states.js';
import { aboutGrid, AXES, GRID, type GridProps } from './grid.js';
import { IsosurfaceCard } from './isosurface-card.js';

const SLICE = graphql(
  `
    query Slice(
      $id: ID!
      $hkl: [Float!]
      $offset: Float
      $atoms: [Int!]
      $log: Boolean
      $cap: Float
      $showAtoms: Boolean!
    ) {
      grid(id: $id) {
        ...Grid
        sliceFigure(
          hkl: $hkl
          offset: $offset
          atoms: $atoms
          log: $log
          cap: $cap
          showAtoms: $showAtoms
          resolution: 240
        ) {
          ...Plot
        }
      }
    }
  `,
  [GRID, FIGURE],
);

const FIRST_ATOM = graphql(`
  query FirstAtom($id: ID!) {
    grid(id: $id) {
      structure {
        atom(number: 1) {
          fractional
        }
      }
    }
  }
`);

const THREE_NUMBERS = String.raw`\s*-?\d+([,\s]+-?\d+){2}\s*`;

function Slice({ title, id, picker, start }: GridProps & { start: readonly number[] }) {
  const params = useParams();
  const atoms = parseNumberList(params.text('through'));

  const hkl = (params.text('hkl') ?? '0 0 1').split(/[\s,]+/).map(Number);
  const offset = params.number('offset') ?? Number((((dot(hkl, start) % 1) + 1) % 1).toFixed(4));
  const query = useQuery(SLICE, {
    id,
    ...(atoms ? { atoms } : { hkl, offset }),
    log: params.flag('log'),
    cap: params.number('cap'),
    showAtoms: !params.flag('hideAtoms'),
  });
  const controls = (
    <>
      {picker}
      {!atoms && (
        <TextField
          name="hkl"
          label="Plane h k l"
          placeholder="0 0 1"
          class="in-use"
          pattern={THREE_NUMBERS}
          title="Three whole numbers"
        />
      )}
      {!atoms && <Slider name="offset" label="Offset" value={offset} min={0} max={1} step={0.0125} />}
      <TextField
        name="through"
        label="Or through atoms"
        placeholder="1 2 3"
        pattern={THREE_NUMBERS}
        title="The numbers of three atoms"
      />
      <NumberField name="cap" label="Colour cap" min={0} />
      <Check name="log" label="Logarithmic" />
      <Check name="hideAtoms" label="Hide atoms" />
    </>
  );
  return (
    <FigureCard
      title={title}
      query={query}
      controls={controls}
      show={({ grid }) => grid && { ...aboutGrid(grid), figure: grid.sliceFigure }}
    />
  );
}

/** Until an offset is chosen, the plane goes through the first atom, and so not through a slab's vacuum. */
function SliceCard(props: GridProps) {
  const { data, error } = useQuery(FIRST_ATOM, { id: props.id });
  return data || error ? (
    <Slice {...props} start={data?.grid?.structure?.atom?.fractional ?? [0, 0, 0]} />
  ) : (
    <Loading />
  );
}

const AVERAGE = graphql(
  `
    query PlanarAverage($id: ID!, $axis: Axis!) {
      grid(id: $id) {
        ...Grid
        planarAverageFigure(axis: $axis) {
          ...Plot
        }
      }
    }
  `,
  [GRID, FIGURE],
);

function AverageCard({ title, id, picker }: GridProps) {
  const controls = (
    <>
      {picker}
      <Select name="axis" label="Along" options={AXES} />
    </>
  );
  return (
    <FigureCard
      title={title}
      query={useQuery(AVERAGE, { id, axis: useParams().choice('axis', AXES) })}
      controls={controls}
      show={({ grid }) => grid && { ...aboutGrid(grid), figure: grid.planarAverageFigure }}
    />
  );
}

const PICTURES = { slice: 'Slice', isosurface: 'Isosurface', average: 'Planar average' };
const CARDS = { slice: SliceCard, isosurface: IsosurfaceCard, average: AverageCard };

export function GridCard({ first = 'slice', ...props }: GridProps & { first?: keyof typeof PICTURES }) {
  const pictures = { [first]: PICTURES[first], ...PICTURES };
  const Picture = CARDS[useParams().choice<keyof typeof PICTURES>('picture', pictures)];
  return (
    <>
      <div class="pictures">
        <Switch name="picture" label="Picture" options={pictures} />
      </div>
      <Picture {...props} />
    </>
  );
}
