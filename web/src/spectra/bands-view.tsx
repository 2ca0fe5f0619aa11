import { FIGURE, FILE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { fixed } from '../text/format.js';
import { Select, TextField } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { gapName } from './gap-name.js';
import { SpectrumFields, spectrumSettings } from './settings.js';

const BANDS = graphql(
  `
    query Bands(
      $id: ID!
      $zero: EnergyZero!
      $within: Range
      $sigma: Float
      $labels: [String!]
      $dosRun: ID
      $isAlone: Boolean!
    ) {
      run(id: $id) {
        bands(zero: $zero) {
          notes @include(if: $isAlone)
          gap {
            energy
            kPointCount
            direct
            valence {
              kPoint {
                index
                label
              }
            }
            conduction {
              kPoint {
                index
                label
              }
            }
          }
          export(within: $within) {
            ...Download
          }
          figure(within: $within, labels: $labels) @include(if: $isAlone) {
            ...Plot
          }
          figureWithDos(within: $within, labels: $labels, sigma: $sigma, dosRun: $dosRun) @skip(if: $isAlone) {
            export {
              notes
            }
            ...Plot
          }
        }
      }
    }
  `,
  [FIGURE, FILE],
);

const MESH_RUNS = graphql(`
  query MeshRuns($formula: String, $project: String) {
    runs(where: { formula: $formula, project: $project, statuses: [COMPLETED] }, first: 500) {
      nodes {
        id
        name
        formula
        hasDos
        kMesh
      }
    }
  }
`);

function nameOf(edge: { kPoint: { index: number; label: string | null } } | null | undefined): string | undefined {
  return edge ? (edge.kPoint.label ?? `k-point ${edge.kPoint.index}`) : undefined;
}

export function BandsView({ run }: RunProps) {
  const params = useParams();
  const beside = params.text('dos') ?? 'own';
  const isAlone = beside === 'none';
  const query = useQuery(BANDS, {
    id: run.id,
    ...spectrumSettings(params),
    labels: params.text('labels')?.split(/[\s,]+/),
    dosRun: isAlone || beside === 'own' ? undefined : beside,
    isAlone,
  });
  const others = (useQuery(MESH_RUNS, { formula: run.formula, project: run.project }).data?.runs.nodes ?? []).filter(
    ({ id, formula, hasDos, kMesh }) => id !== run.id && formula === run.formula && hasDos && kMesh,
  );
  const sources = { own: 'This run’s', none: 'None', ...Object.fromEntries(others.map(({ id, name }) => [id, name])) };
  const controls = (
    <>
      <Select
        name="dos"
        label="DOS beside them"
        options={Object.hasOwn(sources, beside) ? sources : { ...sources, [beside]: 'Another run’s' }}
      />
      <SpectrumFields hasWidth={!isAlone} />
      <TextField
        name="labels"
        label="Corners of the path"
        class="wide"
        placeholder="auto"
        title="Names, with spaces between"
      />
    </>
  );
  return (
    <FigureCard
      title="Bands"
      query={query}
      controls={controls}
      lack="This run has no DOS. Choose another, or none."
      show={(data) => {
        const bands = data.run?.bands;
        const gap = bands?.gap;
        return {
          figure: bands?.figure ?? bands?.figureWithDos,
          notes: bands?.notes ?? bands?.figureWithDos?.export.notes,
          files: { 'BandStructure.dat': bands?.export },
          facts: [
            [gapName(gap?.kPointCount), fixed(gap?.energy, 4), 'eV'],
            ['Kind', gap?.direct != null && (gap.direct ? 'direct' : 'indirect')],
            ['Valence band top', nameOf(gap?.valence)],
            ['Conduction band bottom', nameOf(gap?.conduction)],
          ],
        };
      }}
    />
  );
}
