import { graphql } from '../api/graphql.js';
import { useQuery } from '../api/use-query.js';
import type { RunProps } from '../run/run.js';
import { useParams } from '../state/location.js';
import { Select } from '../ui/fields.js';
import { Empty, Loaded } from '../ui/states.js';
import { StructureCard } from './structure-card.js';

const STAGES = graphql(`
  query Stages($id: ID!) {
    run(id: $id) {
      final: structure {
        id
      }
      initial: structure(at: INITIAL) {
        id
      }
      steps {
        structure {
          id
        }
      }
    }
  }
`);

export function StructureView({ run }: RunProps) {
  const params = useParams();
  return (
    <Loaded query={useQuery(STAGES, { id: run.id })}>
      {(data) => {
        const { final, initial, steps = [] } = data.run ?? {};
        const stages = [
          { key: 'final', name: 'Final', id: final?.id },
          { key: 'initial', name: 'Initial', id: initial?.id },
          ...steps.map(({ structure }, at) => ({ key: `step-${at}`, name: `Step ${at}`, id: structure?.id })),
        ].filter(({ id }) => id);
        const options = Object.fromEntries(stages.map(({ key, name }) => [key, name]));
        const id = stages.find(({ key }) => key === params.choice('at', options))?.id;
        const hasMoved = run.kind === 'RELAXATION' || run.kind === 'MD';
        if (!id) return <Empty title="This run has no structure" />;
        return (
          <StructureCard
            title="Structure"
            id={id}
            picker={hasMoved && <Select name="at" label="Geometry" options={options} />}
          />
        );
      }}
    </Loaded>
  );
}
