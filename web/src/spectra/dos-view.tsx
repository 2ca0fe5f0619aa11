import { FIGURE, FILE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { Check, Switch } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { ABOUT_DOS, aboutDos } from './dos-facts.js';
import { dosSettings, SpectrumFields } from './settings.js';
import { spinChange, SPINS } from './spin.js';

const DOS = graphql(
  `
    query Dos($id: ID!, $sigma: Float, $min: Float, $max: Float, $zero: EnergyZero!, $integrated: Boolean!) {
      run(id: $id) {
        dos(sigma: $sigma, min: $min, max: $max, zero: $zero) {
          ...AboutDos
          export {
            ...Download
          }
          figure(integrated: $integrated) {
            ...Plot
          }
        }
      }
    }
  `,
  [ABOUT_DOS, FIGURE, FILE],
);

export function DosView({ run }: RunProps) {
  const params = useParams();
  const change = spinChange(params);
  // The integral is of both spins, and would mislead beside one.
  const query = useQuery(DOS, { id: run.id, ...dosSettings(params), integrated: !change && params.flag('integrated') });
  const controls = (
    <>
      <SpectrumFields />
      {query.data?.run?.dos?.fermiEnergies.length === 2 && <Switch name="spin" label="Spin" options={SPINS} />}
      {!change && <Check name="integrated" label="Integral" />}
    </>
  );
  return (
    <FigureCard
      title="Density of states"
      query={query}
      controls={controls}
      lack="A width needs the eigenvalues, which this run lacks."
      show={(data) => {
        const dos = data.run?.dos;
        return dos && { ...aboutDos(dos), figure: dos.figure, files: { 'DOS.dat': dos.export }, change };
      }}
    />
  );
}
