import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { optionsOf, significant, whole, withError } from '../text/format.js';
import { Card } from '../ui/card.js';
import { NumberField, Select } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import { Empty } from '../ui/states.js';

const EOS = graphql(
  `
    query EquationOfState($runs: [ID!], $model: EosModel!) {
      compare(runs: $runs) {
        equationOfState(model: $model) {
          atomCount
          volume
          energy
          bulkModulus
          bulkModulusDerivative
          rmsResidual
          standardErrors {
            volume
            energy
            bulkModulus
            bulkModulusDerivative
          }
          warnings {
            severity
            message
          }
          figure {
            ...Plot
          }
        }
      }
    }
  `,
  [FIGURE],
);

const MODELS = { BIRCH_MURNAGHAN: 'Birch–Murnaghan', MURNAGHAN: 'Murnaghan', VINET: 'Vinet' };

export function EosView({ runs }: { runs: string[] }) {
  return (
    <FigureCard
      title="Equation of state"
      query={useQuery(EOS, { runs, model: useParams().choice('model', MODELS) })}
      controls={<Select name="model" label="Model" options={MODELS} />}
      show={({ compare: { equationOfState: fit } }) => {
        const fitted = (name: keyof NonNullable<typeof fit.standardErrors>, decimals: number) =>
          withError(fit[name], fit.standardErrors?.[name], decimals);
        return {
          figure: fit.figure,
          notes: fit.warnings,
          facts: [
            ['V₀', fitted('volume', 3), 'Å³'],
            ['E₀', fitted('energy', 5), 'eV'],
            ['B₀', fitted('bulkModulus', 2), 'GPa'],
            ['B′', fitted('bulkModulusDerivative', 2)],
            ['RMS residual', significant(fit.rmsResidual, 2), 'eV'],
            ['Atoms in the cell', whole(fit.atomCount)],
          ],
        };
      }}
    />
  );
}

const CONVERGENCE = graphql(
  `
    query Convergence($runs: [ID!], $parameter: String!, $tolerance: Float!, $towards: ConvergenceLimit!) {
      compare(runs: $runs) {
        convergence(parameter: $parameter, tolerance: $tolerance, towards: $towards) {
          parameter
          converged
          convergedAt
          points {
            value
            label
          }
          warnings {
            severity
            message
          }
          figure {
            ...Plot
          }
        }
      }
    }
  `,
  [FIGURE],
);

const LIMITS = { HIGHEST: 'Highest, as for a cutoff', LOWEST: 'Lowest, as for a smearing' };
const USUAL_TOLERANCE = 0.001;

function ConvergenceCard({ runs, parameters }: { runs: string[]; parameters: string[] }) {
  const params = useParams();
  const options = optionsOf(parameters);
  const query = useQuery(CONVERGENCE, {
    runs,
    parameter: params.choice('parameter', options),
    tolerance: params.number('tolerance') ?? USUAL_TOLERANCE,
    towards: params.choice('towards', LIMITS),
  });
  const controls = (
    <>
      <Select name="parameter" label="Parameter" options={options} />
      <Select name="towards" label="Best value" options={LIMITS} />
      <NumberField
        name="tolerance"
        label="Tolerance"
        unit="eV/atom"
        placeholder={USUAL_TOLERANCE}
        class="in-use"
        min={0}
      />
    </>
  );
  return (
    <FigureCard
      title="Convergence"
      query={query}
      controls={controls}
      show={({ compare: { convergence } }) => {
        const { parameter, converged, convergedAt, points, warnings, figure } = convergence;
        const from = points.find(({ value }) => value === convergedAt)?.label;
        return {
          figure,
          notes: warnings,
          facts: [['Within the tolerance', converged ? `from ${parameter} = ${from}` : 'not before the last value']],
        };
      }}
    />
  );
}

export function ConvergenceView(props: { runs: string[]; parameters: string[] }) {
  if (props.parameters.length > 0) return <ConvergenceCard {...props} />;
  return (
    <Card title="Convergence">
      <Empty title="No numerical parameter differs between these runs">
        <p>Tick a series that varies one, such as the grid cutoff or the k-mesh.</p>
      </Empty>
    </Card>
  );
}
