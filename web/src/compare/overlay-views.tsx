import { FIGURE, type Figure } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { WindowField, windowOf } from '../dynamics/settings.js';
import { dosSettings, SpectrumFields, spectrumSettings } from '../spectra/settings.js';
import { useParams } from '../state/location.js';
import { counted, optionsOf } from '../text/format.js';
import { Check, Select } from '../ui/fields.js';
import { FigureCard, type Shown } from '../ui/figure-card.js';

// An overlay has no notes of its own, but its files carry those of its runs.
const OVERLAY = graphql(
  `
    fragment Overlay on Figure {
      export {
        notes
      }
      ...Plot
    }
  `,
  [FIGURE],
);

function shown(figure: (Figure & { export: { notes: string[] } }) | null, ...notes: string[]): Shown {
  return { figure, notes: [...notes, ...(figure?.export.notes ?? [])] };
}

const DOS = graphql(
  `
    query DosOverlay(
      $runs: [ID!]
      $sigma: Float
      $min: Float
      $max: Float
      $zero: EnergyZero!
      $perAtom: Boolean!
      $atoms: AtomFilter
      $orbitals: [String!]
    ) {
      compare(runs: $runs) {
        dosFigure(
          sigma: $sigma
          min: $min
          max: $max
          zero: $zero
          perAtom: $perAtom
          atoms: $atoms
          orbitals: $orbitals
        ) {
          ...Overlay
        }
      }
    }
  `,
  [OVERLAY],
);

/** `runs` are those with a DOS, of `count` in all. */
export function DosOverlay({ runs, count, elements }: { runs: string[]; count: number; elements: string[] }) {
  const params = useParams();
  const [element, orbital] = [params.text('element'), params.text('orbital')];
  const query = useQuery(DOS, {
    runs,
    ...dosSettings(params),
    perAtom: params.flag('perAtom'),
    atoms: element ? { elements: [element] } : undefined,
    orbitals: orbital ? [orbital] : undefined,
  });
  const controls = (
    <>
      <SpectrumFields />
      <Select name="element" label="Atoms" options={{ '': 'All', ...optionsOf(elements) }} />
      <Select name="orbital" label="Orbitals" options={{ '': 'All', ...optionsOf(['s', 'p', 'd', 'f']) }} />
      <Check name="perAtom" label="Per atom" />
    </>
  );
  const leftOut = runs.length < count ? [`Left out for having no DOS: ${counted(count - runs.length, 'run')}.`] : [];
  return (
    <FigureCard
      title="Densities of states"
      query={query}
      controls={controls}
      show={({ compare }) => shown(compare.dosFigure, ...leftOut)}
    />
  );
}

const BANDS = graphql(
  `
    query BandsOverlay($runs: [ID!], $zero: EnergyZero!, $within: Range) {
      compare(runs: $runs) {
        bandsFigure(zero: $zero, within: $within) {
          ...Overlay
        }
      }
    }
  `,
  [OVERLAY],
);

export function BandsOverlay({ runs }: { runs: string[] }) {
  const { zero, within } = spectrumSettings(useParams());
  return (
    <FigureCard
      title="Bands"
      query={useQuery(BANDS, { runs, zero, within })}
      controls={<SpectrumFields hasWidth={false} />}
      show={({ compare }) => shown(compare.bandsFigure)}
    />
  );
}

const MD = graphql(
  `
    query MdOverlay($runs: [ID!], $window: Window) {
      compare(runs: $runs) {
        statisticsFigure(window: $window) {
          ...Overlay
        }
      }
    }
  `,
  [OVERLAY],
);

export function MdOverlay({ runs }: { runs: string[] }) {
  return (
    <FigureCard
      title="MD statistics"
      query={useQuery(MD, { runs, window: windowOf(useParams()) })}
      controls={<WindowField />}
      show={({ compare }) => shown(compare.statisticsFigure)}
    />
  );
}
