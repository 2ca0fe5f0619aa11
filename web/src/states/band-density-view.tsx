import type { ComponentChildren } from 'preact';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { GridCard } from '../grids/grid-card.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed } from '../text/format.js';
import { Card } from '../ui/card.js';
import { Select } from '../ui/fields.js';
import { Notes } from '../ui/notes.js';
import { Empty, Failure, Loaded, Loading } from '../ui/states.js';
import { WRITTEN, type Wavefunctions } from './written.js';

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
const SPINS = { UP: 'Up', DOWN: 'Down' };
const ALL = 'all';

interface State {
  band: number;
  kPoint?: number;
  spin: keyof typeof SPINS;
}

function Density({ run, state, picker }: RunProps & { state: State; picker: ComponentChildren }) {
  const query = useQuery(DENSITY, { id: run.id, ...state });
  const grid = query.data?.run?.bandDensity;
  if (grid && !query.error)
    return (
      <div class="loaded stack" aria-busy={query.isLoading}>
        <GridCard title={TITLE} id={grid.id} first="isosurface" picker={picker} />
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
  const spin = written.length === 2 ? params.choice('spin', SPINS) : 'UP';
  const { completeBands, bandsAtKPoints } = written[spin === 'UP' ? 0 : 1];
  const kPoints = [
    ...(completeBands.length > 0 ? [[ALL, 'All, weighted']] : []),
    ...bandsAtKPoints.flatMap((bands, at) => (bands.length > 0 ? [[`k${at + 1}`, String(at + 1)]] : [])),
  ];
  const kOptions = Object.fromEntries(kPoints) as Record<string, string>;
  const kChoice: string | undefined = params.choice('k', kOptions);
  const kPoint = kChoice === undefined || kChoice === ALL ? undefined : Number(kChoice.slice(1));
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
      <Select name="k" label="k-point" options={kOptions} also={also} />
      {written.length === 2 && <Select name="spin" label="Spin" options={SPINS} also={also} />}
    </>
  );
  return <Density run={run} state={{ band, kPoint, spin }} picker={picker} />;
}

export function BandDensityView({ run }: RunProps) {
  return (
    <Loaded query={useQuery(WRITTEN, { id: run.id })}>
      {(data) =>
        data.run?.wavefunctions && (
          <div class="stack">
            <Notes notes={data.run.wavefunctions.notes} />
            <StatePicker run={run} wavefunctions={data.run.wavefunctions} />
          </div>
        )
      }
    </Loaded>
  );
}
