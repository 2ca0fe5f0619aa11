import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { fixed } from '../text/format.js';
import { parseNumberList } from '../text/number-list.js';
import { ShowQuery } from '../ui/card.js';
import { Facts, type Fact } from '../ui/facts.js';
import { TextField, toggled } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';
import { SaveTable, Table, type Column } from '../ui/table.js';
import { measuresAsDrawn, type Measures } from './geometry/as-drawn.js';
import type { Scene } from './geometry/scene.js';

const MAX_PICKED = 4;

/**
 * The atoms to measure, in the order that they were picked, and the site of each, or −1 if it is not drawn. A fifth
 * starts afresh. `images` in the address tells which image of each was clicked.
 */
export function usePicked(scene: Scene | undefined) {
  const params = useParams();
  const picked = parseNumberList(params.text('atoms'))?.slice(0, MAX_PICKED) ?? [];
  const images = params.text('images')?.split(',') ?? [];
  const all = scene?.sites ?? [];
  const sites = picked.map((number, at) => {
    const clicked = all.findIndex(({ atom, image }) => atom.number === number && image.join('_') === images[at]);
    return clicked < 0 ? all.findIndex(({ atom }) => atom.number === number) : clicked;
  });
  const toggle = (site: number) => {
    const more = toggled(
      sites.filter((each) => each >= 0),
      site,
    );
    const next = (more.length > MAX_PICKED ? [site] : more).map((at) => all[at]);
    params.set({
      atoms: next.map(({ atom }) => atom.number).join(),
      images: next.map(({ image }) => image.join('_')).join(),
    });
  };
  return { picked, sites, toggle };
}

const MEASURE = graphql(`
  query Measure(
    $id: ID!
    $last: Int!
    $two: [Int!]!
    $three: [Int!]!
    $four: [Int!]!
    $hasTwo: Boolean!
    $hasThree: Boolean!
    $hasFour: Boolean!
  ) {
    structure(id: $id) {
      distance(atoms: $two) @include(if: $hasTwo)
      angle(atoms: $three) @include(if: $hasThree)
      dihedral(atoms: $four) @include(if: $hasFour)
      atom(number: $last) {
        number
        species {
          label
        }
        neighbours(k: 12) {
          distance
          image
          atom {
            number
            species {
              label
            }
          }
        }
      }
    }
  }
`);

type Neighbour = NonNullable<NonNullable<ResultOf<typeof MEASURE>['structure']>['atom']>['neighbours'][number];

const NEIGHBOURS: readonly Column<Neighbour>[] = [
  { name: 'Atom', value: ({ atom }) => `${atom.number} ${atom.species.label}` },
  { name: 'Image', value: ({ image }) => (image.some(Boolean) ? image.join(' ') : '') },
  { name: 'Distance', unit: 'Å', decimals: 4, value: ({ distance }) => distance },
];

const MEASURES = [
  { key: 'distance', name: 'Distance', atomCount: 2, decimals: 4, unit: 'Å' },
  { key: 'angle', name: 'Angle', atomCount: 3, decimals: 2, unit: '°' },
  { key: 'dihedral', name: 'Dihedral', atomCount: 4, decimals: 2, unit: '°' },
] as const;

function factsOf(picked: readonly number[], nearest: Measures, drawn: Measures): Fact[] {
  return MEASURES.flatMap(({ key, name, atomCount, decimals, unit }): Fact[] => {
    if ((nearest[key] ?? drawn[key]) === undefined) return [];
    const [value, asDrawn] = [fixed(nearest[key], decimals), fixed(drawn[key], decimals)];
    return [
      [`${name} ${picked.slice(-atomCount).join('–')}`, value, unit],
      [`${name} as drawn`, asDrawn !== value && asDrawn, unit],
    ];
  });
}

interface Props {
  id: string;
  scene: Scene;
}

function Measured({ id, scene }: Props) {
  const { picked, sites } = usePicked(scene);
  const [two, three, four] = [2, 3, 4].map((count) => picked.slice(-count));
  // Two images of one atom are measured only as they are drawn.
  const counts = {
    hasTwo: new Set(two).size === 2,
    hasThree: new Set(three).size === 3,
    hasFour: new Set(four).size === 4,
  };
  const query = useQuery(MEASURE, { id, last: picked.at(-1)!, two, three, four, ...counts });
  // A value that is on its way is left out, since the last one would stand under the names of other atoms.
  const measured = query.isLoading ? undefined : query.data?.structure;
  return (
    <>
      <Loaded query={query}>
        {({ structure }) => (
          <>
            <Facts
              facts={factsOf(picked, measured ?? {}, measuresAsDrawn(sites.map((at) => scene.sites[at]?.position)))}
            />
            {counts.hasTwo && <p class="caption">Each atom is taken at its image nearest to the one before.</p>}
            {structure?.atom ? (
              <>
                <h3 class="heading">
                  Nearest to atom {structure.atom.number} <span class="as-is">({structure.atom.species.label})</span>
                </h3>
                <Table label="Neighbours" columns={NEIGHBOURS} rows={structure.atom.neighbours} />
                <SaveTable
                  name={`atom-${structure.atom.number}-neighbours`}
                  columns={NEIGHBOURS}
                  rows={structure.atom.neighbours}
                />
              </>
            ) : (
              <p class="caption">There is no atom with that number.</p>
            )}
          </>
        )}
      </Loaded>
      <ShowQuery request={query.request} />
    </>
  );
}

export function Measurements(props: Props) {
  const params = useParams();
  const { picked } = usePicked(props.scene);
  return (
    <aside class="measurements" aria-label="Measurements">
      <div class="row">
        <TextField
          name="atoms"
          label="Picked atoms"
          also={{ images: null }}
          class="wide"
          placeholder="1, 2, 3"
          pattern={String.raw`\s*\d+([,\s]+\d+){0,3}\s*`}
          title="Up to four atom numbers"
        />
        {picked.length > 0 && <button onClick={() => params.set({ atoms: null, images: null })}>Clear</button>}
      </div>
      {picked.length > 0 ? (
        <Measured {...props} />
      ) : (
        <p class="caption">
          Click an atom, or type its number, for its neighbours. Two give a distance, three an angle and four a
          dihedral.
        </p>
      )}
    </aside>
  );
}
