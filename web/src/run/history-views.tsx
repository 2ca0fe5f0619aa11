import { FIGURE } from '../api/fragments.js';
import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import { useParams } from '../state/location.js';
import { fixed, significant, whole } from '../text/format.js';
import { Check, NumberField } from '../ui/fields.js';
import { FigureCard } from '../ui/figure-card.js';
import type { RunProps } from './run.js';

const SCF = graphql(
  `
    query Scf($id: ID!, $cycle: Int) {
      run(id: $id) {
        scfCycles {
          converged
          iterationCount
          residual
        }
        scfFigure(cycle: $cycle) {
          ...Plot
        }
      }
    }
  `,
  [FIGURE],
);

export function ScfView({ run }: RunProps) {
  const cycle = useParams().integer('cycle');
  const query = useQuery(SCF, { id: run.id, cycle });
  const cycles = query.data?.run?.scfCycles ?? [];
  const chosen = cycles[(cycle ?? cycles.length) - 1];
  const which = cycle ? `cycle ${cycle}` : 'the last cycle';
  return (
    <FigureCard
      title="Self-consistency"
      query={query}
      controls={
        (cycles.length > 1 || cycle !== undefined) && (
          <NumberField name="cycle" label="Cycle" placeholder="all" min={1} step={1} />
        )
      }
      show={(data) => ({
        figure: data.run?.scfFigure,
        facts: [
          ['Cycles', whole(cycles.length)],
          ['Not converged', whole(cycles.filter(({ converged }) => converged === false).length)],
          [`Iterations in ${which}`, whole(chosen?.iterationCount)],
          [`Residual of ${which}`, significant(chosen?.residual, 3)],
        ],
      })}
    />
  );
}

const RELAXATION = graphql(
  `
    query Relaxation($id: ID!, $allVersions: Boolean) {
      run(id: $id) {
        steps {
          energy
          maxForce
          maxStress
        }
        relaxationFigure(allVersions: $allVersions) {
          ...Plot
          export(format: SVG) {
            notes
          }
        }
      }
    }
  `,
  [FIGURE],
);

export function RelaxationView({ run }: RunProps) {
  const allVersions = useParams().flag('all-versions');
  const hasEarlier = run.earlierVersions.some(({ kind }) => kind === 'RELAXATION');
  return (
    <FigureCard
      title="Relaxation"
      query={useQuery(RELAXATION, { id: run.id, allVersions })}
      controls={hasEarlier && <Check name="all-versions" label="With the versions that it continues" />}
      show={(data) => {
        const steps = data.run?.steps ?? [];
        const [first, last] = [steps.at(0)?.energy, steps.at(-1)?.energy];
        return {
          figure: data.run?.relaxationFigure,
          notes: data.run?.relaxationFigure?.export.notes,
          facts: [
            [allVersions ? 'Geometries of this version' : 'Geometries', whole(steps.length)],
            [
              `Energy, last less first${allVersions ? ' of this version' : ''}`,
              first != null && last != null && fixed(last - first, 6),
              'eV',
            ],
            ['Last largest force', significant(steps.at(-1)?.maxForce), 'eV/Å'],
            ['Last largest stress', significant(steps.at(-1)?.maxStress), 'GPa'],
          ],
        };
      }}
    />
  );
}
