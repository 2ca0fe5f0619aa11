import { FIGURE, FILE } from '../api/fragments.js';
import { graphql, type Input } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { ContentsProps } from '../run/run.js';
import { useParams, type Params } from '../state/location.js';
import { NUMBER_LIST, parseNumberList } from '../text/number-list.js';
import { Check, Switch, TextField, Toggles } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { ABOUT_DOS, aboutDos } from './dos-facts.js';
import { dosSettings, SpectrumFields } from './settings.js';
import { spinChange, SPINS } from './spin.js';

const PROJECTED = graphql(
  `
    query ProjectedDos(
      $id: ID!
      $sigma: Float
      $min: Float
      $max: Float
      $zero: EnergyZero!
      $curves: [DosCurve!]
      $total: Boolean!
    ) {
      run(id: $id) {
        dos(sigma: $sigma, min: $min, max: $max, zero: $zero) {
          ...AboutDos
          exportProjected {
            ...Download
          }
          projectedFigure(curves: $curves, total: $total) {
            ...Plot
          }
        }
      }
    }
  `,
  [ABOUT_DOS, FIGURE, FILE],
);

const SPECIES = graphql(`
  query Species($id: ID!) {
    run(id: $id) {
      structure {
        species {
          index
          label
        }
      }
    }
  }
`);

/** A curve for each chosen species, and one for the atoms that are typed, in each chosen orbital. */
function curvesOf(params: Params, species: readonly { index: number; label: string }[], available: number[] | null) {
  const numbers = parseNumberList(params.text('atoms'));
  const groups: Input<'AtomFilter'>[] = [
    ...species
      .filter(({ label }) => params.texts('species').includes(label))
      .map(({ index }) => ({ species: [index] })),
    ...(numbers ? [{ numbers }] : []),
  ];
  const orbitals = params.texts('orbital').map((name) => [name]);
  if (groups.length === 0 && orbitals.length === 0) return undefined;
  const usual = available ? [{ numbers: available }] : [undefined];
  return (groups.length > 0 ? groups : usual).flatMap((atoms): Input<'DosCurve'>[] =>
    orbitals.length > 0 ? orbitals.map((names) => ({ atoms, orbitals: names })) : [{ atoms }],
  );
}

export function ProjectedDosView({ run, contents }: ContentsProps) {
  const params = useParams();
  const { atoms, orbitals } = contents.dos!.projections!;
  const species = useQuery(SPECIES, { id: run.id }).data?.run?.structure?.species ?? [];
  const query = useQuery(PROJECTED, {
    id: run.id,
    ...dosSettings(params),
    curves: curvesOf(params, species, atoms),
    total: params.flag('total'),
  });
  const controls = (
    <>
      {!atoms && species.length > 0 && (
        <Toggles name="species" label="Species" options={species.map(({ label }) => label)} />
      )}
      <TextField
        name="atoms"
        label="Atoms"
        unit={atoms && atoms.length <= 8 ? `of ${atoms.join(', ')}` : undefined}
        placeholder={atoms ? 'all of those' : '1-4, 7'}
        pattern={NUMBER_LIST}
        title="Atom numbers, like 1-4, 7"
      />
      {orbitals.length > 0 && <Toggles name="orbital" label="Orbitals" options={orbitals} />}
      {contents.dos!.fermiEnergies.length === 2 && <Switch name="spin" label="Spin" options={SPINS} />}
      <SpectrumFields />
      <Check name="total" label="Total" />
    </>
  );
  return (
    <FigureCard
      title="Projected density of states"
      query={query}
      controls={controls}
      lack="A width needs the eigenvalues, which this run lacks."
      show={(data) => {
        const dos = data.run?.dos;
        return (
          dos && {
            ...aboutDos(dos),
            figure: dos.projectedFigure,
            files: { 'Atoms’ files': dos.exportProjected },
            change: spinChange(params),
          }
        );
      }}
    />
  );
}
