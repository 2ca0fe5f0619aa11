import type { ComponentChildren } from 'preact';
import { graphql, type ResultOf } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { IsosurfaceCard } from '../grids/isosurface-card.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Select } from '../ui/fields.js';
import { Empty, Failure, Loaded, Loading } from '../ui/states.js';

const WRITTEN = graphql(`
  query WrittenStates($id: ID!) {
    run(id: $id) {
      wavefunctions {
        written {
          completeBands
          bandsAtKPoints
        }
      }
    }
  }
`);

type Wavefunctions = NonNullable<NonNullable<ResultOf<typeof WRITTEN>['run']>['wavefunctions']>;

const ENERGIES = graphql(`
  query BandEnergies($id: ID!, $bands: [Int!], $spin: Spin) {
    run(id: $id) {
      bands {
        bands(indices: $bands, spin: $spin) {
          index
          energies
        }
      }
    }
  }
`);

const DENSITY = graphql(`
  query BandDensity($id: ID!, $band: Int!, $kPoint: Int, $spin: Spin!) {
    run(id: $id) {
      bandDensity(band: $band, kPoint: $kPoint, spin: $spin) {
        id
      }
    }
  }
`);

const TITLE = 'Band density |ψ|²';
const SPINS = { up: 'Up', down: 'Down' };

/** The options of the map below it that this view chooses for both. */
export const STATE_OPTIONS = ['band', 'bands', 'min', 'max', 'kPoint', 'spin'];

interface State {
  band: number;
  kPoint?: number;
  spin: 'UP' | 'DOWN';
}

function Density({ run, state, picker }: RunProps & { state: State; picker: ComponentChildren }) {
  const query = useQuery(DENSITY, { id: run.id, ...state });
  const grid = query.data?.run?.bandDensity;
  if (grid && !query.error)
    return (
      <div class="loaded stack" aria-busy={query.isLoading}>
        <IsosurfaceCard title={TITLE} id={grid.id} picker={picker} />
      </div>
    );
  return (
    <Card title={TITLE} controls={picker} request={query.request}>
      {query.error && !query.isLoading ? <Failure error={query.error} retry={() => query.retry()} /> : <Loading />}
    </Card>
  );
}

function StatePicker({ run, wavefunctions: { written } }: RunProps & { wavefunctions: Wavefunctions }) {
  const params = useParams();
  const spin = written.length === 2 && params.choice('spin', SPINS) === 'down' ? 'DOWN' : 'UP';
  const { completeBands, bandsAtKPoints } = written[spin === 'UP' ? 0 : 1];
  const kPoints = bandsAtKPoints.flatMap((bands, at) => (bands.length > 0 ? [at + 1] : []));
  const isWhole = completeBands.length > 0;
  const kPoint = kPoints.find((each) => each === params.integer('kPoint')) ?? (isWhole ? undefined : kPoints[0]);
  const kOptions = { ...(isWhole && { '': 'All, weighted' }), ...Object.fromEntries(kPoints.map((k) => [k, `${k}`])) };
  const bands = kPoint ? bandsAtKPoints[kPoint - 1] : completeBands;
  const query = useQuery(ENERGIES, { id: run.id, bands, spin });
  if (bands.length === 0) return <Empty title="No state of this spin was written" />;
  if (!query.data && !query.error) return <Loading />;

  const energiesOf = new Map(
    query.data?.run?.bands?.bands.map(({ index, energies }) => [index, kPoint ? [energies[kPoint - 1]] : energies]),
  );
  const highestFilled = bands.findLast((band) => energiesOf.get(band)?.some((energy) => energy <= 0)) ?? bands[0];
  const band = bands.find((each) => each === params.integer('band')) ?? highestFilled;
  const nameOf = (each: number): string => {
    const energies = energiesOf.get(each);
    const span = energies && new Set([Math.min(...energies), Math.max(...energies)].map((energy) => fixed(energy, 2)));
    return span ? `${each}: ${[...span].join(' to ')} eV` : String(each);
  };
  const also = { level: null, cap: null };
  const picker = (
    <>
      <Select
        name="band"
        label="Band, from the Fermi level"
        value={String(band)}
        options={Object.fromEntries(bands.map((each) => [each, nameOf(each)]))}
        also={also}
      />
      <Select name="kPoint" label="k-point" value={String(kPoint ?? '')} options={kOptions} also={also} />
      {written.length === 2 && <Select name="spin" label="Spin" options={SPINS} also={also} />}
    </>
  );
  return <Density run={run} state={{ band, kPoint, spin }} picker={picker} />;
}

export function BandDensityView({ run }: RunProps) {
  return (
    <Loaded query={useQuery(WRITTEN, { id: run.id })}>
      {(data) => data.run?.wavefunctions && <StatePicker run={run} wavefunctions={data.run.wavefunctions} />}
    </Loaded>
  );
}
